#pragma once

#include <deque>

#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/folding.h"

namespace k2ga {

// All the operators, with what they learn from each other during one attempt. `holds` is as in
// Situation. `scores` has each node's probability of being critical, from when a trial has filled
// it in. `errands` run in their order, and much later the folding if none of them was that. The
// arguments must outlive the result.
[[nodiscard]] Repertoire ComponentRepertoire(const Subproblem& subproblem, const GraphShape& shape,
                                             bool holds, const std::vector<float>& scores,
                                             std::deque<TrialPlan>& errands, Folding& folding,
                                             const TrialRunner& runner);

}  // namespace k2ga
