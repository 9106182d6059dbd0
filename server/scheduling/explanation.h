#pragma once

#include "server/scheduling/solve.h"

// What a result says of its answer beside the impacts: its cuts, stand-ins and baseline.
namespace k2ga {

// How much of that a solve can afford. It follows from the time limit, and not from the clock.
struct Explaining {
  Explaining(const Instance& instance, Seconds allowed);

  bool baseline = false;
  Work stand_ins = 0;
  Seconds time{};  // To set aside for all of it.
};

// As FindStandIns, within `work`. Empty for an objective that is no exact count of components.
[[nodiscard]] std::vector<std::vector<NodeId>> StandInsOf(const Instance& instance,
                                                          const Solution& solution, size_t most,
                                                          Work work, Executor& executor);

// For a report whose solution is in its final order, and leaves `left`.
void Explain(const Instance& instance, const Components& left, const Explaining& effort,
             Meter& meter, Report& report);

}  // namespace k2ga
