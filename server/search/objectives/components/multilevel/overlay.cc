#include "server/search/objectives/components/multilevel/overlay.h"

#include <absl/container/flat_hash_map.h>

#include <map>
#include <tuple>

#include "server/search/objectives/components/multilevel/flows/shaving.h"

namespace k2ga {
namespace {

// Unites light cells that have the same nets, such as all the small pieces that hang on one hub.
// Alone, none of them would be worth the hub.
Grouping UniteTwins(const Hypergraph& cells, const Partition& partition, Mass most, Meter& meter) {
  struct Twins {
    int32_t group;
    Mass mass;
  };
  Grouping groups{std::vector<int32_t>(cells.vertex_count())};
  absl::flat_hash_map<uint64_t, Twins> open;
  for (VertexId cell = 0; cell < cells.vertex_count(); ++cell) {
    meter.Spend(20 + 2 * std::ssize(cells.Nets(cell)));
    const PartId part = partition.PartOf(cell);
    // Twins must lie in the same part, or each be a whole part.
    uint64_t key = partition.MassOf(part) == cells.MassOf(cell) ? 0 : Fingerprint(-2 - part);
    for (const NetId net : cells.Nets(cell)) key += Fingerprint(net);
    const auto [found, added] = open.try_emplace(key, Twins{groups.count, 0});
    Twins& twins = found->second;
    if (added || twins.mass + cells.MassOf(cell) > most) twins = {groups.count++, 0};
    twins.mass += cells.MassOf(cell);
    groups.of_vertex[cell] = twins.group;
  }
  return groups;
}

// Where one cell is a giant, the best of the others to cut off at each price follow from minimum
// cuts. Gives the sets on either side of the budget.
std::vector<Split> ShaveGiant(const Hypergraph& overlay, const CutGoal& goal, double price,
                              Meter& meter) {
  constexpr double kGiantsPerGraph = 5;  // A lighter cell is no core for the others to hang on.
  constexpr double kFirstWorth = 3;      // Times the price's: the cuts are nested, so start high.
  constexpr double kStep = 0.88;         // Fine, since the cuts of an overlay are cheap.
  VertexId giant = 0;
  for (VertexId cell = 0; cell < overlay.vertex_count(); ++cell)
    giant = overlay.MassOf(cell) > overlay.MassOf(giant) ? cell : giant;
  if (overlay.net_count() == 0 || goal.limit ||
      static_cast<double>(overlay.MassOf(giant)) < overlay.linked_mass() / kGiantsPerGraph)
    return {};
  std::vector<bool> in_core(overlay.vertex_count());
  in_core[giant] = true;
  const double slope = goal.measure.super_source() > 0 ? 1 : overlay.linked_mass();
  const double worth = kFirstWorth * slope * goal.node_cost / price;
  const std::vector<int32_t> depth =
      Shave(overlay, in_core, {worth, kStep, goal.budget, Removal::kNone, goal.node_cost}, meter)
          .depth;
  const int32_t deepest = std::ranges::max(depth);
  std::vector<Split> splits;
  for (int32_t least = std::max(1, deepest - 1); least <= deepest; ++least) {
    Split& split = splits.emplace_back(Split{.price = price});
    for (const int32_t own : depth) split.parts.push_back(own >= least ? 1 : 0);
  }
  return splits;
}

// Lower is better, and splits that meet the goal come first.
std::pair<bool, double> Rank(const CutGoal& goal, Standing standing, double price) {
  constexpr double kThrift = 0.1;  // Of the price: what is left of a budget buys a little more.
  const auto tally = static_cast<double>(standing.tally);
  const auto cut = static_cast<double>(standing.cut);
  if (goal.ValueOf(standing) == Removal::kNone) return {true, goal.Sorted(tally, cut).second};
  return {false, goal.Sorted(tally + kThrift * price * cut / goal.node_cost, cut).first};
}

}  // namespace

Grouping Intersect(std::span<const int32_t> cells, std::span<const PartId> parts, Meter& meter) {
  Grouping pieces{std::vector<int32_t>(cells.size())};
  std::vector<std::pair<PartId, int32_t>> first_piece(cells.size(), {kNone, kNone});
  std::map<std::pair<int32_t, PartId>, int32_t> further;
  for (size_t vertex = 0; vertex < cells.size(); ++vertex) {
    meter.Spend(2);
    auto& [part, piece] = first_piece[cells[vertex]];
    if (part == kNone) std::tie(part, piece) = std::pair(parts[vertex], pieces.count++);
    if (part == parts[vertex]) {
      pieces.of_vertex[vertex] = piece;
      continue;
    }
    const auto [found, added] = further.try_emplace({cells[vertex], parts[vertex]}, pieces.count);
    if (added) ++pieces.count;
    pieces.of_vertex[vertex] = found->second;
  }
  return pieces;
}

Split SearchOverlay(const Hypergraph& graph, const CutGoal& goal, const Split& start,
                    std::span<const int32_t> cells, Work work, Random& random, Meter& meter) {
  constexpr int kPatience = 60;  // Descents without a gain; a small overlay is soon exhausted.
  constexpr double kAfreshChance = 0.2;    // Most descents refine the best split instead.
  constexpr Range kTopCost{1.2, 3};        // Times the cut, so that the top has nets to pick from.
  constexpr Range kPriceFactor{0.5, 2.5};  // Other prices trade other borders.
  constexpr double kMovesPerNet = 30;  // Short runs without flows: the borders are refined already.
  Grouping pieces = Intersect(cells, start.parts, meter);
  Hypergraph overlay = Contract(graph, pieces, meter);
  Split best{ToGroups(pieces, start.parts), {}, start.price};
  // United cells count as connected. `light` keeps the error a fraction of a cap or a node's price.
  const std::optional<int64_t> cap = goal.measure.cap();
  const bool supply = goal.measure.super_source() > 0;
  const Mass light =
      cap ? *cap / 8 : static_cast<Mass>(supply ? start.price / 4 : std::sqrt(start.price * 0.1));
  const Grouping twins =
      UniteTwins(overlay, Partition(overlay, goal.measure, best.parts, meter), light, meter);
  overlay = Contract(overlay, twins, meter);
  pieces = {ToVertices(pieces, twins.of_vertex), twins.count};
  best.parts = ToGroups(twins, best.parts);
  best.standing = Partition(overlay, goal.measure, best.parts, meter).standing();

  // Settles a candidate at a low heat, keeps it if it is no worse, and tells whether it is better.
  const auto consider = [&](const Split& candidate) {
    Split child = Settle(overlay, goal, candidate,
                         {.heat = 0.2, .moves_per_net = kMovesPerNet, .width = 0}, random, meter);
    const auto rank = Rank(goal, child.standing, start.price);
    const auto to_beat = Rank(goal, best.standing, start.price);
    if (rank <= to_beat) best = std::move(child);
    return rank < to_beat;
  };
  const Work end = meter.spent() + work;
  for (const Split& shaved : ShaveGiant(overlay, goal, start.price, meter)) consider(shaved);
  for (int idle = 0; idle < kPatience && meter.spent() < end; ++idle) {
    // Agglomeration would unite all that is not the super-source.
    const bool afresh = random.Chance(kAfreshChance) && !supply;
    // Many small steps up, and wide ranges on the way down: descents are cheap and should differ.
    CoarseningSettings coarsening{
        .top_vertices = 4, .growth = random.LogUniform(2, 6), .even = random.Chance(0.5)};
    coarsening.top_cost =
        static_cast<Cost>(static_cast<double>(std::max(goal.budget, best.standing.cut)) *
                          random.LogUniform(kTopCost));
    const Hierarchy hierarchy(overlay, afresh ? std::vector<PartId>() : best.parts, coarsening,
                              random, meter);
    const DescentSettings settings{.overdraft = random.LogUniform(0.95, 1.15),
                                   .hopeful = random.Chance(0.5),
                                   .heat = random.LogUniform(0.2, 1.5),
                                   .moves_per_net = kMovesPerNet,
                                   .width = 0};
    const double price = start.price * random.LogUniform(kPriceFactor);
    const Split child = afresh ? DescendAfresh(hierarchy, goal, settings, random, meter)
                               : Descend(hierarchy, {hierarchy.top_parts(), {}, price}, goal,
                                         settings, random, meter);
    if (consider(child)) idle = 0;
  }
  return {ToVertices(pieces, best.parts), best.standing, start.price};
}

Split MixSplits(const Hypergraph& graph, const CutGoal& goal, std::span<const Split> splits,
                Work work, Random& random, Meter& meter) {
  constexpr double kStiffness = 3;  // Loose, so that a good split a little off the goal can lead.
  std::vector<int32_t> cells(graph.vertex_count(), 0);
  std::vector<double> prices;
  for (const Split& split : splits) {
    cells = Intersect(cells, split.parts, meter).of_vertex;
    prices.push_back(split.price);
  }
  std::ranges::sort(prices);
  const Energy energy(goal, prices[prices.size() / 2],
                      goal.limit ? splits[0].standing.cut : goal.budget, kStiffness);
  Split start = *std::ranges::min_element(
      splits, {}, [&](const Split& split) { return energy(split.standing); });
  start.price = energy.price();
  return SearchOverlay(graph, goal, start, cells, work, random, meter);
}

}  // namespace k2ga
