#pragma once

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// What becomes of edges that a file lists more than once. One that leads one way repeats only
// those that lead the same way.

// Keeps each edge once, and no loop: separate links in the file's order, and others in any. The
// graph must have no edge attributes. O(n + m).
void DropRepeats(ParsedGraph& graph);

// For capacities without direction, where two opposite rows may be one link or two parallel ones.
// It throws if every row has an opposite one, and otherwise warns of those that have.
void DoubtOpposites(ParsedGraph& graph);

// Keeps the file's order and the attributes. With `keep_parallel` each listing stays, unless the
// file is no utility's and has every edge as often in one direction as in the other: then each such
// two are one.
void SettleRepeats(ParsedGraph& graph, bool keep_parallel);

}  // namespace k2ga::formats
