#include "server/search/adaptive/folding.h"

#include <algorithm>

#include "server/graph/locality.h"

namespace k2ga {

Work Folding::DueAfter(const Graph& graph) {
  constexpr Work kLarge = 2'000'000;
  constexpr Work kWaitingPasses = 500;
  if (graph_ || planned_) return kUnlimitedWork;
  if (!due_after_) {
    const bool waits = graph.traversal_work() > kLarge && LooksRandom(graph);
    due_after_ = waits ? kWaitingPasses * CutTree::PassWork(graph) : 0;
  }
  return *due_after_;
}

TrialPlan Folding::Plan(const Subproblem& subproblem, NodeId count) {
  // A removed node has to cut off its share of the graph, and a small fraction of that is not worth
  // one.
  constexpr Mass kFraction = 16;
  Mass light = subproblem.RealWeight() / std::max(count, 1) / kFraction;
  // Any piece is a component, however light.
  if (subproblem.links && subproblem.measure.kind() == Measure::Kind::kComponents) light = 0;
  if (subproblem.measure.kind() == Measure::Kind::kOverflow)
    light = std::min(light, subproblem.measure.cap() / kFraction);
  planned_ = true;
  const auto made = std::make_shared<std::unique_ptr<const FoldedGraph>>();
  return {[&subproblem, light, made](Trial& trial, Workspace& /*workspace*/) {
            *made = std::make_unique<FoldedGraph>(subproblem.graph, subproblem.costs, light,
                                                  trial.meter());
          },
          [this, made](const Trial& /*trial*/) { graph_ = std::move(*made); }};
}

}  // namespace k2ga
