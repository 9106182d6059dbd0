#include "server/search/objectives/outbreak/settling.h"

#include <algorithm>

namespace k2ga {

Removal Settler::Settle(std::vector<NodeId> ranking, Meter& meter) const {
  const std::optional<Value> limit = constraint_.limit;
  if (!limit) {
    costs_.KeepAffordable(ranking, constraint_.budget);
    objective_.RestoreUnreachable(ranking, meter);
  }
  const size_t shortest = limit ? 0 : ranking.size();
  const std::vector<RunningMean> prefixes = objective_.Along(ranking, shortest, meter);
  const auto chosen = std::ranges::find_if(prefixes, [&](const RunningMean& tallies) {
    meter.Spend(10);
    return !limit || objective_.ValueOf(tallies) <= *limit;
  });
  if (chosen == prefixes.end()) return {};
  ranking.resize(shortest + (chosen - prefixes.begin()));
  if (limit) objective_.RestoreUnreachable(ranking, meter);
  const Value tally = objective_.ValueOf(*chosen);
  const Value value = constraint_.ValueOf(tally, costs_.Of(ranking));
  return {std::move(ranking), value, tally, nullptr, objective_.percolation().EstimateOf(*chosen)};
}

Work Settler::work() const {
  constexpr Work kPerChoice = 10;
  return objective_.count_work() + kPerChoice * objective_.percolation().choice_count();
}

TrialBody Settler::Relaxing(std::vector<std::vector<NodeId>> starts, Cooling cooling,
                            RunLength length) const {
  return [=, this, starts = std::move(starts)](Trial& trial, Workspace& workspace) {
    Relaxation relaxation(objective_, costs_, cooling, starts, trial.meter());
    relaxation.CoolTo(1, length, trial, workspace);
    trial.Offer(Settle(relaxation.Ranking(trial.meter()), trial.meter()));
  };
}

}  // namespace k2ga
