#pragma once

#include "server/search/objectives/outbreak/settling.h"

namespace k2ga {

// The operators for an OutbreakObjective. Each is a relaxation, from other starts or at another
// heat. The early ones get `first_work`, and none more than `most_work`. `by_degree` holds all that
// may be removed; it and `settler` must outlive the result.
[[nodiscard]] Repertoire OutbreakRepertoire(const Settler& settler,
                                            std::span<const NodeId> by_degree, Work first_work,
                                            Work most_work);

}  // namespace k2ga
