#include "server/search/objectives/priced_cuts/cut_tactics.h"

#include <map>

#include "server/search/objectives/general/general_solver.h"
#include "server/search/objectives/priced_cuts/cut_branching.h"
#include "server/search/objectives/priced_cuts/recutting.h"

namespace k2ga {
namespace {

// The network with less room on its arcs, each by its own factor. Where flow cannot choose its way,
// one arc of a cut is full long before the others, so cuts that look ample may be tight.
CutNetwork Derated(CutNetwork network, Random& random, Meter& meter) {
  constexpr Range kShare{0.25, 1};
  constexpr Range kScatter{0.05, 0.6};
  const double share = random.LogUniform(kShare);
  const double scatter = random.LogUniform(kScatter);
  for (CutNetwork::Arc& arc : network.arcs) {
    meter.Spend(6);
    const double factor = std::min(1.0, share * (1 + scatter * (2 * random.Unit() - 1)));
    for (Value* const room : {&arc.forward, &arc.backward}) {
      const Value grains = *room / network.grain;
      if (*room < network.demand)
        *room = static_cast<Value>(factor * static_cast<double>(grains)) * network.grain;
    }
  }
  return network;
}

// All that the tactics go by. It is cheap to copy.
struct Cutter {
  // The best removal that CutBranching finds in about `work`.
  [[nodiscard]] std::vector<NodeId> Dive(Work work, Meter& meter) const {
    CutBranching branching(network, costs, aim.budget, meter);
    branching.Advance(work, meter);
    return branching.best().value_or(std::vector<NodeId>());
  }

  // The best of the first priced cuts. However short the time, it has a few milliseconds for them.
  [[nodiscard]] std::vector<NodeId> First(Meter& meter) const {
    constexpr Work kGrace = 2'000'000;
    Meter limited = meter.Branch();
    limited.RestrictGrace(kGrace);
    std::optional<CutBranching> branching;
    try {
      branching.emplace(network, costs, aim.budget, limited).Advance(0, limited);
    } catch (const Interrupted&) {
      // What it has found so far serves.
    }
    meter.Spend(limited.spent());
    return (branching ? branching->best() : std::nullopt).value_or(std::vector<NodeId>());
  }

  // Recuts `start`, at the costs `limited`, and offers what comes of it.
  void Recut(std::span<const NodeId> start, const Costs& limited, RunLength length, Trial& trial,
             Workspace& workspace) const {
    const bool same = likeness == Likeness::kSame;
    Meter& meter = trial.meter();
    Recutting recutting(network, limited, aim.budget, start, trial.random(), meter);
    const Pacer pacer(same ? length : RunLength{1 + length.work / 2, length.deadline.Part(0.5)},
                      meter);
    do {
      const Value value = recutting.value() / network.grain;
      if (same) trial.Offer(recutting.choices(), value, value);
    } while (recutting.Improve(pacer));
    if (same) return;
    DescendByExchanges(objective, costs, aim.budget, recutting.choices(),
                       {1 + length.work / 2, length.deadline}, trial, workspace);
  }

  // For a tighter flow: counts the best cuts of several derated
  // networks, each from a part of `start`, and goes on from the best of those.
  void Derate(std::span<const NodeId> start, RunLength length, Trial& trial,
              Workspace& workspace) const {
    Meter& meter = trial.meter();
    Random& random = trial.random();
    const Pacer pacer({1 + length.work / 2, length.deadline.Part(0.5)}, meter);
    std::map<std::vector<NodeId>, Value> counted;
    do {
      const CutNetwork tight = Derated(network, random, meter);
      const Cost freed =
          std::min(aim.budget, static_cast<Cost>(costs.mean() * random.LogUniform(2, 8)));
      std::vector<NodeId> kept(start.begin(), start.end());
      random.Shuffle(kept);
      while (!kept.empty() && costs.Of(kept) + freed > aim.budget) kept.pop_back();
      Recutting recutting(tight, costs, aim.budget, kept, random, meter);
      const Pacer cutting({2 * objective.count_work(), length.deadline}, meter);
      while (recutting.Improve(cutting)) {
      }
      std::vector<NodeId> nodes = recutting.choices();
      std::ranges::sort(nodes);
      if (!counted.contains(nodes) && !std::ranges::is_permutation(nodes, start))
        counted[nodes] = objective.Count(nodes, meter);
    } while (pacer.Progress() < 1);
    if (counted.empty()) return;
    const auto best =
        std::ranges::min_element(counted, {}, [](const auto& each) { return each.second; });
    DescendByExchanges(objective, costs, aim.budget, best->first,
                       {1 + length.work / 2, length.deadline}, trial, workspace);
  }

  const GeneralObjective& objective;
  const CutNetwork& network;
  Likeness likeness;
  const Costs& costs;
  const Aim& aim;
};

class CutProof final : public SerialMethod {
 public:
  explicit CutProof(Cutter cutter) : cutter_(cutter) {}

 private:
  Headway Advance(Challenge challenge, Work slice, Trial& trial,
                  Workspace& /*workspace*/) override {
    const Value grain = cutter_.network.grain;
    Meter& meter = trial.meter();
    if (!branching_) branching_.emplace(cutter_.network, cutter_.costs, challenge.budget(), meter);
    branching_->Beat(grain * (std::min(challenge.cutoff(), cutter_.aim.MostUseful()) + 1));
    const Value before = branching_->to_beat();
    const bool done = branching_->Advance(slice, meter);
    if (const auto& found = branching_->best(); found && branching_->to_beat() < before) {
      const Value value = cutter_.objective.Count(*found, meter);
      trial.Offer(*found, value, value);
    }
    return {branching_->bound() / grain, done};
  }

  const Cutter cutter_;
  std::optional<CutBranching> branching_;
};

std::vector<Operator> CutOperators(Cutter cutter) {
  const auto recut = [cutter](const Brief& brief, Trial& trial, Workspace& workspace) {
    cutter.Recut(brief.parents[0]->removal.nodes, cutter.costs, brief.length, trial, workspace);
  };
  // Goes on from a part of the parent, and may not take one of the choices that it left out.
  const auto kick = [cutter](const Brief& brief, Trial& trial, Workspace& workspace) {
    std::vector<NodeId> start = brief.parents[0]->removal.nodes;
    trial.random().Shuffle(start);
    trial.meter().Spend(cutter.objective.shape().nodes);
    const Costs limited =
        cutter.costs.Protecting(std::span(start).last(std::min<size_t>(1, start.size())));
    const auto size = static_cast<double>(start.size());
    if (!start.empty())
      start.resize(start.size() - static_cast<size_t>(trial.random().LogUniform(1, size + 1)));
    cutter.Recut(start, limited, brief.length, trial, workspace);
  };
  const auto afresh = [cutter](const Brief& brief, Trial& trial, Workspace& workspace) {
    cutter.Recut({}, cutter.costs, brief.length, trial, workspace);
  };
  const auto derate = [cutter](const Brief& brief, Trial& trial, Workspace& workspace) {
    cutter.Derate(brief.parents[0]->removal.nodes, brief.length, trial, workspace);
  };
  if (cutter.likeness == Likeness::kTighter) {
    return {OperatorFrom({.name = "derate", .prior = 2, .succeeds_parent = false}, derate),
            OperatorFrom({.name = "kick", .prior = 2, .succeeds_parent = false}, kick)};
  }
  return {OperatorFrom({.name = "recut", .prior = 3}, recut),
          OperatorFrom({.name = "kick", .prior = 2, .succeeds_parent = false}, kick),
          OperatorFrom({.name = "fresh cut", .parents = Parents::kNone, .succeeds_parent = false},
                       afresh)};
}

}  // namespace

Tactics CutTactics(const GeneralObjective& objective, const CutNetwork& network, Likeness likeness,
                   const Costs& costs, const Aim& aim, Work episode) {
  const Cutter cutter{objective, network, likeness, costs, aim};
  const auto founder = [cutter, episode](bool dives, Trial& trial, Workspace& workspace) {
    const std::vector<NodeId> start =
        dives ? cutter.Dive(episode, trial.meter()) : std::vector<NodeId>();
    cutter.Recut(start, cutter.costs, {2 * episode}, trial, workspace);
  };
  Tactics tactics{.first = [cutter](Meter& meter) { return cutter.First(meter); },
                  .founders = {std::bind_front(founder, true), std::bind_front(founder, false)},
                  .operators = CutOperators(cutter)};
  if (likeness == Likeness::kSame)
    tactics.proof = [cutter] { return std::make_unique<CutProof>(cutter); };
  return tactics;
}

}  // namespace k2ga
