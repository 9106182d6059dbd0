#pragma once

#include "client/formats/graph_builder.h"

// The two cases in which a node is not named as the file spells it. Both throw FormatError.
namespace k2ga::formats {

// Where all names are whole numbers and only some are written as 2.0 or 1e+05, as pandas and R do,
// those become 2 and 100000.
void RespellWholeNumbers(GraphBuilder& builder);

// In a two-mode graph whose kinds share a name, each name gets its kind in front: person:1,
// board:1.
void NameModes(GraphBuilder& builder);

}  // namespace k2ga::formats
