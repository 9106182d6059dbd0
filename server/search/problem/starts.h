#pragma once

#include <span>
#include <vector>

#include "server/search/problem/best_solution.h"

namespace k2ga {

// The caller's starting solutions. Each is counted as it stands, which takes a pass over the graph,
// so that a feasible one bounds the answer.
class Starts {
 public:
  // No set may hold a node twice.
  Starts(const Problem& problem, std::vector<std::vector<NodeId>> sets)
      : problem_(problem), sets_(std::move(sets)) {}

  // Those that count however short the time is: the first two, which after a resumption are the
  // last answer and the caller's own, and as many more as a few milliseconds allow.
  void CountFirst(BestSolution& best, Meter& meter);
  void CountRest(BestSolution& best, Meter& meter);

  [[nodiscard]] int uncounted() const { return static_cast<int>(sets_.size() - counted_); }
  // Those that were counted, without their protected nodes.
  [[nodiscard]] std::span<const std::vector<NodeId>> counted() const {
    return std::span(sets_).first(counted_);
  }

 private:
  void CountNext(BestSolution& best, Meter& meter);

  const Problem& problem_;
  std::vector<std::vector<NodeId>> sets_;
  size_t counted_ = 0;
};

}  // namespace k2ga
