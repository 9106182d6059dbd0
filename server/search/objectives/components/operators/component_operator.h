#pragma once

#include <memory>
#include <vector>

#include "server/search/objectives/components/operators/episode.h"

namespace k2ga {

// What an operator can go by to say whether it suits.
struct Situation {
  const Subproblem& subproblem;
  const GraphShape& shape;
  const Removal& leader;
  bool folded = true;  // Whether there is a FoldedGraph, without which no multilevel one can run.

  // The guess before anything is known: links, supply and few nodes of many call for long cuts.
  [[nodiscard]] bool wants_long_cuts() const {
    constexpr int64_t kFew = 40;
    return folded && (subproblem.links || subproblem.measure.super_source() > 0 ||
                      kFew * std::ssize(leader.nodes) < shape.linked_nodes);
  }
};

// One way to make an offspring for a Subproblem. It has no state: one object serves all solves and
// workers at once. docs/architecture.md says how to add one.
class ComponentOperator {
 public:
  explicit ComponentOperator(OperatorTraits traits) : traits_(traits) {}
  virtual ~ComponentOperator() = default;

  [[nodiscard]] const OperatorTraits& traits() const { return traits_; }
  [[nodiscard]] virtual Bid BidFor(const Situation& /*situation*/) const { return {}; }
  // Whether it makes several runs of EpisodePlan::run_work.
  [[nodiscard]] virtual bool makes_runs() const { return false; }

  // Hands what it makes to Episode::Keep. If it is local and has parents, the work that it leaves
  // goes to reheats.
  virtual void Run(Episode& episode) const = 0;

 private:
  const OperatorTraits traits_;
};

[[nodiscard]] const std::vector<std::unique_ptr<const ComponentOperator>>& AllOperators();

}  // namespace k2ga
