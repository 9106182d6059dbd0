#pragma once

#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/folding.h"

namespace k2ga {

// All the operators, with what they learn from each other during one attempt. `scores` holds each
// node's probability of being critical, or nothing. The arguments must outlive the result.
[[nodiscard]] Repertoire ComponentRepertoire(const Subproblem& subproblem, const GraphShape& shape,
                                             std::span<const float> scores, Folding& folding,
                                             const TrialRunner& runner);

}  // namespace k2ga
