#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "server/search/problem/problem.h"

namespace k2ga {

// The best feasible solution of a problem, from whichever source. Thread-safe.
class BestSolution {
 public:
  // Hears of each strictly better solution, one at a time. It must not block.
  using Listener = std::function<void(const Solution&)>;

  BestSolution(const Problem& problem, Listener listener)
      : problem_(problem), listener_(std::move(listener)) {}

  // False if the cost alone rules a solution out, so that its objective need not be counted.
  [[nodiscard]] bool Admits(Cost cost) const;

  // None of the nodes may be protected, and `objective` must be exact.
  void Offer(std::vector<NodeId> nodes, Value objective);

  // Null until there is one.
  [[nodiscard]] std::shared_ptr<const Solution> get() const;

 private:
  const Problem& problem_;
  const Listener listener_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Solution> best_;
};

}  // namespace k2ga
