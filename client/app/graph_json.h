#pragma once

#include <span>

#include "client/formats/nodes/node_files.h"

namespace k2ga::app {

// What `k2ga read --json` prints, without its line end.
[[nodiscard]] std::string GraphAsJson(const formats::ParsedGraph& graph,
                                      std::span<const formats::NodeCost> costs);

}  // namespace k2ga::app
