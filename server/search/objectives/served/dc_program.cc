#include "server/search/objectives/served/dc_program.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

double UsualReactance(std::span<const double> reactances) {
  std::vector<double> sizes;
  for (const double reactance : reactances) {
    if (std::abs(reactance) > 0) sizes.push_back(std::abs(reactance));
  }
  if (sizes.empty()) return 1;
  const auto median = sizes.begin() + std::ssize(sizes) / 2;
  std::ranges::nth_element(sizes, median);
  return *median;
}

void AddColumns(const Grid& grid, DcProgram& program) {
  const std::span<const double> reactances = grid.terms().reactances;
  const std::span<const Edge> links = grid.wiring().links;
  const double usual = UsualReactance(reactances);
  const auto begin = [&](double lower, double upper, double cost) {
    program.first.push_back(static_cast<int>(program.rows.size()));
    program.lower.push_back(lower);
    program.upper.push_back(upper);
    program.costs.push_back(cost);
  };
  const auto add = [&](int row, double factor) {
    program.rows.push_back(row);
    program.factors.push_back(factor);
  };
  for (int32_t link = 0; link < program.links; ++link) {
    // Where reactances are negative, more than the total demand may flow around a loop.
    const auto most = static_cast<double>(std::min<Amount>(
        grid.terms().capacities[link] / grid.unit() / program.unit, DcProgram::kFree));
    begin(-most, most, 0);
    add(links[link].source, -1);
    add(links[link].target, 1);
    if (std::abs(reactances[link]) > 0) add(program.LawOf(link), 1);
  }
  for (NodeId node = 0; node < program.nodes; ++node) {
    begin(-DcProgram::kFree, DcProgram::kFree, 0);
    for (const int32_t link : grid.LinksAt(node)) {
      if (std::isnan(reactances[link])) continue;
      const double susceptance = reactances[link] == 0 ? 1 : usual / reactances[link];
      add(program.LawOf(link), links[link].source == node ? -susceptance : susceptance);
    }
  }
  for (NodeId node = 0; node < program.nodes; ++node) {
    begin(0, static_cast<double>(grid.SupplyOf(node)) / program.unit, 0);
    add(node, 1);
  }
  for (NodeId node = 0; node < program.nodes; ++node) {
    begin(0, static_cast<double>(grid.DemandOf(node)) / program.unit, -1);
    add(node, -1);
  }
  program.first.push_back(static_cast<int>(program.rows.size()));
}

// Walks one island depth first, so that nodes that follow each other are mostly near. Its first
// node's angle is the reference.
void StartIsland(NodeId root, const Grid& grid, std::vector<bool>& seen, DcProgram& program) {
  program.lower[program.AngleOf(root)] = program.upper[program.AngleOf(root)] = 0;
  program.starts[program.AngleOf(root)] = DcProgram::Start::kLower;
  program.basic_rows.push_back(root);
  double owed = 0;
  for (std::vector<NodeId> stack{root}; !stack.empty();) {
    const NodeId node = stack.back();
    stack.pop_back();
    if (seen[node]) continue;
    seen[node] = true;
    const double supply = program.upper[program.GenerationOf(node)];
    owed += program.upper[program.DrawOf(node)];
    const bool runs = 2 * owed > supply;
    if (runs) owed -= supply;
    program.starts[program.GenerationOf(node)] =
        runs ? DcProgram::Start::kUpper : DcProgram::Start::kLower;
    program.starts[program.DrawOf(node)] = DcProgram::Start::kUpper;
    for (const int32_t link : grid.LinksAt(node)) {
      const auto [source, target] = grid.wiring().links[link];
      if (program.binds[program.LawOf(link)]) stack.push_back(source ^ target ^ node);
    }
  }
}

}  // namespace

DcProgram::DcProgram(const Grid& grid, Meter& meter)
    : nodes(grid.node_count()),
      links(grid.wiring().size()),
      binds(row_count(), true),
      starts(column_count(), Start::kBasic) {
  meter.Spend(8 * grid.pass());
  int drawing = 0;
  for (NodeId node = 0; node < nodes; ++node) drawing += grid.DemandOf(node) > 0 ? 1 : 0;
  if (drawing > 0) unit = static_cast<double>(grid.network().demand) / drawing;
  AddColumns(grid, *this);
  for (int32_t link = 0; link < links; ++link) {
    if (!std::isnan(grid.terms().reactances[link])) continue;
    binds[LawOf(link)] = false;
    basic_rows.push_back(LawOf(link));
    starts[link] = Start::kLower;
  }
  std::vector<bool> seen(nodes);
  for (NodeId node = 0; node < nodes; ++node) {
    if (!seen[node]) StartIsland(node, grid, seen, *this);
  }
}

std::optional<double> CheckedDemand(const DcProgram& program, const DcSolution& solution,
                                    Meter& meter) {
  constexpr double kTolerance = 1e-7;
  meter.Spend(2 * std::ssize(program.rows));
  std::vector<double> sums(program.row_count());
  double served = 0;
  double demand = 0;
  double error = 0;  // Of all kinds together, as power.
  for (int column = 0; column < program.column_count(); ++column) {
    const double value = solution.values[column];
    double slope = program.costs[column];
    for (int at = program.first[column]; at < program.first[column + 1]; ++at) {
      const int row = program.rows[at];
      sums[row] += program.factors[at] * value;
      if (solution.row_upper[row] == 0) slope -= program.factors[at] * solution.prices[row];
    }
    error += std::max({0.0, value - solution.upper[column], solution.lower[column] - value});
    // What moving to the better bound would gain. Without one, a move as large as the value.
    const double room = std::abs((slope > 0 ? solution.lower : solution.upper)[column] - value);
    error += std::abs(slope) * (room < DcProgram::kFree / 2 ? std::min<double>(room, program.nodes)
                                                            : 1 + std::abs(value));
    served -= program.costs[column] * value;
    demand -= program.costs[column] * program.upper[column];
  }
  for (int row = 0; row < program.row_count(); ++row) {
    if (solution.row_upper[row] == 0)
      error += std::abs(sums[row]) * std::max(1.0, std::abs(solution.prices[row]));
  }
  if (!(error <= kTolerance * std::max(1.0, demand))) return std::nullopt;
  return std::clamp(served, 0.0, demand);
}

}  // namespace k2ga
