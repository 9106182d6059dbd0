#pragma once

#include <memory>

#include "server/search/objectives/served/grid.h"

namespace k2ga {

// One worker's flow through a grid, which serves as much as the flow model allows. Each Solve goes
// on from the last. After an exception it is of no more use.
class Dispatch {
 public:
  // What a link does in the flow.
  struct Load {
    double flow = 0;  // Either way, in the grid's units.
    // How much more demand could be met for each further unit that it carried, from 0 to about 1.
    double price = 0;
    bool limiting = false;  // As in Shedding.
  };

  virtual ~Dispatch() = default;

  // Thread-safe.
  [[nodiscard]] virtual std::unique_ptr<Dispatch> Clone(Meter& meter) const = 0;

  virtual void SetLink(int32_t link, bool works) = 0;
  // Only whether it supplies and draws. Its links are set by themselves.
  virtual void SetNode(NodeId node, bool works) = 0;

  // The demand that is served, in the grid's units. It may throw CountFailed.
  virtual Value Solve(Meter& meter) = 0;

  // These two are of the last Solve.
  [[nodiscard]] virtual Load LoadOf(int32_t link) const = 0;
  // For each node, the units of its demand that are not met.
  [[nodiscard]] virtual std::vector<Value> Shortfalls(Meter& meter) const = 0;
};

// A maximum flow. The grid must outlive it.
[[nodiscard]] std::unique_ptr<Dispatch> NewTransport(const Grid& grid, Meter& meter);

// The least load shed under DC power flow, as a linear program. Likewise.
[[nodiscard]] std::unique_ptr<Dispatch> NewDcFlow(const Grid& grid, Meter& meter);

}  // namespace k2ga
