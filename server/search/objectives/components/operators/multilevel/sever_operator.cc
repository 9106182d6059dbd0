#include <algorithm>
#include <utility>

#include "server/search/objectives/components/multilevel/flows/shaving.h"
#include "server/search/objectives/components/multilevel/overlay.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// The vertices that may be cut off.
struct Area {
  std::vector<bool> outside;
  double mass = 0;
};

Area AllBut(const Hypergraph& graph, VertexId source) {
  Area area{std::vector<bool>(graph.vertex_count()),
            std::max(graph.linked_mass() - graph.BulkOf(source), 0.0)};
  area.outside[source] = true;
  return area;
}

// A ball around a random vertex, or around the part without supply that it lies in.
Area DrawArea(const Hypergraph& graph, VertexId source, std::span<const PartId> parts, Cost budget,
              Random& random, Meter& meter) {
  constexpr int kSeedDraws = 8;  // More draws favour heavy vertices and those already cut off.
  constexpr double kLeastGrowth = 1.3;    // Over the seed's part, so that its border can move out.
  constexpr double kAreasPerGraph = 200;  // A smaller area is not worth its minimum cuts.
  constexpr double kSizedChance = 0.35;  // Of a random size; most areas end by their sources' cost.
  constexpr Range kSourceCost{0.25, 1.5};  // Of the budget, which has to cut off those sources.
  const VertexId count = graph.vertex_count();
  VertexId seed = random.Below(count);
  for (int draws = random.Below(kSeedDraws); draws > 0 && parts[seed] == parts[source]; --draws) {
    const VertexId other = random.Below(count);
    if (other != source &&
        (parts[other] != parts[source] || graph.BulkOf(other) > graph.BulkOf(seed)))
      seed = other;
  }
  Area area{std::vector<bool>(count, true)};
  std::vector<VertexId> queue;
  const auto enter = [&](VertexId vertex) {
    if (vertex == source || !area.outside[vertex]) return;
    area.outside[vertex] = false;
    area.mass += graph.BulkOf(vertex);
    queue.push_back(vertex);
  };
  enter(seed);
  meter.Spend(count);
  for (VertexId vertex = 0; parts[seed] != parts[source] && vertex < count; ++vertex) {
    if (parts[vertex] == parts[seed]) enter(vertex);
  }
  const double least =
      std::max(kLeastGrowth * static_cast<double>(queue.size()), 2 + count / kAreasPerGraph);
  const bool sized = random.Chance(kSizedChance);
  const double size = sized ? random.LogUniform(least, std::max<double>(2 * least, count)) : count;
  double room = sized ? 1e300 : static_cast<double>(budget) * random.LogUniform(kSourceCost);
  std::vector<bool> followed(graph.net_count());
  for (size_t head = 0;
       head < queue.size() && static_cast<double>(queue.size()) < size && room >= 0; ++head) {
    for (const NetId net : graph.Nets(queue[head])) {
      meter.Spend(followed[net] ? 1 : 2 * std::ssize(graph.Pins(net)));
      if (followed[net]) continue;
      followed[net] = true;
      if (std::ranges::count(graph.Pins(net), source) > 0)
        room -= static_cast<double>(graph.net(net).cost);
      for (const VertexId pin : graph.Pins(net)) enter(pin);
    }
  }
  return area;
}

Bid BidForSever(const Situation& situation) {
  return {situation.subproblem.measure.super_source() > 0};
}

void RunSever(Episode& episode) {
  constexpr Range kTopVertices{1000, 8000};  // A coarse level has much the same cuts, sooner.
  constexpr int kMaxAreas = 40;              // Bounds the cells of the overlay.
  constexpr double kWholeChance = 0.15;      // After the first time, the whole graph adds little.
  constexpr Range kFirstWorth{1.5, 6};  // Times an estimate: the cuts are nested, so start high.
  constexpr double kStep = 0.75;        // Of the worth: the number of cuts against their variety.
  constexpr Range kLastCut{0.1, 1};     // Of the budget, which several areas may share.
  constexpr double kCutShare = 0.4;     // Of the episode, or as long as the coarsening took.
  constexpr double kMixShare = 0.3;     // Of the episode, to choose among the many cuts.
  constexpr double kUncutChance = 0.4;  // Of mixing from no cut, so not all follow the leader.
  CutSearch search(episode);
  const CutGoal& goal = search.goal();
  Random& random = episode.random();
  Meter& meter = episode.meter();
  Split start = search.StartFrom(*episode.plan().leader);
  const Hierarchy hierarchy(search.graph(), start.parts,
                            {.top_vertices = static_cast<VertexId>(random.LogUniform(kTopVertices)),
                             .even = random.Chance(0.5)},
                            random, meter);
  const Hypergraph& graph = hierarchy.Level(hierarchy.top());
  VertexId source = 0;  // The vertex that holds the super-source.
  while (source < graph.vertex_count() && graph.MassOf(source) < goal.measure.super_source())
    ++source;
  if (source == graph.vertex_count()) return episode.Keep(episode.plan().leader->removal);

  // Over the whole graph, the best cut at a price jumps from far below the budget to far above
  // it. Smaller areas fill that gap.
  bool whole = random.Chance(episode.plan().leader->cut_price ? kWholeChance : 1);
  std::vector<int32_t> cells(graph.vertex_count(), 0);
  const Work end = meter.spent() + std::max(episode.Share(kCutShare), meter.spent());
  int areas = 0;
  do {
    const Area area = std::exchange(whole, false) ? AllBut(graph, source)
                                                  : DrawArea(graph, source, hierarchy.top_parts(),
                                                             goal.budget, random, meter);
    const double budget = std::max(static_cast<double>(goal.budget), goal.node_cost);
    const double worth = random.LogUniform(kFirstWorth) *
                         std::max(budget / (1 + area.mass), goal.node_cost / start.price / 2);
    const auto least = static_cast<Cost>(budget * random.LogUniform(kLastCut));
    const ShavingSettings settings{worth, kStep, least, goal.budget + goal.budget / 2,
                                   goal.node_cost};
    cells = Intersect(cells, Shave(graph, area.outside, settings, meter).depth, meter).of_vertex;
  } while (++areas < kMaxAreas && meter.spent() < end && !episode.plan().length.deadline.Passed());
  for (int level = hierarchy.top() - 1; level >= 0; --level)
    cells = ToVertices(hierarchy.Clusters(level), cells);
  search.Collect(Split{std::move(cells)});
  if (!goal.limit && random.Chance(kUncutChance)) std::ranges::fill(start.parts, 0);
  search.Conclude(search.Recombine(start, kMixShare));
}

}  // namespace

// Cuts the supply of one area after another by minimum cuts, and takes the best mix of the cuts.
extern const ComponentOperator kSeverOperator{{.name = "sever",
                                               .prior = 4,
                                               .family = Family::kMultilevel,
                                               .parents = Parents::kNone,
                                               .succeeds_parent = false},
                                              RunSever,
                                              BidForSever};

}  // namespace k2ga
