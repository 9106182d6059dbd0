#include "server/search/objectives/near_pairs/near_pairs_objective.h"

#include <absl/strings/str_format.h>

#include <cmath>

#include "server/graph/peeling.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/general/general_solver.h"

namespace k2ga {

absl::Status NearPairsObjective::Prepare(Seconds time_limit, Deadline deadline,
                                         Executor& executor) {
  Meter sampling = Meter::Essential(executor);
  counter_ = std::make_unique<PairCount>(*this, distance_, sampling);
  // This goes by the sample's work and not by the clock, so it is the same under any load.
  const double steps = counter_->steps();
  const int threads = executor.threads();
  const Seconds needed = 3 * Schedule::UsualTime(steps / threads);
  if (steps > kFirstAnswerGrace && needed > time_limit) {
    return absl::ResourceExhaustedError(absl::StrFormat(
        "one count of the pairs within distance %d of this graph takes about %.2g steps; the limit "
        "for %g s on %d thread%s is %.2g. Lower the distance, or allow a solve %.0f s or more "
        "(--time-limit)",
        distance_, steps, time_limit.count(), threads, threads == 1 ? "" : "s",
        std::max<double>(kFirstAnswerGrace, steps * (time_limit / needed)),
        std::ceil(needed.count())));
  }
  Schedule timed(executor, {.deadline = deadline, .early = true});
  Meter meter = Meter::Essential(timed);
  try {
    whole_ = counter_->Count({}, meter);
  } catch (const Interrupted&) {
    sampling.Branch().Spend(1);  // Throws if the solve was abandoned.
    if (!deadline.Passed()) return StoppedBeforeCounting();
    return absl::ResourceExhaustedError(absl::StrFormat(
        "the time ran out before the pairs within distance %d of this graph were counted once. "
        "Lower the distance, or allow more (--time-limit)",
        distance_));
  }
  count_work_ = meter.spent();
  return absl::OkStatus();
}

Value NearPairsObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  if (removed.empty()) return whole_;
  return std::ssize(removed) == shape().nodes ? 0 : counter_->Count(removed, meter);
}

std::unique_ptr<Effects> NearPairsObjective::NewEffects() const {
  return std::make_unique<NearPairs>(*this, distance_);
}

// Where the graph falls apart, what leaves few connected pairs leaves few near ones too.
Tactics NearPairsObjective::TacticsFor(Driver& driver, const Aim& aim, Work /*episode*/) const {
  const Costs& costs = driver.problem().costs;
  const auto simpler = [&,
                        pairs = std::make_shared<ComponentObjective>(graph())](Trial& /*trial*/) {
    return Problem{pairs, costs, Budget{aim.budget}};
  };
  const auto adopt =
      std::bind_front(DescendByExchanges, std::cref(*this), std::cref(costs), aim.budget);
  return {.operators = {StartFromSimpler(simpler, adopt, driver, aim)}};
}

void NearPairsObjective::RestoreIdle(std::vector<NodeId>& nodes, Meter& /*meter*/) const {
  RestoreLoneNodes(graph(), nodes);
}

}  // namespace k2ga
