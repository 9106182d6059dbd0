#pragma once

#include <string>

#include "server/problem/decimals.h"

// Two ways to weigh nodes without rounding, for code that is written once for both. Nodes from
// `end` on weigh nothing: they stand for links, or are the super-source.
namespace k2ga {

struct UnitScale {
  using Number = Value;

  [[nodiscard]] Value Of(NodeId node) const {
    if (node >= end) return 0;
    return units.empty() ? 1 : units[node];
  }
  [[nodiscard]] Amount ToAmount(Value number, int degree) const {
    return weights.ToAmount(number, degree);
  }
  [[nodiscard]] static std::string Digits(Value number) { return std::to_string(number); }

  const NodeWeights& weights;
  NodeId end;
  std::span<const Weight> units = weights.units();
};

struct DecimalScale {
  using Number = BigNumber;

  [[nodiscard]] const BigNumber& Of(NodeId node) const {
    return node < end ? decimals.weights[node] : zero;
  }
  [[nodiscard]] Amount ToAmount(const BigNumber& number, int degree) const {
    return degree == 0 ? static_cast<Amount>(number) : decimals.ToAmount(number, degree);
  }
  [[nodiscard]] static std::string Digits(const BigNumber& number) { return number.str(); }

  const Decimals& decimals;
  NodeId end;
  BigNumber zero = 0;
};

// Calls `body` with the quicker of them that is exact.
template <typename Body>
auto WithScale(const NodeWeights& weights, NodeId end, const Body& body) {
  return weights.exact() ? body(UnitScale{weights, end})
                         : body(DecimalScale{weights.decimals(), end});
}

}  // namespace k2ga
