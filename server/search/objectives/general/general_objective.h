#pragma once

#include "server/search/driver/attempt.h"
#include "server/search/objectives/general/effects.h"

namespace k2ga {

// An objective that needs to give only its `Count`. It then has every goal, costs, protected nodes,
// starts, impacts and the exchange search, and small cases are proven. Its own Effects and
// operators make it fast. The count must spend its work on the meter, and never be below zero. If
// removing a node can raise it, clear Traits::monotone and give a `Floor`, or bounds will be false.
class GeneralObjective : public Objective {
 public:
  using Objective::Objective;

  [[nodiscard]] virtual std::unique_ptr<Effects> NewEffects() const {
    return std::make_unique<Effects>(*this);
  }
  // Operators for one attempt under a budget, beside those of the exchange search.
  [[nodiscard]] virtual std::vector<Operator> OwnOperators(Driver& /*driver*/,
                                                           const Aim& /*aim*/) const {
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
  // Takes out of `nodes` those whose removal has no effect.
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
