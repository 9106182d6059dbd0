#pragma once

#include <span>

#include "server/search/objectives/components/operators/episode.h"

namespace k2ga {

// What an operator can go by to say whether it suits.
struct Situation {
  const Subproblem& subproblem;
  const GraphShape& shape;
  const Removal& leader;
  bool folded = true;   // Whether there is a FoldedGraph, without which no multilevel one can run.
  bool holds = false;   // As Subproblem::SuitsHolding.
  bool scored = false;  // Whether the model's scores have come.
  bool clustered = false;               // Whether a clustering has ended.
  const TrialRunner* runner = nullptr;  // If there is a limit to keep.

  [[nodiscard]] bool wants_long_cuts() const {
    return folded && subproblem.CallsForLongCuts(shape, std::ssize(leader.nodes));
  }
};

// One way to make an offspring for a Subproblem. It has no state: one object serves all solves and
// workers at once. docs/architecture.md says how to add one.
struct ComponentOperator {
  OperatorTraits traits;
  // Hands what it makes to Episode::Keep. If it is local and has parents, the work that it leaves
  // goes to reheats.
  void (*run)(Episode&);
  Bid (*bid)(const Situation&) = [](const Situation& /*situation*/) { return Bid(); };
  bool makes_runs = false;  // Several, each of EpisodePlan::run_work.
};

[[nodiscard]] std::span<const ComponentOperator* const> AllOperators();

}  // namespace k2ga
