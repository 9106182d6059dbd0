#pragma once

#include <optional>
#include <vector>

#include "server/graph/components.h"
#include "server/search/problem/costs.h"
#include "server/search/problem/removal.h"

namespace k2ga {

// What the operators work on: the least tally within a budget, or the least cost within a limit on
// the tally. Every form of Problem is one of these, or a series of them.
struct Subproblem {
  const Graph& graph;
  const Costs& costs;
  Cost budget = 0;  // At most the total cost. Not used with a limit.
  Measure measure;
  std::optional<Value> limit;
  bool links = false;  // As in Problem.
  // Whether what is proven in the graph's units holds for the caller's weights.
  bool provable = true;

  // The paper's problem: connected pairs under a budget of k nodes.
  [[nodiscard]] bool plain() const {
    return costs.uniform() && !graph.weighted() && !limit &&
           measure.kind() == Measure::Kind::kPairs;
  }

  // The most that rounding the weights up has added to a tally or a size.
  [[nodiscard]] Value Doubt() const {
    if (provable) return 0;
    return Value{graph.node_count()} *
           (measure.kind() == Measure::Kind::kPairs ? graph.total_weight() : 1);
  }

  // Of all nodes but the hub.
  [[nodiscard]] int64_t RealWeight() const {
    return graph.total_weight() - (measure.kind() == Measure::Kind::kSupply ? measure.cap() : 0);
  }

  [[nodiscard]] Value ValueOf(Value tally, Cost cost) const {
    if (limit) return tally <= *limit ? cost : Removal::kNone;
    return cost <= budget ? tally : Removal::kNone;
  }

  [[nodiscard]] Removal MakeRemoval(std::vector<NodeId> nodes, Value tally) const {
    const Value value = ValueOf(tally, costs.Of(nodes));
    return {std::move(nodes), value, tally};
  }

  // The nodes as they are, counted in a pass over the graph.
  [[nodiscard]] Removal Count(std::vector<NodeId> nodes, Meter& meter) const {
    const Value tally = FindComponents(graph, nodes, meter).Tally(measure);
    return MakeRemoval(std::move(nodes), tally);
  }

  // About how many nodes a good removal has, going by an early one.
  [[nodiscard]] NodeId UsualCount(const Removal& early) const {
    auto count = static_cast<double>(early.nodes.size());
    // With weights, it leaves out all that makes no difference yet.
    if (graph.weighted() && !limit)
      count = std::max(count, static_cast<double>(budget) / costs.mean());
    return static_cast<NodeId>(std::max(1.0, std::min<double>(count, graph.node_count())));
  }

  // Whether `count` links are few, in a graph so large that a pass over it takes a while.
  [[nodiscard]] bool HasLongCutsOfLinks(NodeId count) const {
    constexpr NodeId kLarge = 100'000;
    constexpr int64_t kFew = 50;
    return links && measure.kind() != Measure::Kind::kComponents && graph.node_count() > kLarge &&
           kFew * count < graph.node_count();
  }

  [[nodiscard]] std::vector<NodeId> RemovableNodes() const {
    std::vector<NodeId> nodes = AllNodes(graph);
    std::erase_if(nodes, [this](NodeId node) { return costs.IsProtected(node); });
    return nodes;
  }
};

}  // namespace k2ga
