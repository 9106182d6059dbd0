#include "server/search/objectives/components/operators/folding.h"

#include <algorithm>

namespace k2ga {

std::optional<TrialPlan> Folding::Plan(const Subproblem& subproblem, NodeId count) {
  if (graph_ || planned_) return std::nullopt;
  planned_ = true;
  // A removed node has to cut off its share of the graph, and a small fraction of that is not worth
  // one. But where links are cut for the most components, any piece is one, however light.
  constexpr Mass kFraction = 16;
  const Mass share = subproblem.RealWeight() / std::max(count, 1);
  const Mass light = subproblem.CutsLinksForComponents()
                         ? 0
                         : std::min(share, subproblem.measure.cap().value_or(share)) / kFraction;
  const auto made = std::make_shared<std::unique_ptr<const FoldedGraph>>();
  return TrialPlan{[&subproblem, light, made](Trial& trial, Workspace& /*workspace*/) {
                     *made = std::make_unique<FoldedGraph>(subproblem.graph, subproblem.costs,
                                                           light, trial.meter());
                   },
                   [this, made](const Trial& /*trial*/) { graph_ = std::move(*made); }};
}

}  // namespace k2ga
