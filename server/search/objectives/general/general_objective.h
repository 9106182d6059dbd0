#pragma once

#include "server/search/driver/attempt.h"
#include "server/search/objectives/general/effects.h"

namespace k2ga {

// What an objective adds to the exchange search for one attempt. Any of it may be left empty.
struct Tactics {
  // A quick first answer, in the place of the nodes of highest degree.
  std::function<std::vector<NodeId>(Meter&)> first;
  // Trials whose removals join the first population.
  std::vector<TrialBody> founders;
  // The trial that brings a start within the constraint, in the place of exchanges.
  std::function<TrialBody(std::vector<NodeId>)> repair;
  std::vector<Operator> operators;
  // The exact method, in the place of branching on ceilings.
  std::function<std::unique_ptr<Method>()> proof;
  std::shared_ptr<const void> kept;  // Whatever those need to have kept for them.
};

// An objective that needs to give only its `Count`. It then has every goal, costs, protected nodes,
// starts, impacts and the exchange search, and small cases are proven. Its own Effects and
// Tactics make it fast. The count must spend its work on the meter, and never be below zero. If
// removing a node can raise it, clear Traits::monotone and give a `Floor`, or bounds will be false.
class GeneralObjective : public Objective {
 public:
  using Objective::Objective;

  [[nodiscard]] virtual std::unique_ptr<Effects> NewEffects() const {
    return std::make_unique<Effects>(*this);
  }
  // One of which only HarmOf is asked.
  [[nodiscard]] virtual std::unique_ptr<Effects> NewEffectsForFigures() const {
    return NewEffects();
  }
  // `episode` is the work of an early episode. What they refer to lasts as long as the attempt.
  [[nodiscard]] virtual Tactics TacticsFor(Driver& /*driver*/, const Aim& /*aim*/,
                                           Work /*episode*/) const {
    return {};
  }
  // Whether they serve a limit too, without exchanges: they then have `first`, `repair` and an
  // operator that always suits. Otherwise a target is put as a series of budgets.
  [[nodiscard]] virtual bool TakesLimit() const { return false; }
  // A removal that probably leaves at most `limit`, so that the series need not begin with all.
  [[nodiscard]] virtual std::vector<NodeId> FirstForTarget(const Costs& /*costs*/, Value /*limit*/,
                                                           Meter& /*meter*/) const {
    return {};
  }

  [[nodiscard]] Solution Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                  std::optional<Value> known, std::optional<Amount> worst,
                                  Meter& meter) const override;
  [[nodiscard]] std::optional<std::vector<Amount>> Impacts(std::span<const NodeId> removed,
                                                           Executor& executor) const override;
  [[nodiscard]] Seconds ImpactTime() const override;
  [[nodiscard]] std::unique_ptr<Solver> NewSolver(Driver& driver) const override;
  [[nodiscard]] Curve Trace(std::span<const NodeId> order, Value end, Meter& meter) const override;
  [[nodiscard]] Problem Without(const Problem& problem, std::span<const NodeId> nodes,
                                Meter& meter) const override;
  void Polish(const Problem& problem, std::span<const NodeId> everything, std::vector<NodeId> order,
              bool rough, Work work, Trial& trial) const override;

 protected:
  // Takes out of `nodes` those whose removal has no effect, as far as a little work shows.
  virtual void RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const;
};

// The most work that a first answer may take after a stop: about a quarter of a second.
inline constexpr Work kFirstAnswerGrace = 50'000'000;

// A workspace's Effects.
struct EffectsTool {
  [[nodiscard]] static Effects& Of(const GeneralObjective& objective, Workspace& workspace) {
    return *workspace.Get<EffectsTool>(objective).effects;
  }
  [[nodiscard]] static auto Create(const GeneralObjective& objective, Workspace& /*workspace*/) {
    return std::make_shared<EffectsTool>(EffectsTool{objective.NewEffects()});
  }

  std::unique_ptr<Effects> effects;
};

}  // namespace k2ga
