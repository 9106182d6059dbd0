#pragma once

#include <span>

#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/components/construction/growing_components.h"

namespace k2ga {

// A problem whose goal is an Order of a statistic of the components. The super-source outweighs
// all else, so supply is the weight of the largest component, less its own.
struct OrderProblem {
  const ComponentObjective& objective;
  const Problem& problem;

  const Graph& graph = objective.graph();
  const Costs& costs = problem.costs;
  Value cap = std::get<Order>(problem.goal).end.value;  // The curve ends at this value.
  bool counts_pairs = objective.traits().degree == 2;
  Weight super_source = objective.measure().super_source();
};

// What is left while removed nodes return.
class Regrowth {
 public:
  Regrowth(const ComponentObjective& objective, std::span<const NodeId> removed, Meter& meter)
      : objective_(objective),
        parts_(objective.graph(), Measure(), FindComponents(objective.graph(), removed, meter)),
        largest_(parts_.Largest()),
        pairs_(parts_.Tally()) {}

  void Restore(NodeId node, Meter& meter) {
    pairs_ += parts_.Consider(node, meter).rise;
    largest_ = std::max<Value>(largest_, parts_.Restore(node));
  }

  [[nodiscard]] Value value() const {
    return objective_.traits().degree == 2 ? pairs_
                                           : largest_ - objective_.measure().super_source();
  }
  [[nodiscard]] Value largest() const { return largest_; }
  [[nodiscard]] Value pairs() const { return pairs_; }
  [[nodiscard]] GrowingComponents& parts() { return parts_; }

 private:
  const ComponentObjective& objective_;
  GrowingComponents parts_;
  Value largest_;
  Value pairs_;
};

}  // namespace k2ga
