#pragma once

#include <memory>
#include <vector>

#include "server/graph/links.h"
#include "server/graph/wiring.h"

namespace k2ga {

// For each link of a graph, the chance that it is live: that it passes an infection, or works.
struct Chances {
  [[nodiscard]] double Of(int32_t link) const { return own.empty() ? common : own[link]; }

  std::shared_ptr<const Links> links;
  double common = 1;
  std::vector<double> own;  // Empty if all have the common one.
  // Set if the links are those of a directed network, and pass an infection only as they lead.
  std::shared_ptr<const Wiring> arrows;
};

}  // namespace k2ga
