#pragma once

#include <atomic>

#include "server/search/objectives/general/general_objective.h"
#include "server/search/objectives/served/dispatch.h"
#include "server/search/objectives/served/known_values.h"

namespace k2ga {

// The demand that can be met from the supplies within the capacities. See docs/served.md.
class ServedObjective final : public GeneralObjective {
 public:
  // `graph` is from Expand, with the grid's links as nodes if those are to be removed.
  ServedObjective(const Graph& graph, bool links, std::shared_ptr<const Grid> grid,
                  FlowModel model);

  [[nodiscard]] const Grid& grid() const { return *grid_; }
  // The flow with nothing removed, and its value.
  [[nodiscard]] const Dispatch& intact() const { return *intact_; }
  [[nodiscard]] Value whole() const { return whole_; }
  [[nodiscard]] Value units_per_value() const { return units_per_value_; }
  // Of so many of the grid's units, to the nearest.
  [[nodiscard]] Value ValueOf(Value units) const {
    return (units + units_per_value_ / 2) / units_per_value_;
  }

  // What any worker has counted.
  [[nodiscard]] KnownValues& counted() const { return counted_; }
  // Whether the search may take values from there. One that has to repeat may not, since its work
  // would then depend on which worker came first.
  [[nodiscard]] bool shares_counts() const { return shares_counts_; }

  // It may throw CountFailed, as Count may.
  [[nodiscard]] Shedding Describe(std::span<const NodeId> removed, Meter& meter) const;

  // Solves the flow with nothing removed. RESOURCE_EXHAUSTED if that has not ended at the deadline,
  // ABORTED if a stop ends it, and FAILED_PRECONDITION if it fails.
  absl::Status Prepare(Seconds time_limit, Deadline deadline, Executor& executor) override;
  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Work count_work() const override { return count_work_; }
  [[nodiscard]] Value Floor(const Problem& problem, Meter& meter) const override;
  [[nodiscard]] Seconds ImpactTime() const override;
  [[nodiscard]] std::unique_ptr<Effects> NewEffects() const override;
  [[nodiscard]] std::unique_ptr<Effects> NewEffectsForFigures() const override;
  [[nodiscard]] Tactics TacticsFor(Driver& driver, const Aim& aim, Work episode) const override;
  [[nodiscard]] std::vector<NodeId> FirstForTarget(const Costs& costs, Value limit,
                                                   Meter& meter) const override;

 private:
  // Searches the same grid under transport within the options' limits, or until that is proven, and
  // then descends from the answer.
  [[nodiscard]] TrialBody FromTransport(Driver& driver, Cost budget, const SearchOptions& options,
                                        Work episode) const;

  [[nodiscard]] bool is_dc() const { return model_ == FlowModel::kDc; }
  [[nodiscard]] const CutNetwork& network() const {
    return traits().links ? grid_->network() : split_;
  }

  const std::shared_ptr<const Grid> grid_;
  const FlowModel model_;
  const Value units_per_value_;
  CutNetwork split_;  // Where nodes are removed.
  std::unique_ptr<const Dispatch> intact_;
  Value whole_ = 0;
  Work count_work_ = 0;
  mutable KnownValues counted_{500'000};
  mutable std::atomic<bool> shares_counts_ = false;
};

}  // namespace k2ga
