#pragma once

#include "server/model/sketch/separator.h"

namespace k2ga {

// Moves the border between each two parts to a minimum cut of the corridor along it, if that lowers
// the pairs plus `price` for each removed node. All corridors together hold about `reach` nodes and
// edge ends. A part may be left in pieces.
void StraightenBorders(const Graph& graph, double price, Work reach, Separator& separator,
                       Meter& meter);

}  // namespace k2ga
