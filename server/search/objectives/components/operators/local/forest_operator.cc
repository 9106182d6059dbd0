#include "server/search/objectives/components/construction/decycling.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// Suits if the leader's nodes could break four fifths of the independent cycles, so that a forest
// is nearly affordable. A node breaks at most its degree less one.
Bid BidForForest(const Situation& situation) {
  const Graph& graph = situation.subproblem.graph;
  int64_t edges = 0;
  for (const NodeId node : situation.leader.nodes) edges += graph.Degree(node) - 1;
  const Measure measure = situation.subproblem.measure;
  return {(measure.counts_pairs() || measure.cap()) &&
          5 * edges >= 4 * (graph.edge_count() - situation.shape.linked_nodes)};
}

void RunForest(Episode& episode) {
  const Subproblem& subproblem = episode.subproblem();
  constexpr double kForDecycling = 0.9;  // Of the episode. The rest is for the repair.
  std::vector<NodeId> removed =
      Decycle(subproblem, episode.Share(kForDecycling), episode.random(), episode.meter());
  // Parts of size s leave s / 2 pairs for each node.
  const int64_t cap = subproblem.measure.cap().value_or(
      2 + 2 * episode.plan().leader->removal.tally / std::max(1, subproblem.graph.total_weight()));
  removed = BreakTrees(subproblem, std::move(removed), cap, episode.cuts(), episode.meter());
  episode.outcome().settings = episode.tuner().Best(episode.plan().price_guess);
  episode.Keep(episode.Repaired(std::move(removed)));
}

}  // namespace

// Removes all cycles, breaks up the trees, and puts back what can be spared.
extern const ComponentOperator kForestOperator{
    {.name = "forest", .prior = 1, .parents = Parents::kNone, .succeeds_parent = false},
    RunForest,
    BidForForest};

}  // namespace k2ga
