#include "server/search/objectives/components/multilevel/flows/shaving.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// Flags the giant's clusters that are most firmly tied to the others for their bulk.
std::vector<int32_t> ChooseCore(const Partition& top, PartId giant, Random& random, Meter& meter) {
  constexpr Range kNoise{0.7, 1.4};       // On the ranking, so that cores differ.
  constexpr Range kCoreShare{0.1, 0.35};  // Of the giant; a larger core is faster but fixes more.
  const Hypergraph& graph = top.graph();
  std::vector<std::pair<double, VertexId>> ranked;
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    meter.Spend(10 + std::ssize(graph.Nets(vertex)));
    if (top.PartOf(vertex) != giant) continue;
    double ties = 0;
    for (const NetId net : graph.Nets(vertex)) ties += graph.net(net).bond;
    ranked.emplace_back(ties * random.LogUniform(kNoise) / (1 + graph.BulkOf(vertex)), vertex);
  }
  std::ranges::sort(ranked, std::greater());
  std::vector<int32_t> core(graph.vertex_count(), 0);
  double wanted = static_cast<double>(top.MassOf(giant)) * random.LogUniform(kCoreShare);
  for (const auto& [firmness, vertex] : ranked) {
    core[vertex] = 1;
    if ((wanted -= graph.BulkOf(vertex)) <= 0) break;
  }
  return core;
}

// Suits a graph of which a third is to stay in one piece. Without hubs the flows are slow, and
// moves of single vertices find the same.
Bid BidForShave(const Situation& situation) {
  const Subproblem& subproblem = situation.subproblem;
  const GraphShape& shape = situation.shape;
  const int64_t third =
      (subproblem.graph.weighted() ? subproblem.RealWeight() : shape.linked_nodes) / 3;
  const std::optional<int64_t> cap = subproblem.measure.cap();
  const bool giant = cap ? *cap > third : situation.leader.tally > Pairs(third);
  return {.suits = giant && shape.has_hubs && subproblem.measure.super_source() == 0,
          .first = situation.wants_long_cuts() && shape.hangs_on_hubs ? 1 : 0};
}

void RunShave(Episode& episode) {
  episode.Keep(episode.parent(0));
  CutSearch search(episode);
  const CutGoal& goal = search.goal();
  Random& random = episode.random();
  Meter& meter = episode.meter();
  Split start = search.StartFrom(*episode.plan().parents[0]);
  // The top only has to show the core, so it is small and reached in few levels.
  const Hierarchy hierarchy(search.graph(), start.parts,
                            {.top_vertices = 300, .growth = 20, .even = random.Chance(0.5)}, random,
                            meter);
  const Partition top(hierarchy.Level(hierarchy.top()), goal.measure, hierarchy.top_parts(), meter);
  if (top.part_bound() == 0) return;
  PartId giant = 0;
  for (PartId part = 0; part < top.part_bound(); ++part)
    giant = top.MassOf(part) > top.MassOf(giant) ? part : giant;
  // A level up, flows take half the time and find nearly the same. A first answer is wanted soon.
  const bool first = !episode.plan().leader->cut_price;
  const int floor = std::min<int>(hierarchy.top(), first ? 2 : 1);
  std::vector<int32_t> core = ChooseCore(top, giant, random, meter);
  for (int level = hierarchy.top() - 1; level >= floor; --level)
    core = ToVertices(hierarchy.Clusters(level), core);

  constexpr double kStep = 0.6;  // Of the worth: coarse, since each cut of a fine level is slow.
  const double slope = goal.measure.counts_pairs() ? static_cast<double>(top.MassOf(giant)) : 1;
  const double worth = 2 * slope * goal.node_cost / start.price;
  const Cost most = 3 * goal.budget;  // Dearer cuts would only swell the overlay.
  auto [depth, last_worth, left] = Shave(hierarchy.Level(floor), {core.begin(), core.end()},
                                         {worth, kStep, goal.budget, most, goal.node_cost}, meter);
  for (int level = floor - 1; level >= 0; --level)
    depth = ToVertices(hierarchy.Clusters(level), depth);
  // The budget was passed between the last two cuts, which tells its price.
  if (goal.measure.counts_pairs())
    start.price = static_cast<double>(1 + left) * goal.node_cost / (last_worth / std::sqrt(kStep));
  search.Collect(Split{std::move(depth)});
  const double mix_share = first ? 0.1 : 0.4;  // Short for a first answer, which is awaited.
  search.Conclude(search.Recombine(start, mix_share));
}

}  // namespace

// Takes a dense core of a parent's giant as given, and finds all that is worth cutting off from it.
extern const ComponentOperator kShaveOperator{
    {.name = "shave", .prior = 4, .family = Family::kMultilevel}, RunShave, BidForShave};

}  // namespace k2ga
