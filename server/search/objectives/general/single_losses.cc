#include "server/search/objectives/general/single_losses.h"

#include <atomic>

namespace k2ga {

std::optional<std::vector<Harm>> SingleLosses(const GeneralObjective& objective, NodeId count,
                                              Work work, Executor& executor) {
  constexpr Work kJudgedAfter = 20;  // A twentieth of the work tells how long all will take.
  // Nodes that are numbered alike often take alike, so they are taken in random order.
  std::vector<NodeId> nodes = AllNodes(objective.graph());
  nodes.resize(count);
  Random(0).Shuffle(nodes);
  std::vector<Harm> losses(count);
  std::atomic<bool> too_long = false;
  const int lanes = executor.threads();
  RunOnEachThread(executor, [&](int lane) {
    SerialExecutor here(executor);
    Meter meter(here);
    const std::unique_ptr<Effects> effects = objective.NewEffectsForFigures();
    effects->Reset({});
    for (NodeId i = lane; i < count && !too_long; i += lanes) {
      losses[nodes[i]] = effects->HarmOf(nodes[i], meter);
      const double due = static_cast<double>(work) * (i + 1) / count;
      if (meter.spent() > work / kJudgedAfter && static_cast<double>(meter.spent()) > due)
        too_long = true;
    }
  });
  return too_long ? std::nullopt : std::optional(std::move(losses));
}

}  // namespace k2ga
