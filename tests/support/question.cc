#include "tests/support/question.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "server/problem/expansion.h"

namespace k2ga::reference {

Posed Question::Pose() const {
  const bool supply = objective == Statistic::kSupplied;
  const NodeWeights units = weights.empty() ? NodeWeights() : NodeWeights(weights, FreeMeter());
  const Links all(network, FreeMeter());
  auto graph = std::make_unique<const Graph>(Expand(network, units.units(), links ? &all : nullptr,
                                                    supply ? &sources : nullptr, FreeMeter()));
  std::vector<double> amounts(graph->node_count(), Costs::kProtected);
  for (NodeId i = 0; i < choices(); ++i) amounts[first() + i] = costs.empty() ? 1 : costs[i];
  const Costs priced = target || budget == 0 ? Costs(amounts) : Costs(amounts, budget);
  const auto counted = std::make_shared<const ComponentObjective>(*graph, objective, units,
                                                                  network.node_count(), links);
  Problem problem{counted, priced, Budget{priced.ToBudget(budget)}};
  if (target) problem.goal = counted->TargetOf(*target);
  return {std::move(graph), counted, std::move(problem)};
}

Amount Question::Count(std::span<const NodeId> removed) const {
  const NodeId n = network.node_count();
  std::vector<bool> absent(n + network.edge_count());
  for (const NodeId each : removed) absent[each] = true;
  std::vector<NodeId> label(n);
  std::iota(label.begin(), label.end(), 0);
  const auto find = [&](NodeId node) {
    while (label[node] != node) node = label[node];
    return node;
  };
  NodeId link = n;
  for (NodeId node = 0; node < n; ++node) {
    for (const NodeId other : network.Neighbours(node)) {
      if (other > node && !absent[link++] && !absent[node] && !absent[other])
        label[find(other)] = find(node);
    }
  }
  std::map<NodeId, Amount> sizes;
  Amount pairs = 0;
  for (NodeId node = 0; node < n; ++node) {
    if (absent[node]) continue;
    const Amount weight = weights.empty() ? 1 : weights[node];
    pairs += sizes[find(node)] * weight;
    sizes[find(node)] += weight;
  }
  Amount largest = 0;
  Amount supplied = 0;
  for (const auto& part : sizes) {
    largest = std::max(largest, part.second);
    if (std::ranges::any_of(sources, [&](NodeId node) { return find(node) == part.first; }))
      supplied += part.second;
  }
  if (objective == Statistic::kComponents) return static_cast<Amount>(sizes.size());
  return objective == Statistic::kPairs      ? pairs
         : objective == Statistic::kSupplied ? supplied
                                             : largest;
}

std::optional<Amount> Question::Minimised(std::span<const NodeId> removed) const {
  double cost = 0;
  for (const NodeId each : removed) {
    const double own = costs.empty() ? 1 : costs.at(each - first());
    if (own == Costs::kProtected) return std::nullopt;
    cost += own;
  }
  if (!target && cost > budget) return std::nullopt;
  const int sign = objective == Statistic::kComponents ? -1 : 1;
  const Amount value = sign * Count(removed);
  if (!target) return value;
  // A target is met as the objective is shown.
  return static_cast<double>(value) <= static_cast<double>(sign * *target)
             ? std::optional<Amount>(cost)
             : std::nullopt;
}

std::optional<Amount> Question::BruteForce() const {
  std::optional<Amount> best;
  for (int mask = 0; mask < 1 << choices(); ++mask) {
    std::vector<NodeId> removed;
    for (NodeId i = 0; i < choices(); ++i) {
      if ((mask >> i & 1) != 0) removed.push_back(first() + i);
    }
    if (const std::optional<Amount> value = Minimised(removed); value && (!best || value < best))
      best = value;
  }
  return best;
}

Question RandomCase(const Form& form, NodeId most, Random& random) {
  const auto [objective, fewest, priced, links, weighing] = form;
  Question question{RandomGraph(most / 2, most, random), objective, links};
  while (links && most < 20 && question.choices() > most)
    question.network = RandomGraph(4, most, random);
  const NodeId n = question.network.node_count();
  for (NodeId i = 0; priced && i < question.choices(); ++i)
    question.costs.push_back(random.Chance(0.2) ? Costs::kProtected : random.Below(12) / 4.0);
  if (priced && random.Chance(0.3))
    std::ranges::replace_if(
        question.costs, [](double cost) { return cost >= 0; }, 1);
  for (NodeId node = 0; weighing != Weighing::kNone && node < n; ++node) {
    // Beside the heavy ones, a billion units cannot tell the others apart.
    const double heavy = weighing == Weighing::kRounded ? 3e9 + random.Below(3) : 40;
    question.weights.push_back(node == 0 || (n < 20 && node == 3)
                                   ? heavy
                                   : random.Below(8) / (weighing == Weighing::kWhole ? 4.0 : 1));
  }
  if (objective == Statistic::kSupplied)
    question.sources = RandomNodes(question.network, 1 + n / 6, random);
  question.budget = random.Below(question.choices() / 2 + 1);
  if (fewest) {
    std::vector<NodeId> some;
    for (NodeId i = 0; i < question.choices(); ++i) {
      if (random.Chance(0.4)) some.push_back(question.first() + i);
    }
    question.target = static_cast<double>(question.Count(some));
  }
  return question;
}

}  // namespace k2ga::reference
