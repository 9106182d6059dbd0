#include "server/search/objectives/directed/reach_objective.h"

#include <algorithm>

#include "server/graph/dominators.h"
#include "server/graph/peeling.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/directed/reach_network.h"
#include "server/search/objectives/priced_cuts/cut_branching.h"
#include "server/search/objectives/priced_cuts/cut_tactics.h"

namespace k2ga {
namespace {

// What is reached, while removed nodes return.
class Spreading {
 public:
  Spreading(const ReachObjective& objective, std::vector<uint8_t> removed, Meter& meter)
      : arrows_(objective.arrows()),
        is_source_(Flags(objective.graph(), objective.sources())),
        removed_(std::move(removed)),
        reached_(Reached(arrows_, objective.sources(), removed_, meter)) {}

  [[nodiscard]] std::span<const uint8_t> reached() const { return reached_; }

  // Whether a removed node would be reached.
  [[nodiscard]] bool Borders(NodeId node) const {
    const auto is_reached = [&](NodeId other) { return reached_[other] != 0; };
    return is_source_[node] != 0 || std::ranges::any_of(arrows_.In(node), is_reached);
  }

  // Puts the node back, and gives the nodes that are reached only now.
  std::span<const NodeId> Restore(NodeId node, Meter& meter) {
    meter.Spend(Digraph::VisitWork(arrows_.In(node)));
    removed_[node] = 0;
    fresh_.clear();
    const auto enters = [&](NodeId next) {
      return removed_[next] == 0 && std::exchange(reached_[next], 1) == 0;
    };
    if (Borders(node) && enters(node)) fresh_.push_back(node);
    Flood(arrows_, fresh_, enters, meter);
    return fresh_;
  }

  // Takes the last Restore back.
  void Undo(NodeId node) {
    removed_[node] = 1;
    for (const NodeId each : fresh_) reached_[each] = 0;
  }

 private:
  const Digraph& arrows_;
  const std::vector<uint8_t> is_source_;
  std::vector<uint8_t> removed_;
  std::vector<uint8_t> reached_;
  std::vector<NodeId> fresh_;
};

// A kept node is worth its subtree of the dominator tree, so one pass gives them all.
class ReachEffects final : public DirectedEffects {
 public:
  ReachEffects(const ReachObjective& objective, const Weighing& weighing, bool own)
      : DirectedEffects(objective, weighing, own),
        objective_(objective),
        tree_(objective.arrows().node_count()) {}

  [[nodiscard]] std::vector<double> Guesses(Work /*work*/, Trial& trial) override {
    return Worths(trial.meter());
  }

  [[nodiscard]] std::vector<double> Worths(Meter& meter) {
    // Of nodes that cut off as much, those with many arcs are likelier to do more with others.
    constexpr double kForEachArc = 1e-3;
    Freshen(meter);
    const Digraph& arrows = objective_.arrows();
    std::vector<double> guesses(arrows.node_count());
    for (NodeId node = 0; node < arrows.node_count(); ++node) {
      guesses[node] = Subtree(node, meter).weight +
                      kForEachArc * static_cast<double>(1 + arrows.Out(node).size());
    }
    return guesses;
  }

 private:
  void Recount(Meter& /*meter*/) override {
    sums_.clear();
    spreading_.reset();
  }

  Heft Subtree(NodeId node, Meter& meter) {
    meter.Spend(3);
    if (sums_.empty()) {
      std::vector<NodeId> roots(objective_.sources().begin(), objective_.sources().end());
      std::erase_if(roots, [&](NodeId source) { return IsRemoved(source); });
      const auto successors = [&](NodeId from, const auto& visit) {
        for (const NodeId next : objective_.arrows().Out(from)) {
          if (!IsRemoved(next)) visit(next);
        }
      };
      tree_.Run(roots, successors, meter);
      tree_.SumSubtrees([&](NodeId each) { return weighing().HeftOf(each); }, sums_);
    }
    return tree_.PlaceOf(node) == 0 ? Heft() : sums_[tree_.PlaceOf(node)];
  }

  Harm Weigh(NodeId node, Meter& meter) override {
    if (!IsRemoved(node)) {
      const Heft lost = Subtree(node, meter);
      return {lost.weight, std::max(0, lost.nodes - weighing().HeftOf(node).nodes)};
    }
    if (!spreading_)
      spreading_.emplace(objective_, std::vector(removed().begin(), removed().end()), meter);
    const Heft gained = weighing().HeftOf(spreading_->Restore(node, meter));
    spreading_->Undo(node);
    return {gained.weight};
  }

  const ReachObjective& objective_;
  Dominators tree_;
  // Each of these two is made when it is first needed.
  std::vector<Heft> sums_;
  std::optional<Spreading> spreading_;
};

// Removes the nodes that are worth most for their cost, in a few rounds.
std::vector<NodeId> RemoveByWorth(const ReachObjective& objective, const Costs& costs, Cost budget,
                                  Work work, Meter& meter) {
  ReachEffects effects(objective, objective.units(), /*own=*/false);
  effects.Reset({});
  std::vector<NodeId> removed;
  for (Work rounds = 1 + work / (4 * objective.count_work()); rounds > 0; --rounds) {
    const std::vector<double> guesses = effects.Worths(meter);
    std::vector<float> rates(guesses.size());
    for (NodeId node = 0; node < std::ssize(rates); ++node) {
      if (effects.IsRemoved(node) || costs.Of(node) > budget) continue;
      rates[node] = static_cast<float>(guesses[node] * costs.mean() /
                                       std::max(1e-9, static_cast<double>(costs.Of(node))));
    }
    const double count =
        std::ceil(static_cast<double>(budget) / costs.mean() / static_cast<double>(rounds));
    std::vector<NodeId> best = HighestScored(
        rates, static_cast<NodeId>(std::min(count, static_cast<double>(rates.size()))));
    std::erase_if(best, [&](NodeId node) { return rates[node] == 0; });
    budget = costs.KeepAffordable(best, budget);
    if (best.empty()) break;
    for (const NodeId node : best) effects.SetRemoved(removed.emplace_back(node), true);
  }
  return removed;
}

}  // namespace

ReachObjective::ReachObjective(const Graph& graph, std::shared_ptr<const Digraph> arrows,
                               const NodeWeights& weights, NodeId real_nodes, bool links,
                               std::vector<NodeId> sources)
    : DirectedObjective(graph,
                        TraitsOfStatistic(graph, Statistic::kSupplied, weights, real_nodes, links),
                        weights, std::move(arrows), UnitsOf(graph, real_nodes)),
      sources_(std::move(sources)) {}

Value ReachObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  return static_cast<Value>(
      units().OfFlagged(Reached(arrows(), sources_, Flags(graph(), removed), meter)));
}

Figure ReachObjective::ExactFigure(std::span<const NodeId> removed, Meter& meter) const {
  return WeighFlagged(weights(), units().real_nodes(),
                      Reached(arrows(), sources_, Flags(graph(), removed), meter), meter);
}

Curve ReachObjective::Along(std::span<const NodeId> order, const Weighing& weighing,
                            Meter& meter) const {
  Spreading spreading(*this, Flags(graph(), order), meter);
  Curve curve{.figures = std::vector<Amount>(order.size() + 1)};
  curve.figures.back() = weighing.OfFlagged(spreading.reached());
  for (size_t count = order.size(); count-- > 0;) {
    curve.figures[count] =
        curve.figures[count + 1] + weighing.HeftOf(spreading.Restore(order[count], meter)).weight;
  }
  return curve;
}

void ReachObjective::RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const {
  Spreading spreading(*this, Flags(graph(), nodes), meter);
  const Work end = meter.spent() + 2 * count_work() + 1'000'000;
  std::erase_if(nodes, [&](NodeId node) {
    if (meter.spent() > end || (units()[node] > 0 && spreading.Borders(node))) return false;
    const bool idle = units().HeftOf(spreading.Restore(node, meter)).weight == 0;
    if (!idle) spreading.Undo(node);
    return idle;
  });
}

std::unique_ptr<Effects> ReachObjective::EffectsIn(const Weighing& weighing, bool own) const {
  return std::make_unique<ReachEffects>(*this, weighing, own);
}

Tactics ReachObjective::TacticsFor(Driver& driver, const Aim& aim, Work episode) const {
  const Costs& costs = driver.problem().costs;
  Meter meter = Meter::Essential(driver.schedule());
  const auto reach =
      std::make_shared<const ReachNetwork>(arrows(), units(), sources_, std::span<const uint8_t>(),
                                           /*backward=*/false, costs, meter);
  driver.Charge(meter.spent());
  Tactics tactics = CutTactics(
      *this, reach->network, reach->whole ? Likeness::kSame : Likeness::kNear, costs, aim, episode);
  tactics.kept = reach;
  // The dominator tree gives a first answer sooner than a flow does.
  tactics.first = [&](Meter& own) { return RemoveByWorth(*this, costs, aim.budget, 0, own); };
  tactics.founders.emplace_back([&, episode](Trial& trial, Workspace& /*workspace*/) {
    const std::vector<NodeId> nodes =
        RemoveByWorth(*this, costs, aim.budget, 4 * episode, trial.meter());
    const Value value = Count(nodes, trial.meter());
    trial.Offer(nodes, value, value);
  });
  return tactics;
}

std::vector<NodeId> ReachObjective::FirstForTarget(const Costs& costs, Value limit,
                                                   Meter& meter) const {
  const ReachNetwork reach(arrows(), units(), sources_, {}, /*backward=*/false, costs, meter);
  const CutNetwork& network = reach.network;
  return CutDownTo(std::min(limit, network.demand / network.grain) * network.grain, network, costs,
                   meter);
}

}  // namespace k2ga
