#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/graph/min_cut.h"
#include "server/problem/costs.h"

namespace k2ga {

// A maximum flow to lower by removing arcs, seen as a minimum cut in which removed arcs are free
// (Wood, 1993). A cut puts each vertex on the side of the supply or on that of the shortage. Its
// value is `demand`, plus the balances on the short side, plus the capacity of the arcs into it.
struct CutNetwork {
  // These two vertices are always on the one side and on the other.
  static constexpr int32_t kSupplied = 0;
  static constexpr int32_t kShort = 1;
  static constexpr int32_t kFirstFree = 2;

  struct Arc {
    int32_t from;
    int32_t to;
    Value forward;
    Value backward = 0;
    NodeId choice = kNoNode;  // Whose removal takes it out. No two arcs have the same.
  };

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(balances.size()); }
  int32_t AddVertex(Value balance) {
    balances.push_back(balance);
    return size() - 1;
  }

  Value demand = 0;                   // This and each capacity are at most about 1e13.
  std::vector<Value> balances{0, 0};  // Each vertex's supply less its demand.
  std::vector<Arc> arcs;
  // Every number above is a multiple of this, and it is one Value of the objective.
  Value grain = 1;
};

// One worker's minimum cut of a network, kept up as arcs are narrowed and widened.
class NetworkCut {
 public:
  // The network must outlive this.
  NetworkCut(const CutNetwork& network, Meter& meter);

  // Lets the arc carry no more than `most` either way, whatever it could before.
  void Narrow(int32_t arc, Value most);
  void Widen(int32_t arc) { Narrow(arc, MinCut::kInfinite); }
  void AddSupply(int32_t vertex, Value amount) { flow_.AddSupply(vertex, amount); }

  // The maximum flow. The rest is of the last call; before the first, of the whole network.
  Value Solve(Meter& meter);
  [[nodiscard]] bool IsShort(int32_t vertex) const { return flow_.OnSinkSide(vertex); }
  // The arc's own capacity into the short side; 0 unless it crosses the cut.
  [[nodiscard]] Value Crossing(int32_t arc) const;
  [[nodiscard]] const MinCut& flow() const { return flow_; }

 private:
  const CutNetwork* network_;
  MinCut flow_;
};

}  // namespace k2ga
