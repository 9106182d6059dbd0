#pragma once

#include "client/formats/graph_builder.h"

namespace k2ga::formats {

// Names are never changed, so a slip in one makes a new node. This notes the first two that differ
// only in case, accents' encoding, kind of space, a final full stop or a number's spelling; and a
// stray word, such as NaN, among names that are otherwise numbers.
void NoteLookalikes(GraphBuilder& builder);

}  // namespace k2ga::formats
