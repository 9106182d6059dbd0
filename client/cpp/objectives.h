#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "k2ga/v1/solve.pb.h"

namespace k2ga {

// All that a client has to know about an objective.
struct ObjectiveTraits {
  const char* title;  // For people.
  bool maximised;
};

[[nodiscard]] constexpr ObjectiveTraits TraitsOf(v1::Objective objective) {
  switch (objective) {
    case v1::OBJECTIVE_UNSPECIFIED:
    case v1::OBJECTIVE_PAIRS:
      return {"connected pairs", false};
    case v1::OBJECTIVE_LARGEST_COMPONENT:
      return {"largest component", false};
    case v1::OBJECTIVE_COMPONENTS:
      return {"components", true};
    case v1::OBJECTIVE_SUPPLIED:
      return {"supplied", false};
    case v1::OBJECTIVE_PAIRS_WITHIN:
      return {"pairs within the distance", false};
    case v1::OBJECTIVE_OUTBREAK:
      return {"mean outbreak", false};
    case v1::OBJECTIVE_SERVED:
      return {"demand served", false};
    case v1::OBJECTIVE_INTACT:
      return {"intact", false};
    case v1::Objective_INT_MIN_SENTINEL_DO_NOT_USE_:
    case v1::Objective_INT_MAX_SENTINEL_DO_NOT_USE_:
      break;
  }
  // A newer server may name one that this client has never heard of.
  return {"objective", false};
}

[[nodiscard]] inline bool HasChances(const v1::SolveRequest& request) {
  return request.has_probability() || !request.edge_probabilities().empty();
}

// A figure from its int64 field and, with weights or chances, its double one. A whole number is
// exact in the first where it has too many digits for the second.
[[nodiscard]] inline long double FigureOf(int64_t whole, std::optional<double> weighted) {
  if (!weighted || static_cast<double>(whole) == *weighted) return static_cast<long double>(whole);
  return *weighted;
}

[[nodiscard]] inline long double ObjectiveOf(const v1::Solution& solution) {
  return FigureOf(solution.objective(), solution.has_weighted_objective()
                                            ? std::optional(solution.weighted_objective())
                                            : std::nullopt);
}

// What a solution's bound is a bound on.
[[nodiscard]] inline long double BoundedFigureOf(const v1::Solution& solution) {
  return solution.bounds_cost() ? solution.cost() : ObjectiveOf(solution);
}

// The most by which the solution can be worse than the best, as a share of the larger of the two.
[[nodiscard]] inline double GapOf(const v1::Solution& solution) {
  const auto figure = static_cast<double>(BoundedFigureOf(solution));
  if (figure == solution.bound()) return 0;
  return std::abs(figure - solution.bound()) / std::max(figure, solution.bound());
}

}  // namespace k2ga
