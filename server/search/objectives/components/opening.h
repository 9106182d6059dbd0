#pragma once

#include "server/search/driver/attempt.h"
#include "server/search/objectives/components/operators/folding.h"
#include "server/search/objectives/components/renumbering.h"
#include "server/search/objectives/components/scoring.h"

namespace k2ga {

// What the attempts of one search share.
struct Groundwork {
  Driver& driver;
  // If set, subproblems are in its numbers, and the driver's solutions and starts are not.
  std::optional<Renumbering> renumbering;
  Folding folding;
  Scoring scoring{driver};
  bool searched = false;
};

// One attempt at a subproblem, which has the aim's constraint. Its steps are listed in opening.cc.
// `on_removal` is as in Incumbent.
AttemptResult SearchSubproblem(const Subproblem& subproblem, const Aim& aim, Groundwork& shared,
                               std::function<void(const Removal&)> on_removal);

}  // namespace k2ga
