#pragma once

#include <vector>

#include "server/problem/weights.h"

namespace k2ga {

enum class FlowModel : uint8_t {
  kTransport,  // Flow takes any way that has room.
  kDc,         // It also splits as the reactances say.
};

// What decides how much demand a network with a Wiring can serve. The demands are its weights.
struct FlowTerms {
  FlowModel model = FlowModel::kTransport;
  // For each node, and for each link. Neither is negative, and either may be infinite.
  std::vector<double> supplies;
  std::vector<double> capacities;
  // For each link under kDc. NaN stands for a link whose flow can be set at will.
  std::vector<double> reactances;
};

// One of the ways to serve the most. The total is the same for all of them.
struct Shedding {
  struct Loss {
    NodeId node;
    double amount;
  };

  Amount served = 0;
  std::vector<Loss> losses;  // Each node that gets less than its demand, the worst first.
  // The links that are full, and whose limit keeps some demand from being met.
  std::vector<int32_t> limiting;
};

}  // namespace k2ga
