#include "server/search/objectives/components/multilevel/joins.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// The vertices of a few adjacent parts, numbered from 0; the others are kNone.
Grouping ChooseArea(const Partition& partition, std::span<const Join> joins, Random& random,
                    Meter& meter) {
  const VertexId vertices = partition.graph().vertex_count();
  std::vector<bool> chosen(partition.part_bound());
  chosen[partition.PartOf(random.Below(vertices))] = true;
  const auto parts = static_cast<int>(random.LogUniform(2, 9));  // Speed against freedom.
  // The part with the longest border to the area comes next, give or take chance.
  std::vector<double> contact(partition.part_bound());
  for (int added = 1; added < parts; ++added) {
    meter.Spend(2 * std::ssize(joins));
    std::ranges::fill(contact, 0);
    for (const Join& join : joins) {
      if (chosen[join.first] == chosen[join.second]) continue;
      contact[chosen[join.first] ? join.second : join.first] -=
          static_cast<double>(join.change.cut) * random.Unit();
    }
    const auto next = std::ranges::max_element(contact);
    if (*next > 0) chosen[next - contact.begin()] = true;
  }
  meter.Spend(vertices);
  Grouping area{std::vector<int32_t>(vertices, kNone)};
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    if (chosen[partition.PartOf(vertex)]) area.of_vertex[vertex] = area.count++;
  }
  return area;
}

// Agglomeration joins parts by pairs, which say nothing of supply.
Bid BidForRebuild(const Situation& situation) {
  return {situation.subproblem.measure.super_source() == 0};
}

void RunRebuild(Episode& episode) {
  constexpr int64_t kMaxAreas = 8;          // Bounds the cells of the overlay.
  constexpr double kReserve = 0.4;          // No area starts with less of the episode left.
  constexpr Range kBudgetFactor{0.8, 1.3};  // The overlay balances one area against another.
  episode.Keep(episode.parent(0));
  CutSearch search(episode);
  Random& random = episode.random();
  Meter& meter = episode.meter();
  const Split start = search.StartFrom(*episode.plan().parents[0]);
  const Partition partition(search.graph(), search.goal().measure, start.parts, meter);
  const std::vector<Join> joins = ListJoins(partition, meter);
  if (joins.empty()) return;
  int64_t areas_left = std::min<int64_t>(kMaxAreas, std::ssize(joins) / 2);
  do {
    const Grouping area = ChooseArea(partition, joins, random, meter);
    const Hypergraph graph = Contract(search.graph(), area, meter);
    const Standing present =
        Partition(graph, partition.measure(), ToGroups(area, partition.parts()), meter).standing();
    CutGoal goal = search.goal();
    goal.budget =
        static_cast<Cost>(static_cast<double>(present.cut) * random.LogUniform(kBudgetFactor));
    if (goal.limit) goal.limit = present.tally;
    search.FromScratch(graph, goal, std::nullopt, &area);
  } while (--areas_left > 0 && episode.HasLeft(kReserve));
  search.Conclude(search.Recombine(start));
}

}  // namespace

// Forgets the borders among a few neighbouring parts of a parent, and draws them from scratch.
extern const ComponentOperator kRebuildOperator{
    {.name = "rebuild", .prior = 1, .family = Family::kMultilevel}, RunRebuild, BidForRebuild};

}  // namespace k2ga
