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
  Area area{std::vector<bool>(graph.vertex_count()), graph.linked_mass() - graph.BulkOf(source)};
  area.outside[source] = true;
  area.mass = std::max(area.mass, 0.0);
  return area;
}

// A ball around a random vertex, or around the part without supply that it lies in.
Area DrawArea(const Hypergraph& graph, VertexId source, std::span<const PartId> parts, Cost budget,
              Random& random, Meter& meter) {
  const VertexId count = graph.vertex_count();
  VertexId seed = random.Below(count);
  // Heavy places and those that are cut off already are likelier.
  for (int draws = random.Below(8); draws > 0 && parts[seed] == parts[source]; --draws) {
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
  const double least = std::max(1.3 * static_cast<double>(queue.size()), 2 + count / 200.0);
  // It ends at a random size, or mostly where the budget could no longer cut off all its sources.
  const bool sized = random.Chance(0.35);
  const double size = sized ? random.LogUniform(least, std::max<double>(2 * least, count)) : count;
  double room = sized ? 1e300 : static_cast<double>(budget) * random.LogUniform(0.25, 1.5);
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

// Cuts the supply of one area after another by minimum cuts, and takes the best mix of those.
class SeverOperator final : public ComponentOperator {
 public:
  SeverOperator()
      : ComponentOperator({.name = "sever",
                           .prior = 4,
                           .family = Family::kMultilevel,
                           .parents = Parents::kNone,
                           .succeeds_parent = false}) {}

  [[nodiscard]] Bid BidFor(const Situation& situation) const override {
    return {situation.subproblem.measure.super_source() > 0};
  }

  void Run(Episode& episode) const override {
    CutSearch search(episode);
    const CutGoal& goal = search.goal();
    Random& random = episode.random();
    Meter& meter = episode.meter();
    Split start = search.SplitOf(*episode.plan().leader);
    // Minimum cuts of a large graph are slow, and a coarse level has much the same ones.
    const Hierarchy hierarchy(search.graph(), start.parts,
                              {.top_vertices = static_cast<VertexId>(random.LogUniform(1000, 8000)),
                               .even = random.Chance(0.5)},
                              random, meter);
    const Hypergraph& graph = hierarchy.Level(hierarchy.top());
    VertexId source = 0;
    while (source < graph.vertex_count() && graph.MassOf(source) < goal.measure.super_source())
      ++source;
    if (source == graph.vertex_count()) return episode.Keep(episode.plan().leader->removal);

    search.Collect(episode.plan().leader->removal.nodes);
    // Over the whole graph, the best cut at a price jumps from far below the budget to far above
    // it. Smaller areas fill that gap.
    constexpr int kMaxAreas = 40;
    bool whole = random.Chance(episode.plan().leader->cut_price ? 0.15 : 1);
    std::vector<int32_t> cells(graph.vertex_count(), 0);
    // At least as long as the coarsening took.
    const Work end = meter.spent() + std::max(episode.Share(0.4), meter.spent());
    int areas = 0;
    do {
      const Area area = std::exchange(whole, false) ? AllBut(graph, source)
                                                    : DrawArea(graph, source, hierarchy.top_parts(),
                                                               goal.budget, random, meter);
      const double budget = std::max(static_cast<double>(goal.budget), goal.node_cost);
      const double worth = random.LogUniform(1.5, 6) *
                           std::max(budget / (1 + area.mass), goal.node_cost / start.price / 2);
      const auto least = static_cast<Cost>(budget * random.LogUniform(0.1, 1));
      const ShavingSettings settings{worth, 0.75, least, goal.budget + goal.budget / 2,
                                     goal.node_cost};
      cells = Intersect(cells, Shave(graph, area.outside, settings, meter).depth, meter).of_vertex;
    } while (++areas < kMaxAreas && meter.spent() < end &&
             !episode.plan().length.deadline.Passed());
    for (int level = hierarchy.top() - 1; level >= 0; --level)
      cells = ToVertices(hierarchy.Clusters(level), cells);
    search.Collect(Split{std::move(cells)});
    // Some start from no cut, so that the population does not all follow its leader.
    if (!goal.limit && random.Chance(0.4)) std::ranges::fill(start.parts, 0);
    search.Keep(search.Recombine(start, episode.Share(0.3)));
    search.OfferToLeader();
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeSeverOperator() { return std::make_unique<SeverOperator>(); }

}  // namespace k2ga
