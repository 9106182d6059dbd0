#pragma once

#include "server/scheduling/solve.h"

namespace k2ga {

// The searches for other answers that are about as good. Each bars a share of every earlier answer,
// with the stand-ins of those nodes: all at first, and less where that costs too much.
//
// For the demand served they are the next worst cases instead (Lawler, 1972). Each listed case
// gives a search for each of its nodes, which bars that one and takes those before it as given. The
// best of all that those find is listed next.
class AlternativeSearch {
 public:
  // Takes its part of the limits out of `options`, which are for the main search.
  AlternativeSearch(const Instance& instance, int wanted, SearchOptions& options);

  // Gives the report up to so many other answers within 1% of the loss, or for a target of the
  // cost, or the next worst cases. One that is
  // better than the main search's takes its place, and the hooks hear of it. What is left of the
  // limits then goes to the main problem again.
  void Run(SearchOutcome& main, const SearchHooks& hooks, Executor& executor, Report& report);

 private:
  // An answer, and for each of its nodes the stand-ins that are known.
  struct Found {
    Solution solution;
    std::vector<std::vector<NodeId>> stand_ins;
  };

  // What a search may not remove, and what it has for nothing, out of a budget that is so much
  // less.
  struct Restriction {
    std::vector<NodeId> barred;
    std::vector<NodeId> given;
  };

  void SeekDifferent(Solution& best, const SearchHooks& hooks, Executor& executor);
  void SeekNextWorst(Solution& best, const SearchHooks& hooks, Executor& executor);
  [[nodiscard]] bool IsOver(Executor& executor) const;
  // For one of so many searches that are left.
  [[nodiscard]] SearchLimits Slice(int64_t searches) const;
  void Resume(SearchOutcome& main, const SearchHooks& hooks, Executor& executor);
  [[nodiscard]] std::vector<NodeId> ChooseBarred(double share);
  [[nodiscard]] std::optional<Solution> SearchUnder(const Restriction& restriction,
                                                    const Solution& start, SearchLimits limits,
                                                    const SearchHooks& hooks, Executor& executor);
  // What the goal wants more of: the loss, or minus the cost.
  [[nodiscard]] Amount MeritOf(const Solution& solution) const;
  [[nodiscard]] bool IsNear(const Solution& solution, const Solution& best) const;

  const Instance& instance_;
  const int wanted_;
  const SearchOptions options_;  // With the whole limits.
  const Seconds whole_time_;
  Work work_left_ = kUnlimitedWork;
  Random random_;
  Amount initial_ = 0;
  bool all_proven_ = true;  // Whether no search has been cut short or left out.
  std::vector<Found> found_;
};

}  // namespace k2ga
