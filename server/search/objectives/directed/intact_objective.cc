#include "server/search/objectives/directed/intact_objective.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <queue>
#include <utility>

#include "server/graph/strong_components.h"
#include "server/search/objectives/components/component_objective.h"

namespace k2ga {
namespace {

// Clears the flags of the node and of all that it reaches, and lists those that were set.
void Break(const Digraph& arrows, NodeId node, std::span<uint8_t> intact,
           std::vector<NodeId>& broken, Meter& meter) {
  meter.Spend(5);
  broken.clear();
  const auto enters = [&](NodeId next) { return std::exchange(intact[next], 0) != 0; };
  if (enters(node)) broken.push_back(node);
  Flood(arrows, broken, enters, meter);
}

// What removing the node would break. The flags stay as they are.
Heft WouldBreak(const Digraph& arrows, const Weighing& weighing, NodeId node,
                std::span<uint8_t> intact, std::vector<NodeId>& broken, Meter& meter) {
  Break(arrows, node, intact, broken, meter);
  for (const NodeId each : broken) intact[each] = 1;
  return weighing.HeftOf(broken);
}

// For each node, no less than the intact weight that it reaches: the sum over all paths between
// strong components.
std::vector<double> MostBroken(const Digraph& arrows, const Weighing& weighing,
                               std::span<const uint8_t> intact, Meter& meter) {
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < arrows.node_count(); ++node) {
    if (intact[node] != 0) nodes.push_back(node);
  }
  std::vector<double> most(arrows.node_count());
  double seen = 0;  // All that a component reaches comes before it.
  const auto add = [&](std::span<const NodeId> members) {
    double sum = weighing.HeftOf(members).weight;
    seen += sum;
    for (const NodeId member : members) {
      for (const NodeId next : arrows.Out(member)) sum += most[next];
    }
    for (const NodeId member : members) most[member] = std::min(sum, seen);
  };
  StrongSearch(arrows).Run(
      nodes, [&](NodeId /*from*/, NodeId to) { return intact[to] != 0; }, add, meter);
  return most;
}

// For each node, about the intact weight that it reaches. Each node draws a time at the rate of its
// weight, and the earliest one that a node reaches comes at the rate of them all (Cohen, 1997).
std::vector<double> GuessBroken(const Digraph& arrows, const Weighing& weighing,
                                std::span<const uint8_t> intact, int draws, Random& random,
                                Meter& meter) {
  std::vector<double> sums(arrows.node_count());
  std::vector<std::pair<double, NodeId>> times;
  std::vector<NodeId> queue;
  for (int draw = 0; draw < draws; ++draw) {
    times.clear();
    for (NodeId node = 0; node < weighing.real_nodes(); ++node) {
      meter.Spend(25);
      if (intact[node] != 0 && weighing[node] > 0)
        times.emplace_back(-std::log(1 - random.Unit()) / weighing[node], node);
    }
    std::ranges::sort(times);
    std::vector<uint8_t> open(intact.begin(), intact.end());
    const auto enters = [&](NodeId node) { return std::exchange(open[node], 0) != 0; };
    for (const auto& [time, node] : times) {
      if (!enters(node)) continue;
      Flood(arrows, queue = {node}, enters, meter, /*backward=*/true);
      for (const NodeId each : queue) sums[each] += time;
    }
  }
  for (double& sum : sums) sum = sum > 0 ? draws / sum : 0;
  return sums;
}

// For each removed node, what no other one reaches. A node passes on the first that reaches it, and
// then once more that there are several, so this takes two passes at most.
absl::flat_hash_map<NodeId, Heft> BrokenByOneAlone(const Digraph& arrows, const Weighing& weighing,
                                                   std::span<const NodeId> removed, Meter& meter) {
  constexpr NodeId kSeveral = -2;
  std::vector<NodeId> breaker(arrows.node_count(), kNoNode);
  std::vector<NodeId> queue;
  for (const NodeId start : removed) {
    const auto enters = [&](NodeId node) {
      if (breaker[node] == start || breaker[node] == kSeveral) return false;
      breaker[node] = breaker[node] == kNoNode ? start : kSeveral;
      return true;
    };
    if (enters(start)) Flood(arrows, queue = {start}, enters, meter);
  }
  absl::flat_hash_map<NodeId, Heft> alone;
  for (NodeId node = 0; node < arrows.node_count(); ++node) {
    meter.Spend(2);
    if (breaker[node] >= 0) alone[breaker[node]] += weighing.HeftOf(node);
  }
  return alone;
}

class IntactEffects final : public DirectedEffects {
 public:
  IntactEffects(const IntactObjective& objective, const Weighing& weighing, bool own)
      : DirectedEffects(objective, weighing, own), arrows_(objective.arrows()) {}

  [[nodiscard]] std::vector<double> Guesses(Work work, Trial& trial) override {
    constexpr double kLeast = 1e-3;  // What is broken now may be worth breaking alone.
    Freshen(trial.meter());
    const auto draws = static_cast<int>(std::clamp<Work>(work / (4 * arrows_.pass()), 3, 30));
    std::vector<double> guesses =
        GuessBroken(arrows_, weighing(), intact_, draws, trial.random(), trial.meter());
    for (double& guess : guesses) guess += kLeast;
    return guesses;
  }

  // Together, nodes break no more than they do one by one. The highest ceilings are made exact.
  [[nodiscard]] std::vector<double> FindCeilings(Value /*value*/, Trial& trial) override {
    constexpr Work kPasses = 50;
    Meter& meter = trial.meter();
    Freshen(meter);
    std::vector<double> ceilings = MostBroken(arrows_, weighing(), intact_, meter);
    std::vector<std::pair<double, NodeId>> ranked;
    for (NodeId node = 0; node < std::ssize(ceilings); ++node)
      ranked.emplace_back(ceilings[node], node);
    std::priority_queue<std::pair<double, NodeId>> highest(ranked.begin(), ranked.end());
    const Work end = meter.spent() + kPasses * arrows_.pass();
    for (; !highest.empty() && meter.spent() < end; highest.pop()) {
      meter.Spend(20);
      const NodeId node = highest.top().second;
      ceilings[node] = WouldBreak(arrows_, weighing(), node, intact_, broken_, meter).weight;
    }
    return ceilings;
  }

 private:
  void Recount(Meter& meter) override {
    gone_.clear();
    for (NodeId node = 0; node < arrows_.node_count(); ++node) {
      if (IsRemoved(node)) gone_.push_back(node);
    }
    alone_.reset();
    intact_ = Intact(arrows_, gone_, meter);
  }

  Harm Weigh(NodeId node, Meter& meter) override {
    Heft lost;
    if (IsRemoved(node)) {
      if (!alone_) alone_ = BrokenByOneAlone(arrows_, weighing(), gone_, meter);
      meter.Spend(10);
      lost = (*alone_)[node];
    } else {
      lost = WouldBreak(arrows_, weighing(), node, intact_, broken_, meter);
    }
    return {lost.weight, std::max(0, lost.nodes - weighing().HeftOf(node).nodes)};
  }

  const Digraph& arrows_;
  std::vector<NodeId> gone_;
  std::vector<uint8_t> intact_;
  std::vector<NodeId> broken_;
  std::optional<absl::flat_hash_map<NodeId, Heft>> alone_;  // Counted when it is first needed.
};

// Takes the node that breaks most for its cost, again and again. What a node breaks only falls as
// others go, so it is counted only when its last figure, at first its guess, is the highest.
std::vector<NodeId> BreakGreedily(const IntactObjective& objective, const Costs& costs, Cost budget,
                                  Work work, Meter& meter) {
  constexpr int kDraws = 3;
  constexpr double kDoubt = 2;  // Of a guess from so few draws.
  const Digraph& arrows = objective.arrows();
  std::vector<uint8_t> intact(arrows.node_count(), 1);
  Random random(0);
  const auto rate = [&](double weight, NodeId node) {
    return weight / std::max(1e-9, static_cast<double>(costs.Of(node)));
  };
  std::priority_queue<std::pair<double, NodeId>> open;
  const std::vector<double> guesses =
      GuessBroken(arrows, objective.units(), intact, kDraws, random, meter);
  for (const NodeId node : costs.Removable())
    open.emplace(rate(kDoubt * guesses[node], node), node);
  std::vector<NodeId> removed;
  std::vector<NodeId> broken;
  for (const Work end = meter.spent() + work; !open.empty() && budget > 0;) {
    const NodeId node = open.top().second;
    open.pop();
    meter.Spend(30);
    if (costs.Of(node) > budget) continue;
    const double now =
        rate(WouldBreak(arrows, objective.units(), node, intact, broken, meter).weight, node);
    if (now == 0) continue;
    if (!open.empty() && now < open.top().first && meter.spent() < end) {
      open.emplace(now, node);
      continue;
    }
    for (const NodeId each : broken) intact[each] = 0;
    budget -= costs.Of(removed.emplace_back(node));
  }
  return removed;
}

Objective::Traits IntactTraits(const Graph& graph, const NodeWeights& weights, NodeId real_nodes,
                               bool links) {
  Objective::Traits traits =
      TraitsOfStatistic(graph, Statistic::kLargestComponent, weights, real_nodes, links);
  traits.subject = "what is intact is";
  return traits;
}

}  // namespace

std::vector<uint8_t> Intact(const Digraph& arrows, std::span<const NodeId> removed, Meter& meter) {
  std::vector<uint8_t> flags = Reached(arrows, removed, {}, meter);
  for (uint8_t& flag : flags) flag ^= 1;
  return flags;
}

IntactObjective::IntactObjective(const Graph& graph, std::shared_ptr<const Digraph> arrows,
                                 const NodeWeights& weights, NodeId real_nodes, bool links)
    : DirectedObjective(graph, IntactTraits(graph, weights, real_nodes, links), weights,
                        std::move(arrows), UnitsOf(graph, real_nodes)) {}

Value IntactObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  return static_cast<Value>(units().OfFlagged(Intact(arrows(), removed, meter)));
}

Figure IntactObjective::ExactFigure(std::span<const NodeId> removed, Meter& meter) const {
  return WeighFlagged(weights(), units().real_nodes(), Intact(arrows(), removed, meter), meter);
}

Curve IntactObjective::Along(std::span<const NodeId> order, const Weighing& weighing,
                             Meter& meter) const {
  std::vector<uint8_t> intact(arrows().node_count(), 1);
  std::vector<NodeId> broken;
  Curve curve;
  for (const NodeId node : order) {
    Break(arrows(), node, intact, broken, meter);
    curve.figures.push_back(weighing.HeftOf(broken).weight);
  }
  // Summed from the end, so that a small rest is not the difference of large numbers.
  curve.figures.push_back(weighing.OfFlagged(intact));
  for (size_t i = order.size(); i-- > 0;) curve.figures[i] += curve.figures[i + 1];
  return curve;
}

// A pass in each direction drops the nodes that break nothing beyond what those before them do.
void IntactObjective::RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const {
  std::vector<NodeId> broken;
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<uint8_t> intact(arrows().node_count(), 1);
    std::erase_if(nodes, [&](NodeId node) {
      Break(arrows(), node, intact, broken, meter);
      if (units().HeftOf(broken).weight > 0) return false;
      for (const NodeId each : broken) intact[each] = 1;
      return true;
    });
    std::ranges::reverse(nodes);
  }
}

std::unique_ptr<Effects> IntactObjective::EffectsIn(const Weighing& weighing, bool own) const {
  return std::make_unique<IntactEffects>(*this, weighing, own);
}

Tactics IntactObjective::TacticsFor(Driver& driver, const Aim& aim, Work episode) const {
  const Costs& costs = driver.problem().costs;
  return {.first = [&, episode](Meter& meter) {
    return BreakGreedily(*this, costs, aim.budget, episode, meter);
  }};
}

}  // namespace k2ga
