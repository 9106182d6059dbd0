#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// What one operator has done, the reheats and crossovers that end its episodes included.
struct OperatorStatistics {
  std::string_view name;
  int64_t calls = 0;
  Work work = 0;
  int64_t improvements = 0;  // Of the leader.
  double gain = 0;           // The sum of their logarithmic ratios.
};

// The logarithm of the ratio. Values are negative where components are counted.
[[nodiscard]] inline double GainOf(Value before, Value after) {
  return std::abs(std::log((1.0 + std::abs(before)) / (1.0 + std::abs(after))));
}

// Adds `more` to the row of its name.
inline void Accumulate(const OperatorStatistics& more, std::vector<OperatorStatistics>& table) {
  auto row = std::ranges::find(table, more.name, &OperatorStatistics::name);
  if (row == table.end()) row = table.insert(row, {more.name});
  row->calls += more.calls;
  row->work += more.work;
  row->improvements += more.improvements;
  row->gain += more.gain;
}

}  // namespace k2ga
