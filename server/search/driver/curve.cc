#include "server/search/driver/curve.h"

#include <absl/strings/str_format.h>

#include <bit>
#include <cmath>
#include <limits>

namespace k2ga {

Order Order::Until(double until, Amount whole, const Objective& objective) {
  if (whole <= 0) whole = 1;
  // A tenth of 30 must not come out above 3.
  const Amount below = whole * until * (1 - 1e-15L);
  const bool counts_nodes = !objective.weights().given() && objective.traits().unit == 1;
  return {whole, objective.TargetOf(counts_nodes ? std::floor(below) : below)};
}

Curve CountCurve(const Problem& problem, std::vector<NodeId>& order, Meter& meter) {
  const Objective& objective = *problem.objective;
  const Target& end = std::get<Order>(problem.goal).end;
  Curve curve = objective.Trace(order, end.value, meter);
  const Amount unit = objective.FigureOf(1);
  for (size_t i = curve.figures.size(); i < curve.values.size(); ++i)
    curve.figures.push_back(unit * static_cast<Amount>(curve.values[i]));
  size_t length = 0;
  for (;; ++length) {
    curve.complete = objective.Meets(curve.values[length], curve.figures[length], end);
    if (curve.complete || length + 1 == curve.values.size()) break;
  }
  order.resize(length);
  const auto cut = [&](auto&... lists) { (lists.resize(std::min(lists.size(), length + 1)), ...); };
  cut(curve.figures, curve.errors, curve.values, curve.largest, curve.pairs);
  MeasureArea(problem, order, curve);
  return curve;
}

void MeasureArea(const Problem& problem, std::span<const NodeId> order, Curve& curve) {
  const auto narrow = [](Amount amount) {
    return static_cast<double>(std::min<Amount>(amount, std::numeric_limits<double>::max()));
  };
  Amount spent = 0;
  Amount area = 0;
  Amount error = 0;
  curve.spent = {0};
  for (size_t i = 0; i < order.size(); ++i) {
    const Amount cost = problem.costs.AmountOfNode(order[i]);
    curve.spent.push_back(narrow(spent += cost));
    area += cost * curve.figures[i + 1];
    if (!curve.errors.empty()) error += cost * curve.errors[i + 1];
  }
  const Amount whole = std::get<Order>(problem.goal).whole;
  curve.area = narrow(area / whole);
  curve.area_error = narrow(error / whole);
}

std::shared_ptr<const Curve> OfferOrder(const Problem& problem, std::span<const NodeId> everything,
                                        std::vector<NodeId>& order, Trial& trial) {
  const auto curve = std::make_shared<Curve>(CountCurve(problem, order, trial.meter()));
  if (!curve->complete) {
    Extend(problem.objective->graph(), order, everything);
    *curve = CountCurve(problem, order, trial.meter());
  }
  // The bits of doubles that are not negative rise with them.
  trial.Offer({order, std::bit_cast<Value>(curve->area), curve->values.back(), curve});
  return curve;
}

std::string DescribeShortfall(const Problem& problem, const Curve& curve) {
  const auto& [whole, end] = std::get<Order>(problem.goal);
  return absl::StrFormat(
      "%s %.15g of %.15g (%.4g%%), and the goal allows at most %.14g; set until (--until) above "
      "that share",
      problem.objective->traits().subject, curve.figures.back(), whole,
      100 * curve.figures.back() / whole, end.figure);
}

void Extend(const Graph& graph, std::vector<NodeId>& order, std::span<const NodeId> rest) {
  const std::vector<uint8_t> taken = Flags(graph, order);
  std::ranges::copy_if(rest, std::back_inserter(order),
                       [&](NodeId node) { return taken[node] == 0; });
}

}  // namespace k2ga
