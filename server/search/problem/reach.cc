#include "server/search/problem/reach.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "server/search/problem/counting/census.h"
#include "server/search/problem/subproblem.h"

namespace k2ga {
namespace {

std::string Spelled(Amount amount) {
  if (amount < 1e19 && amount == std::floor(amount)) return absl::StrFormat("%.0f", amount);
  return absl::StrFormat("%.15g", amount);
}

// What the caller has protected, as words for a message.
const char* Protection(const Graph& graph, const Problem& problem) {
  const NodeId end = graph.node_count() - (problem.objective == Objective::kSupplied ? 1 : 0);
  // Links come last.
  for (NodeId node = problem.links ? problem.real_nodes : 0; node < end; ++node) {
    if (problem.costs.IsProtected(node))
      return problem.links ? " with these protected links" : " with these protected nodes";
  }
  return "";
}

}  // namespace

Components LeftWithoutAll(const Graph& graph, const Problem& problem, Meter& meter) {
  return FindComponents(graph, Subproblem{graph, problem.costs}.RemovableNodes(), meter);
}

Value BestPossible(const Graph& graph, const Problem& problem, Meter& meter) {
  const Costs& costs = problem.costs;
  const Value left = ObjectiveOf(problem.objective, graph, LeftWithoutAll(graph, problem, meter));
  if (problem.objective == Objective::kComponents) {
    // Any other component needs a node that has no protected neighbour.
    return left +
           std::ranges::count_if(Subproblem{graph, costs}.RemovableNodes(), [&](NodeId node) {
             meter.Spend(1 + graph.Degree(node));
             return std::ranges::none_of(graph.Neighbours(node),
                                         [&](NodeId other) { return costs.IsProtected(other); });
           });
  }
  const bool a_node_stays = problem.objective == Objective::kLargestComponent && !problem.target &&
                            !graph.weighted() && problem.weights.exact() &&
                            problem.budget < costs.total() && costs.CanProve(0);
  return a_node_stays ? std::max<Value>(left, 1) : left;
}

Amount FigureOfBestPossible(const Graph& graph, const Problem& problem, Value units, Meter& meter) {
  const NodeWeights& weights = problem.weights;
  if (weights.exact()) return weights.ToAmount(units, DegreeOf(problem.objective));
  const Components left = LeftWithoutAll(graph, problem, meter);
  return CountFigure(problem.objective, weights, problem.real_nodes, left, meter).amount;
}

absl::Status OutOfReach(const Graph& graph, const Problem& problem, Verdict verdict, Amount best) {
  return absl::FailedPreconditionError(absl::StrCat(
      "the target ", Spelled(problem.target.value_or(0)), " is out of reach",
      Protection(graph, problem),
      verdict == Verdict::kCertain ? ": no removal does better than "
                                   : " so far: the best found before the search ended is ",
      Spelled(best)));
}

}  // namespace k2ga
