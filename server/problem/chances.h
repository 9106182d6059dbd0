#pragma once

#include <memory>
#include <vector>

#include "server/graph/links.h"

namespace k2ga {

// For each link of a graph, the chance that it is live: that it passes an infection, or works.
struct Chances {
  [[nodiscard]] double Of(int32_t link) const { return own.empty() ? common : own[link]; }

  std::shared_ptr<const Links> links;
  double common = 1;
  std::vector<double> own;  // Empty if all have the common one.
};

}  // namespace k2ga
