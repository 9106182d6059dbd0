#include "server/search/objectives/directed/strong/regrowing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <queue>

#include "server/search/driver/curve.h"

namespace k2ga {
namespace {

double PerCost(double amount, NodeId node, const Costs& costs) {
  return amount / std::max(1e-9, static_cast<double>(costs.Of(node)));
}

// One round's part of what is left to do.
size_t PartOf(size_t left, int64_t rounds) {
  const auto parts = static_cast<size_t>(std::max<int64_t>(1, rounds));
  return (left + parts - 1) / parts;
}

// The arcs of each node to and from those that may still be on a cycle.
class Peeling {
 public:
  Peeling(const Digraph& arrows, Meter& meter) : arrows_(arrows), meter_(meter) {
    for (NodeId node = 0; node < arrows.node_count(); ++node) {
      meter.Spend(2);
      degrees_.push_back({static_cast<int32_t>(arrows.In(node).size()),
                          static_cast<int32_t>(arrows.Out(node).size())});
    }
  }

  // 0 once the node is gone. A link counts for more the fewer others its ends have to go by.
  [[nodiscard]] double Score(NodeId node, bool is_link) const {
    const double paths = static_cast<double>(degrees_[node][0]) * degrees_[node][1];
    if (!is_link || paths == 0) return paths;
    const auto [fewest, most] =
        std::minmax(degrees_[arrows_.In(node).front()][1], degrees_[arrows_.Out(node).back()][0]);
    return (2 - 1.0 / (1 + most)) / std::max(1, fewest);
  }

  void Remove(NodeId node) {
    degrees_[node] = {0, 0};
    for (queue_ = {node}; !queue_.empty();) {
      const NodeId gone = queue_.back();
      queue_.pop_back();
      for (const int side : {0, 1}) {
        const std::span<const NodeId> row = arrows_.Next(gone, side == 1);
        meter_.Spend(Digraph::VisitWork(row));
        for (const NodeId other : row) {
          if (degrees_[other][side] == 0 || --degrees_[other][side] > 0) continue;
          degrees_[other] = {0, 0};
          queue_.push_back(other);
        }
      }
    }
  }

 private:
  const Digraph& arrows_;
  Meter& meter_;
  std::vector<std::array<int32_t, 2>> degrees_;  // In and out.
  std::vector<NodeId> queue_;
};

}  // namespace

void RestoreWhatFits(const StrongObjective& objective, std::vector<NodeId>& nodes, Meter& meter) {
  const Digraph& arrows = objective.arrows();
  StrongParts parts(arrows, objective.units());
  parts.Reset(Flags(objective.graph(), nodes), meter);
  // Every arc leads down, or stays within a part. A removed node has NaN.
  std::vector<double> heights(arrows.node_count());
  for (NodeId node = 0; node < arrows.node_count(); ++node)
    heights[node] = parts.PartOf(node) == StrongParts::kRemoved ? std::nan("") : parts.PartOf(node);
  // A rounded weight may be less than another that has as many units.
  const Amount heaviest = objective.statistic() == Statistic::kLargestComponent
                              ? parts.Tally(Statistic::kLargestComponent) - objective.traits().doubt
                              : std::numeric_limits<Amount>::infinity();
  std::erase_if(nodes, [&](NodeId node) {
    meter.Spend(Digraph::VisitWork(arrows.In(node)) + Digraph::VisitWork(arrows.Out(node)));
    double above = parts.count();
    double below = -1;
    for (const NodeId other : arrows.In(node)) above = std::fmin(above, heights[other]);
    for (const NodeId other : arrows.Out(node)) below = std::fmax(below, heights[other]);
    const double between = std::midpoint(above, below);
    const bool is_link = node >= objective.units().real_nodes();
    const bool fits = is_link ? below <= above : below < between && between < above;
    if (!fits || (!is_link && objective.units()[node] > heaviest)) return false;
    heights[node] = between;
    return true;
  });
}

std::vector<NodeId> RemoveByPaths(const StrongObjective& objective, const Costs& costs, Cost budget,
                                  Meter& meter) {
  Peeling peeling(objective.arrows(), meter);
  const auto rate = [&](NodeId node) {
    return PerCost(peeling.Score(node, objective.traits().links), node, costs);
  };
  std::vector<std::pair<double, NodeId>> rated;
  for (const NodeId node : costs.Removable()) {
    meter.Spend(6);
    if (costs.Of(node) <= budget && rate(node) > 0) rated.emplace_back(rate(node), node);
  }
  std::priority_queue<std::pair<double, NodeId>> open(rated.begin(), rated.end());
  std::vector<NodeId> removed;
  while (!open.empty() && budget > 0) {
    meter.Spend(40);
    const auto [last, node] = open.top();
    open.pop();
    if (rate(node) == 0 || costs.Of(node) > budget) continue;
    if (rate(node) < last) {
      open.emplace(rate(node), node);
      continue;
    }
    peeling.Remove(removed.emplace_back(node));
    budget -= costs.Of(node);
  }
  return removed;
}

int64_t Regrowing::RoundsIn(Work work, Work passes) const {
  return 1 + work / (passes * objective_.arrows().pass());
}

size_t Regrowing::RankRemoved(std::span<NodeId> nodes, Value limit) {
  // A node that joins more than this shows is among the last to return in any case.
  constexpr Work kMostForEach = 2'000;
  parts_.Reset(Flags(objective_.graph(), nodes), meter_);
  const Statistic statistic = objective_.statistic();
  const Value value = objective_.ValueOf(parts_);
  size_t open = 0;
  std::vector<std::pair<double, NodeId>> rated;
  for (const NodeId node : nodes.subspan(held_)) {
    meter_.Spend(30);
    const StrongParts::Joint joint = parts_.Join(node, meter_, kMostForEach);
    const Amount effect = parts_.EffectOf(statistic, node, joint);
    // Of two that join as much, the one with more paths through it will soon join more.
    const auto paths = static_cast<double>(objective_.arrows().PathsThrough(node));
    const double joined =
        static_cast<double>(statistic == Statistic::kComponents ? effect : joint.pairs) +
        paths / (paths + 100);
    const bool fits = value + effect <= limit;
    open += fits ? 1 : 0;
    rated.emplace_back(fits ? -PerCost(joined, node, costs_) : -HUGE_VAL, node);
  }
  std::ranges::sort(rated);
  for (size_t i = 0; i < rated.size(); ++i) nodes[held_ + i] = rated[i].second;
  return open;
}

std::vector<NodeId> Regrowing::RankKept(std::span<const NodeId> nodes, Value cap) {
  // Once the best of a part has gone, the others may part less.
  constexpr double kForTheBest = 2;
  parts_.Reset(Flags(objective_.graph(), nodes), meter_);
  const bool by_size = objective_.statistic() == Statistic::kLargestComponent;
  std::vector<std::pair<double, NodeId>> rated;
  for (int32_t part = 0; part < parts_.count(); ++part) {
    const double weight = parts_.HeftOf(part).weight;
    if (by_size ? weight <= static_cast<double>(cap) : parts_.HeftOf(part).nodes < 2) continue;
    const auto first = std::ssize(rated);
    for (const NodeId node : parts_.Members(part)) {
      if (costs_.IsProtected(node)) continue;
      const double own = by_size ? objective_.units()[node] * objective_.units()[node] / 2 : 0;
      const double guess = own + parts_.Guess(node, objective_.graph().usual_weight(), meter_);
      rated.emplace_back(-PerCost(guess, node, costs_), node);
    }
    if (first < std::ssize(rated))
      std::min_element(rated.begin() + first, rated.end())->first *= kForTheBest;
  }
  std::ranges::sort(rated, [&](const auto& a, const auto& b) {
    meter_.Spend(1);
    return a < b;
  });
  std::vector<NodeId> ranking;
  for (const auto& [rate, node] : rated) ranking.push_back(node);
  return ranking;
}

void Regrowing::RestoreDownTo(Cost budget, std::vector<NodeId>& nodes, Work work) {
  for (int64_t rounds = RoundsIn(work, 4); costs_.Of(nodes) > budget; --rounds) {
    RankRemoved(nodes);
    size_t kept = nodes.size();
    for (Cost cost = costs_.Of(nodes); cost > budget;) cost -= costs_.Of(nodes[--kept]);
    nodes.resize(nodes.size() - PartOf(nodes.size() - kept, rounds));
  }
}

void Regrowing::Spend(Cost budget, std::vector<NodeId>& nodes, Work work) {
  for (int64_t rounds = RoundsIn(work, 12); costs_.Of(nodes) < budget && rounds > 0; --rounds) {
    std::vector<NodeId> ranking = RankKept(nodes, 0);
    costs_.KeepAffordable(ranking, budget - costs_.Of(nodes));
    if (ranking.empty()) return;
    ranking.resize(PartOf(ranking.size(), rounds));
    nodes.insert(nodes.end(), ranking.begin(), ranking.end());
  }
}

void Regrowing::RemoveDownTo(Value limit, std::vector<NodeId>& nodes, Work work) {
  for (int64_t rounds = RoundsIn(work, 20); objective_.Count(nodes, meter_) > limit; --rounds) {
    const size_t size = nodes.size();
    Extend(objective_.graph(), nodes, RankKept(nodes, limit));
    const std::vector<Amount> values = objective_.ValuesAlong(nodes, meter_);
    if (values.back() > limit) return;
    const auto enough = static_cast<size_t>(
        std::ranges::count_if(values, [&](Amount value) { return value > limit; }));
    nodes.resize(size + PartOf(enough - size, rounds));
  }
}

void Regrowing::RestoreWithin(Value limit, std::vector<NodeId>& nodes, Work work) {
  for (int64_t rounds = RoundsIn(work, 10); rounds > 0; --rounds) {
    const size_t open = RankRemoved(nodes, limit);
    if (open == 0) return;
    const std::vector<Amount> values = objective_.ValuesAlong(nodes, meter_);
    const size_t fewest = nodes.size() - PartOf(open, rounds);
    while (nodes.size() > fewest && values[nodes.size() - 1] <= limit) nodes.pop_back();
  }
}

void Regrowing::Sequence(std::vector<NodeId>& nodes, Work work) {
  size_t end = nodes.size();
  // The early rounds settle most, where the order matters least.
  for (int64_t rounds = RoundsIn(work, 4); end > held_ + 1; --rounds) {
    RankRemoved(std::span(nodes).first(end));
    end -= PartOf(end - held_, (rounds + 1) / 2);
  }
}

Removal Regrowing::Settle(std::vector<NodeId> nodes, const Constraint& constraint, Work work) {
  if (const std::optional<Value> limit = constraint.limit) {
    RemoveDownTo(*limit, nodes, work / 2);
    RestoreWithin(*limit, nodes, work / 2);
  } else {
    RestoreDownTo(constraint.budget, nodes, work);
    Spend(constraint.budget, nodes, work);
  }
  const Value tally = objective_.Count(nodes, meter_);
  const Value value = constraint.ValueOf(tally, costs_.Of(nodes));
  return {std::move(nodes), value, tally};
}

}  // namespace k2ga
