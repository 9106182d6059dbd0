#pragma once

#include <memory>
#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// A weight or an objective in the caller's numbers. It holds any Value exactly.
using Amount = long double;

struct Decimals;

// A figure to reach, in the caller's numbers and in the search's units.
struct Threshold {
  Amount amount;
  Value units;
};

// What each node counts for. Immutable, and cheap to copy.
//
// A weight is the shortest decimal that reads back as its double. The search takes whole units, at
// most a billion in all, so that no tally overflows. If no unit that large divides every weight,
// they are rounded up: what then meets a target truly does, and only zero stays zero. Whatever the
// caller is told is counted from the decimals, with no rounding before the last step.
class NodeWeights {
 public:
  // For a weight above zero, so that a double can hold any sum of products.
  static constexpr double kLeast = 1e-140;
  static constexpr double kMost = 1e140;

  // Every node weighs 1.
  NodeWeights() = default;
  NodeWeights(std::vector<double> amounts, Meter& meter);

  [[nodiscard]] bool given() const { return decimals_ != nullptr; }
  // Whether no weight was rounded.
  [[nodiscard]] bool exact() const;
  // Whether rounding has changed a noticeable share of the weights by 1% or more.
  [[nodiscard]] bool coarse() const;
  // Both are empty unless weights are given.
  [[nodiscard]] std::span<const double> amounts() const;
  [[nodiscard]] std::span<const Weight> units() const;

  // These convert a sum of products of `degree` weights. ToUnits gives the most units that are at
  // most the amount: exactly if it is a whole number, and otherwise as doubles.
  [[nodiscard]] Amount ToAmount(Value units, int degree) const;
  [[nodiscard]] Value ToUnits(Amount amount, int degree) const;

  // So many percent of the total (`degree` 1) or of the pairs (2) of `weights` and of `others` that
  // weigh 1, rounded down to whole units. For a number of components (0) it is of the number of
  // nodes, and rounded up. So what meets the units meets the share.
  [[nodiscard]] Threshold PercentOfWhole(double percent, std::span<const double> weights,
                                         int64_t others, int degree, Meter& meter) const;

  // Weights must be given.
  [[nodiscard]] const Decimals& decimals() const { return *decimals_; }

 private:
  std::shared_ptr<const Decimals> decimals_;
};

}  // namespace k2ga
