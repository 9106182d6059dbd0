#include "server/search/objectives/general/branching.h"

#include <algorithm>

#include "server/search/objectives/general/ceilings.h"

namespace k2ga {
namespace {

class Branching final : public SerialMethod {
 public:
  Branching(const GeneralObjective& objective, const Costs& costs, const Aim& aim, Work work)
      : objective_(objective), costs_(costs), aim_(aim), allowance_(work / 2) {}

 private:
  // The nodes that are kept, open, affordable and of any use. `ceilings` numbers them from 0.
  struct Candidates {
    std::vector<NodeId> nodes;
    Ceilings ceilings;
  };

  Headway Advance(Challenge challenge, Work slice, Trial& trial, Workspace& workspace) override {
    allowance_ = std::max(2 * allowance_, slice);
    trial.meter().Restrict(allowance_);
    Effects& effects = EffectsTool::Of(objective_, workspace);
    effects.Reset({});
    removed_.clear();
    spared_.assign(objective_.graph().node_count(), 0);
    to_beat_ = std::min(challenge.cutoff(), aim_.MostUseful()) + 1;
    Value bound = 0;
    try {
      const Value whole = objective_.Count({}, trial.meter());
      const Candidates first = FindCandidates(whole, challenge.budget(), effects, trial);
      if (!aim_.limit) bound = std::max<Value>(0, first.ceilings.Bound({challenge.budget()}));
      Note(whole, trial);
      Branch(whole, challenge.budget(), first, effects, trial);
    } catch (const Interrupted&) {
      return {bound};
    }
    return {aim_.limit ? challenge.best() : std::max(bound, to_beat_), true};
  }

  Candidates FindCandidates(Value left, Cost budget, Effects& effects, Trial& trial) const {
    const std::vector<double> all = effects.FindCeilings(left, trial);
    trial.meter().Spend(std::ssize(all));
    std::vector<NodeId> nodes;
    std::vector<double> ceilings;
    std::vector<Cost> costs;
    for (NodeId node = 0; node < std::ssize(all); ++node) {
      if (spared_[node] != 0 || effects.IsRemoved(node) || costs_.Of(node) > budget ||
          all[node] == 0)
        continue;
      nodes.push_back(node);
      ceilings.push_back(all[node]);
      costs.push_back(costs_.Of(node));
    }
    return {std::move(nodes), Ceilings(left, ceilings, costs, trial.meter())};
  }

  void Note(Value value, Trial& trial) {
    if (value >= to_beat_) return;
    if (!aim_.limit) return trial.Offer(removed_, to_beat_ = value, value);
    trial.Offer(removed_, costs_.Of(removed_), value);
    throw Interrupted();  // The next try has a lower budget.
  }

  // NOLINTNEXTLINE(misc-no-recursion): its depth is bounded.
  void Branch(Value left, Cost budget, const Candidates& open, Effects& effects, Trial& trial) {
    // Each call holds a list of nodes, and no search that deep would end anyway.
    constexpr size_t kDeepest = 40;
    constexpr size_t kMostHeld = 2'000'000;
    constexpr size_t kShallow = 3;
    const bool too_large =
        removed_.size() > kShallow && removed_.size() * open.nodes.size() > kMostHeld;
    if (removed_.size() > kDeepest || too_large) throw Interrupted();
    Cost cheapest = budget;
    for (const NodeId node : open.nodes) cheapest = std::min(cheapest, costs_.Of(node));
    const std::span<const NodeId> order = open.ceilings.order();
    size_t tried = 0;
    for (; tried < order.size() && to_beat_ > 0 &&
           RoundedUp(open.ceilings.Tally(budget, tried)) < to_beat_;
         ++tried) {
      const NodeId node = open.nodes[order[tried]];
      const Value after = left - effects.Effect(node, trial.meter());
      effects.SetRemoved(node, true);
      removed_.push_back(node);
      Note(after, trial);
      if (const Cost rest = budget - costs_.Of(node); rest >= cheapest)
        Branch(after, rest, FindCandidates(after, rest, effects, trial), effects, trial);
      removed_.pop_back();
      effects.SetRemoved(node, false);
      spared_[node] = 1;
    }
    for (const NodeId each : order.first(tried)) spared_[open.nodes[each]] = 0;
  }

  const GeneralObjective& objective_;
  const Costs& costs_;
  const Aim& aim_;
  Work allowance_;
  Value to_beat_ = 0;
  std::vector<NodeId> removed_;
  std::vector<uint8_t> spared_;  // The nodes that earlier branches have tried.
};

}  // namespace

std::unique_ptr<Method> BranchOnCeilings(const GeneralObjective& objective, const Costs& costs,
                                         const Aim& aim, Work work) {
  return std::make_unique<Branching>(objective, costs, aim, work);
}

}  // namespace k2ga
