#pragma once

#include <optional>

#include "server/search/objectives/general/general_objective.h"
#include "server/search/objectives/near_pairs/pair_count.h"

namespace k2ga {

// The pairs of kept nodes that are at most a distance apart. See docs/distance.md.
class NearPairsObjective final : public GeneralObjective {
 public:
  NearPairsObjective(const Graph& graph, int32_t distance)
      : GeneralObjective(graph, {.subject = "the pairs within the distance are", .degree = 2}),
        distance_(distance) {}

  // RESOURCE_EXHAUSTED if a count of the whole graph would take more than a third of the time
  // limit, or has not ended at the deadline after all. ABORTED if a stop ends a long one.
  absl::Status Prepare(Seconds time_limit, Deadline deadline, Executor& executor) override;

  // A long count ends at a stop even if the meter is essential.
  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Work count_work() const override { return count_work_; }
  [[nodiscard]] std::unique_ptr<Effects> NewEffects() const override;
  [[nodiscard]] Tactics TacticsFor(Driver& driver, const Aim& aim, Work episode) const override;

 private:
  void RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const override;

  const int32_t distance_;
  std::unique_ptr<const PairCount> counter_;
  Value whole_ = 0;  // With nothing removed.
  Work count_work_ = 0;
};

}  // namespace k2ga
