#include "server/search/objectives/components/scoring.h"

#include "server/search/objectives/components/construction/first_removals.h"

namespace k2ga {

void Scoring::Wait(const Graph& graph, NodeId count) {
  if (!asked_) scores_ = driver_.hooks().prior({graph, count, driver_.schedule()});
  asked_ = true;
}

TrialPlan Scoring::Plan(const Subproblem& subproblem, NodeId count, bool takes_sketches,
                        bool beside) {
  const auto made = std::make_shared<std::optional<std::vector<float>>>();
  const auto run = [=, this, &subproblem](Trial& trial, Workspace& workspace) {
    PriorRequest request{subproblem.graph, count, trial.meter().executor(), beside};
    if (takes_sketches) {
      request.offer = [&](std::span<const NodeId> nodes) {
        trial.OfferAtOnce(subproblem.Count({nodes.begin(), nodes.end()}, trial.meter()));
      };
    }
    const std::vector<float>& scores =
        asked_ ? scores_ : made->emplace(driver_.hooks().prior(request));
    if (!scores.empty()) RemovalsByScore(subproblem, scores, count)(trial, workspace);
  };
  return {run,
          [this, made](const Trial& /*trial*/) {
            if (std::optional<std::vector<float>>& scores = *made) {
              scores_ = *std::move(scores);
              asked_ = true;
            }
          },
          /*metered=*/false};
}

}  // namespace k2ga
