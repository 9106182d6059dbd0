#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/served/grid.h"

namespace k2ga {

// The linear program of DC power flow on a whole grid, which minimises minus the demand served.
// Immutable. Every row is an equation whose right side is 0.
//
// The columns are each link's flow, and then each node's angle, each node's generation and what
// each node draws. The rows are each node's balance, and then for each link that its flow is the
// difference of its ends' angles over its reactance. Power is in multiples of `unit`.
struct DcProgram {
  static constexpr double kFree = 1e30;  // The solver's infinity.

  // Where a column stands in the first basis.
  enum class Start : uint8_t { kBasic, kLower, kUpper };

  DcProgram(const Grid& grid, Meter& meter);

  [[nodiscard]] int AngleOf(NodeId node) const { return links + node; }
  [[nodiscard]] int GenerationOf(NodeId node) const { return links + nodes + node; }
  [[nodiscard]] int DrawOf(NodeId node) const { return links + 2 * nodes + node; }
  [[nodiscard]] int LawOf(int32_t link) const { return nodes + link; }
  [[nodiscard]] int column_count() const { return links + 3 * nodes; }
  [[nodiscard]] int row_count() const { return nodes + links; }

  const int nodes;
  const int links;
  double unit = 1;  // In the grid's units: the mean demand of a node that has any.
  // The matrix, by columns.
  std::vector<int> first;
  std::vector<int> rows;
  std::vector<double> factors;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> costs;
  // For each row, whether it binds while its link works. That of a link without a reactance never
  // does.
  std::vector<bool> binds;
  // A basis in which all demand is drawn, and generators run at full or not at all, each for the
  // demand around it. The dual simplex then has only the overloads to mend.
  std::vector<Start> starts;
  std::vector<int> basic_rows;
};

// A solution as the solver gives it, with the bounds for which it was solved.
struct DcSolution {
  std::span<const double> values, lower, upper;  // For each column.
  std::span<const double> prices, row_upper;     // For each row.
};

// The demand that it serves, if it is feasible and its prices prove it optimal, both to within a
// ten-millionth of the total demand. Nothing that the solver says of it is trusted.
[[nodiscard]] std::optional<double> CheckedDemand(const DcProgram& program,
                                                  const DcSolution& solution, Meter& meter);

}  // namespace k2ga
