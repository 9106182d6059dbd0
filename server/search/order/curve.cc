#include "server/search/order/curve.h"

#include <absl/strings/str_format.h>

#include <limits>

namespace k2ga {

Curve CountCurve(const OrderProblem& problem, std::vector<NodeId>& order, Meter& meter) {
  Regrowth regrowth(problem.graph, order, meter);
  Curve curve{.largest = std::vector<Value>(order.size()),
              .pairs = std::vector<Value>(order.size()),
              .complete = regrowth.ValueOf(problem.objective) <= problem.goal.cap};
  size_t length = order.size();
  for (size_t position = order.size(); position-- > 0;) {
    curve.largest[position] = regrowth.ValueOf(Objective::kLargestComponent);
    curve.pairs[position] = regrowth.ValueOf(Objective::kPairs);
    regrowth.Restore(order[position], meter);
    if (regrowth.ValueOf(problem.objective) <= problem.goal.cap) length = position;
  }
  curve.initial = regrowth.ValueOf(problem.objective);
  order.resize(length);
  curve.largest.resize(length);
  curve.pairs.resize(length);

  Amount spent = 0;
  Amount area = 0;
  const auto narrow = [](Amount amount) {
    return static_cast<double>(std::min<Amount>(amount, std::numeric_limits<double>::max()));
  };
  for (size_t position = 0; position < length; ++position) {
    const Amount cost = problem.CostOf(order[position]);
    curve.spent.push_back(narrow(spent += cost));
    area += cost * static_cast<Amount>(curve.ValuesOf(problem.objective)[position]);
  }
  curve.area = narrow(area / static_cast<Amount>(problem.goal.whole));
  return curve;
}

std::string DescribeShortfall(const OrderProblem& problem, const Curve& curve) {
  const Value left = curve.FinalValueOf(problem.objective);
  return absl::StrFormat(
      "%s %d of %d (%.4g%%), and the goal allows at most %d; set until (--until) above that share",
      problem.objective == Objective::kPairs ? "the connected pairs are"
                                             : "the largest component has",
      left, problem.goal.whole,
      100 * static_cast<double>(left) / static_cast<double>(problem.goal.whole), problem.goal.cap);
}

}  // namespace k2ga
