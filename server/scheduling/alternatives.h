#pragma once

#include "server/scheduling/solve.h"

namespace k2ga {

// The searches for other answers that are about as good. Each bars a share of every earlier answer,
// with the stand-ins of those nodes: all at first, and less where that costs too much.
class AlternativeSearch {
 public:
  // Takes its part of the limits out of `options`, which are for the main search.
  AlternativeSearch(const Instance& instance, int wanted, SearchOptions& options);

  // Up to so many other answers within 1% of the loss, or for a target of the cost. One that is
  // better than the main search's takes its place, and the hooks hear of it. What is left of the
  // limits then goes to the main problem again.
  [[nodiscard]] std::vector<Solution> Run(SearchOutcome& main, const SearchHooks& hooks,
                                          Executor& executor);

 private:
  // An answer, and for each of its nodes the stand-ins that are known.
  struct Found {
    Solution solution;
    std::vector<std::vector<NodeId>> stand_ins;
  };

  void Resume(SearchOutcome& main, const SearchHooks& hooks, Executor& executor);
  [[nodiscard]] std::vector<NodeId> ChooseBarred(double share);
  [[nodiscard]] std::optional<Solution> SearchWithout(std::span<const NodeId> barred,
                                                      const Solution& best, SearchLimits limits,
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
  std::vector<Found> found_;
};

}  // namespace k2ga
