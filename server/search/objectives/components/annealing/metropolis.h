#pragma once

#include <array>
#include <cmath>

#include "server/runtime/random.h"

namespace k2ga {

// The Metropolis rule, with a table look-up in place of a logarithm for each move.
class Metropolis {
 public:
  void SetTemperature(double temperature) { temperature_ = temperature; }

  // The largest rise in energy to accept this time. It is exponentially distributed.
  [[nodiscard]] double Tolerance(Random& random) const {
    // The distribution has no memory, so the rarest entry stands for "this much, and a new draw".
    double draw = 0;
    size_t index = random.Next() % kQuantiles;
    for (; index == 0; index = random.Next() % kQuantiles) draw += quantiles_[0];
    return temperature_ * (draw + quantiles_[index]);
  }

 private:
  static constexpr size_t kQuantiles = 1024;

  static const std::array<float, kQuantiles>& Quantiles() {
    static const std::array<float, kQuantiles> kTable = [] {
      std::array<float, kQuantiles> table{};
      for (size_t i = 0; i < kQuantiles; ++i) {
        table[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / kQuantiles));
      }
      return table;
    }();
    return kTable;
  }

  const float* quantiles_ = Quantiles().data();
  double temperature_ = 0;
};

}  // namespace k2ga
