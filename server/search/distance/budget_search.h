#pragma once

#include <span>
#include <vector>

#include "server/search/adaptive/elite_pool.h"
#include "server/search/distance/pair_count.h"
#include "server/search/stages/timetable.h"

namespace k2ga {

// A problem with a distance, and what all its budgets share.
struct DistanceProblem {
  const Graph& graph;
  const Costs& costs;
  int32_t distance;
  std::shared_ptr<const PairCount> count;
};

// The genetic algorithm for the fewest pairs within a distance under one budget. Its best removal
// and its bound go to the incumbent.
class BudgetSearch {
 public:
  // With `only_target`, a removal above the incumbent's target is of no use, which helps a proof.
  BudgetSearch(const DistanceProblem& problem, Cost budget, bool only_target,
               const SearchOptions& options, const SearchHooks& hooks, SearchFunction search,
               Incumbent& incumbent, Executor& executor);

  // `starts` are counted, and may be over the budget. It returns when the solve is over, or soon
  // after `patience` is spent.
  void Run(std::span<const Removal> starts, Work patience);

  [[nodiscard]] Work spent() const { return timetable_.spent() + counted_; }
  [[nodiscard]] bool out_of_work() const { return timetable_.out_of_work(); }
  [[nodiscard]] const std::vector<OperatorStatistics>& statistics() const { return statistics_; }

 private:
  [[nodiscard]] bool Over(Work patience);
  void Found(std::vector<NodeId> nodes, bool essential);
  [[nodiscard]] Work TrialWork() const;
  [[nodiscard]] TrialPlan PlanNext();
  // From `start`, after it has adopted nodes of `mate`, if there is one.
  [[nodiscard]] TrialPlan PlanExchanges(std::string_view name, const Member& start,
                                        const Member& mate, double heat);
  [[nodiscard]] TrialPlan PlanProof();

  const DistanceProblem& problem_;
  const Subproblem subproblem_;
  const bool only_target_;
  const Proving proving_;
  Incumbent& incumbent_;
  Executor& executor_;
  TrialRunner runner_;
  Timetable timetable_;
  ElitePool elite_;
  std::vector<Member> unrepaired_;
  std::vector<OperatorStatistics> statistics_;
  Work counted_ = 0;
  // Of all attempts at a proof. Each starts anew, with as much as all before it.
  Work proof_work_ = 0;
  bool proof_running_ = false;
};

}  // namespace k2ga
