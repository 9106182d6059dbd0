#pragma once

#include <vector>

#include "server/graph/components.h"
#include "server/graph/cut_tree.h"
#include "server/search/driver/trials/removal.h"
#include "server/search/driver/trials/workspace.h"
#include "server/search/schedule/shape.h"

namespace k2ga {

// What the operators for components work on: a Constraint whose tally is a Measure of a graph.
struct Subproblem : Constraint {
  const Graph& graph;
  const Costs& costs;
  Measure measure;
  bool links = false;  // Whether the nodes that may be removed stand for links.
  // Whether what is proven in the graph's units holds for the caller's weights.
  bool provable = true;

  // Connected pairs under a budget.
  [[nodiscard]] bool BuysPairs() const { return measure.counts_pairs() && !limit; }
  // The paper's problem: that, with k nodes and no weights.
  [[nodiscard]] bool plain() const { return BuysPairs() && costs.uniform() && !graph.weighted(); }
  [[nodiscard]] bool CutsLinksForComponents() const { return links && measure.counts_components(); }
  // Whether `count` links are few, in a graph so large that a pass over it takes a while.
  [[nodiscard]] bool HasLongCutsOfLinks(const GraphShape& shape, NodeId count) const {
    const int64_t few = BuysPairs() ? 10 : 50;  // A clustering can find more of them.
    return links && !measure.counts_components() && shape.large && few * count < shape.nodes;
  }

  // The guess before anything is known: links, supply and few nodes of many call for long cuts.
  [[nodiscard]] bool CallsForLongCuts(const GraphShape& shape, int64_t count) const {
    constexpr int64_t kFew = 40;
    return links || measure.super_source() > 0 || kFew * count < shape.linked_nodes;
  }
  // Whether the holding operators pay, for a removal of `count` nodes and `work` on each thread.
  [[nodiscard]] bool SuitsHolding(const GraphShape& shape, int64_t count, Work work) const {
    // Below this pass, and with the time for so many, annealing from scratch does as well.
    constexpr Work kLargePass = 800'000;
    constexpr Work kManyPasses = 1000;
    constexpr int64_t kLeastNodes = 200;  // Fewer are a few cuts, which need flows.
    constexpr int64_t kLeastLinks = 20;   // Fewer are often bridges.
    if (!BuysPairs() || !shape.slow_to_walk) return false;
    if (shape.pass < kLargePass && work > kManyPasses * shape.pass) return false;
    if (links) return count >= kLeastLinks;
    // Among hubs, a graph that looks random may still have a fringe of small clusters. Without
    // hubs, the multilevel search makes better long cuts.
    const bool clusters = shape.has_hubs ? !shape.slow_to_fold
                                         : !shape.looks_random && !CallsForLongCuts(shape, count);
    return clusters && count >= kLeastNodes;
  }

  // Of all nodes but the super-source.
  [[nodiscard]] int64_t RealWeight() const { return graph.total_weight() - measure.super_source(); }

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
    // With weights, an early one leaves out all that makes no difference yet.
    if (graph.weighted()) count = std::max(count, static_cast<double>(MostCost(0)) / costs.mean());
    return static_cast<NodeId>(std::max(1.0, std::min<double>(count, graph.node_count())));
  }

  // The workspace's one CutTree.
  [[nodiscard]] CutTree& CutsIn(Workspace& workspace) const {
    struct Cuts : CutTree {
      using CutTree::CutTree;
      static auto Create(const Subproblem& of, Workspace& /*workspace*/) {
        return std::make_shared<Cuts>(of.graph, of.measure);
      }
    };
    return workspace.Get<Cuts>(*this);
  }
};

}  // namespace k2ga
