#pragma once

#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// An operator whose offspring is the best removal that `run` offers its trial.
[[nodiscard]] Operator OperatorFrom(OperatorTraits traits,
                                    std::function<void(const Brief&, Trial&, Workspace&)> run);

// Counts `nodes`, brings them within the budget and improves them by exchanges for `length`.
void DescendByExchanges(const GeneralObjective& objective, const Costs& costs, Cost budget,
                        std::span<const NodeId> nodes, RunLength length, Trial& trial,
                        Workspace& workspace);

// Makes the answer to a simpler question one for the attempt, and offers that to the trial.
using Adoption = std::function<void(std::vector<NodeId>, RunLength, Trial&, Workspace&)>;

// An operator that has the fast search of a simpler objective run now and then, at ever longer
// intervals, and goes on from its answer. `simpler` gives the problem for each
// run, on the same nodes.
[[nodiscard]] Operator StartFromSimpler(std::function<Problem(Trial&)> simpler, Adoption adopt,
                                        Driver& driver, const Aim& aim);

}  // namespace k2ga
