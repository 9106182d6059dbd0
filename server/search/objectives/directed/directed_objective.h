#pragma once

#include "server/problem/census.h"
#include "server/search/objectives/directed/weighing.h"
#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// Effects that can be counted in the search's units or in the caller's own weights.
class DirectedEffects : public Effects {
 public:
  // `weighing` is the objective's units or its amounts, and `own` says that it is the second.
  DirectedEffects(const Objective& objective, const Weighing& weighing, bool own)
      : Effects(objective), objective_(objective), weighing_(weighing), own_(own) {}

  void Reset(std::span<const NodeId> nodes) final {
    Effects::Reset(nodes);
    stale_ = true;
  }
  void SetRemoved(NodeId node, bool gone) final {
    stale_ |= gone != IsRemoved(node);
    Effects::SetRemoved(node, gone);
  }
  [[nodiscard]] Value Effect(NodeId node, Meter& meter) final {
    Freshen(meter);
    return static_cast<Value>(Weigh(node, meter).amount);
  }
  [[nodiscard]] Harm HarmOf(NodeId node, Meter& meter) final {
    Freshen(meter);
    Harm harm = Weigh(node, meter);
    if (!own_) {
      harm.amount = objective_.weights().ToAmount(static_cast<Value>(harm.amount),
                                                  objective_.traits().degree);
    }
    return harm;
  }

 protected:
  [[nodiscard]] const Weighing& weighing() const { return weighing_; }
  // Calls Recount, if anything has changed since.
  void Freshen(Meter& meter) {
    if (stale_) Recount(meter);
    stale_ = false;
  }

 private:
  virtual void Recount(Meter& meter) = 0;
  // The effect, in the terms of the weighing.
  virtual Harm Weigh(NodeId node, Meter& meter) = 0;

  const Objective& objective_;
  const Weighing& weighing_;
  const bool own_;
  bool stale_ = true;
};

// What the objectives that follow arrows share. Each has a Digraph on the nodes of its graph, which
// is from Expand. See docs/direction.md.
class DirectedObjective : public GeneralObjective {
 public:
  [[nodiscard]] const Digraph& arrows() const { return *arrows_; }
  [[nodiscard]] const Weighing& units() const { return units_; }

  [[nodiscard]] Work count_work() const override { return 2 * arrows_->pass(); }
  [[nodiscard]] std::unique_ptr<Effects> NewEffects() const final {
    return EffectsIn(units_, /*own=*/false);
  }
  [[nodiscard]] std::unique_ptr<Effects> NewEffectsForFigures() const final {
    return amounts_ ? EffectsIn(*amounts_, /*own=*/true) : NewEffects();
  }
  [[nodiscard]] Solution Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                  std::optional<Value> known, std::optional<Amount> worst,
                                  Meter& meter) const final;
  [[nodiscard]] Curve Trace(std::span<const NodeId> order, Value end, Meter& meter) const final;

 protected:
  DirectedObjective(const Graph& graph, Traits traits, const NodeWeights& weights,
                    std::shared_ptr<const Digraph> arrows, Weighing units);

  // The units of the first `real_nodes` nodes of a graph.
  [[nodiscard]] static Weighing UnitsOf(const Graph& graph, NodeId real_nodes);

 private:
  [[nodiscard]] virtual std::unique_ptr<Effects> EffectsIn(const Weighing& weighing,
                                                           bool own) const = 0;
  // From the caller's own weights, with all its digits.
  [[nodiscard]] virtual Figure ExactFigure(std::span<const NodeId> removed, Meter& meter) const = 0;
  // A curve's figures in the terms of the weighing, and whatever else the objective knows of it.
  [[nodiscard]] virtual Curve Along(std::span<const NodeId> order, const Weighing& weighing,
                                    Meter& meter) const = 0;

  std::shared_ptr<const Digraph> arrows_;
  Weighing units_;
  std::optional<Weighing> amounts_;  // Where the units are rounded.
};

}  // namespace k2ga
