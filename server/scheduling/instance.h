#pragma once

#include <memory>
#include <optional>
#include <string>

#include "server/scheduling/network.h"
#include "server/search/driver/objective.h"

namespace k2ga {

// What a solve works on. Its objective refers to its network, so it cannot be moved.
struct Instance {
  // With a distance, the objective is the pairs within it.
  Instance(Network network, Statistic statistic, std::optional<int32_t> distance);

  const Network network;
  const Statistic statistic;
  const std::optional<int32_t> distance;
  // The problem's, which is still to be prepared.
  const std::shared_ptr<Objective> objective;
  Problem problem{objective};
  Connectivity before;
  std::string label;
};

}  // namespace k2ga
