#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "server/problem/costs.h"
#include "server/problem/estimate.h"
#include "server/problem/weights.h"

namespace k2ga {

class Objective;

// The goals: what may be asked of any objective.

// The best value that this much can buy. At most the total cost.
struct Budget {
  Cost most = 0;
};

// The least cost that brings the objective to `figure`, or better.
struct Target {
  Amount figure = 0;
  Value value = 0;  // The same in the search's units, rounded so that it is no easier to reach.
};

// The order of removal with the least area under the objective's curve.
struct Order {
  Amount whole = 1;  // The curve is of shares of this...
  Target end;        // ...and stops with the first removal that reaches this.

  // One that ends below the share `until` of the whole, or at zero.
  [[nodiscard]] static Order Until(double until, Amount whole, const Objective& objective);
};

// What is counted, what removing each node costs, and what is asked.
struct Problem {
  std::shared_ptr<const Objective> objective;
  Costs costs{0};
  std::variant<Budget, Target, Order> goal;

  // Each is null for the other goals.
  [[nodiscard]] const Budget* budget() const { return std::get_if<Budget>(&goal); }
  [[nodiscard]] const Target* target() const { return std::get_if<Target>(&goal); }
  [[nodiscard]] const Order* order() const { return std::get_if<Order>(&goal); }
};

// What an order leaves. Each list has the state before the first removal, and then after each.
struct Curve {
  std::vector<Value> values;    // The objective in the search's units...
  std::vector<Amount> figures;  // ...and in the caller's numbers.
  std::vector<double> spent;    // The cost so far, in the caller's numbers.
  // In units too, and only where the objective follows from the components.
  std::vector<Value> largest;
  std::vector<Value> pairs;
  // Where the figures are means over so many samples: their standard errors.
  std::vector<double> errors;
  int64_t samples = 0;
  // The sum over the removals of their cost times the objective's share after them.
  double area = 0;
  double area_error = 0;  // The same sum of the errors, which bounds its standard error.
  bool complete = false;  // Whether it gets as far as the goal asks.
};

// Nodes to remove, with their objective and cost.
struct Solution {
  std::vector<NodeId> nodes;
  // In the search's units.
  Value value = 0;
  Cost cost = 0;
  // In the caller's numbers. `score` is the one that the goal judges by: the figure under a budget,
  // the amount for a target, and the area for an order.
  Amount figure = 0;
  double amount = 0;
  Amount score = 0;
  // Where weights are rounded: all the figure's digits, of which an Amount may have too few.
  std::string digits;
  std::optional<Curve> curve;        // Of an order.
  std::optional<Estimate> estimate;  // Of the figure, if it is a mean over samples.
};

}  // namespace k2ga
