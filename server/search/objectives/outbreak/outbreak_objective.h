#pragma once

#include <memory>
#include <optional>

#include "server/search/driver/objective.h"
#include "server/search/objectives/outbreak/samples/percolation.h"

namespace k2ga {

// How a solve takes its samples.
struct Sampling {
  uint64_t seed = 0;
  // If there is one, it decides the number of samples, unless the time limit is far too short for
  // it.
  std::optional<Work> work_limit;
  // Whether each count is of all the prefixes of an order, which takes longer.
  bool along_orders = false;
  // Whether a figure has to be reached. A value is then the mean plus four standard errors, so
  // that what meets a target on the common samples meets it on fresh ones too.
  bool cautious = false;

  // About the work that one thread has for the whole solve.
  [[nodiscard]] Work WorkWithin(Seconds time_limit) const;
};

// The mean of a Spread over links that are live by chance: an outbreak, or the pairs or the supply
// of a network whose links may fail. All counts are on the same samples. See docs/outbreak.md.
class OutbreakObjective final : public Objective {
 public:
  // `simpler` is the nearest objective for links that are always live. Its graph is this one's.
  OutbreakObjective(std::shared_ptr<const Percolation> percolation,
                    std::shared_ptr<const Objective> simpler, Sampling sampling);

  [[nodiscard]] const Percolation& percolation() const { return *percolation_; }
  // Null once some choices are gone.
  [[nodiscard]] std::shared_ptr<const Objective> simpler() const {
    return gone_.empty() ? simpler_ : nullptr;
  }
  // What that comes to where this one has the value, if every link is live.
  [[nodiscard]] Target SimplerTarget(Value value) const;
  // The choices that are gone for good: see Without.
  [[nodiscard]] std::span<const NodeId> gone() const { return gone_; }

  // The tallies for each prefix of the order, from that of `shortest` choices on.
  [[nodiscard]] std::vector<RunningMean> Along(std::span<const NodeId> order, size_t shortest,
                                               Meter& meter) const;
  [[nodiscard]] Value ValueOf(const RunningMean& tallies) const;
  // Takes out the choices that no source can reach, whichever links are live.
  void RestoreUnreachable(std::vector<NodeId>& choices, Meter& meter) const;

  // Chooses the number of samples. INVALID_ARGUMENT if some weights tower over the others.
  absl::Status Prepare(Seconds time_limit, Deadline deadline, Executor& executor) override;
  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Work count_work() const override { return samples_ * sample_work_; }
  // Of an estimate under a budget, -1: samples rule nothing out.
  [[nodiscard]] Value Floor(const Problem& problem, Meter& meter) const override;
  [[nodiscard]] Solution Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                  std::optional<Value> known, std::optional<Amount> worst,
                                  Meter& meter) const override;
  [[nodiscard]] std::optional<std::vector<Amount>> Impacts(std::span<const NodeId> removed,
                                                           Executor& executor) const override;
  [[nodiscard]] std::unique_ptr<Solver> NewSolver(Driver& driver) const override;
  [[nodiscard]] Curve Trace(std::span<const NodeId> order, Value end, Meter& meter) const override;
  [[nodiscard]] Problem Without(const Problem& problem, std::span<const NodeId> nodes,
                                Meter& meter) const override;
  [[nodiscard]] std::optional<Problem> SimplerOrder(const Problem& problem) const override;
  void Polish(const Problem& problem, std::span<const NodeId> everything, std::vector<NodeId> order,
              bool rough, Work work, Trial& trial) const override;

 private:
  std::shared_ptr<const Percolation> percolation_;
  std::shared_ptr<const Objective> simpler_;
  Sampling sampling_;
  Work sample_work_;
  int64_t samples_ = 1;
  std::vector<NodeId> gone_;
};

}  // namespace k2ga
