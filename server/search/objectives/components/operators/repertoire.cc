#include "server/search/objectives/components/operators/repertoire.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

// A first price for a node of mean cost, in units of the tally.
double PriceGuess(const Subproblem& subproblem, const Individual& leader) {
  // Above a node's weight, overflowing a cap would be cheaper than removing a node.
  constexpr double kOverflowPrice = 0.15;
  const double weight = subproblem.graph.usual_weight();
  const auto nodes = static_cast<double>(std::max<size_t>(1, leader.removal.nodes.size()));
  const auto tally = static_cast<double>(leader.removal.tally);
  switch (subproblem.measure.kind()) {
    case Measure::Kind::kPairs:
      return std::max(0.5, leader.cut_price.value_or(tally / nodes));
    case Measure::Kind::kComponents:
      return subproblem.links ? std::min(1.0, -tally / nodes) : std::max(0.5, -tally / nodes);
    case Measure::Kind::kOverflow:
      return kOverflowPrice * weight;
    case Measure::Kind::kSupply:
      return leader.cut_price.value_or(
          std::max(0.5 * weight, (static_cast<double>(subproblem.RealWeight()) - tally) / nodes));
  }
  Unreachable();
}

// Half the time one long run, and otherwise up to eight that are still long enough to judge.
Work DrawRunWork(Work whole, Work pass, Random& random) {
  constexpr Work kLeastPasses = 1000;
  const Work runs = random.Chance(0.5) ? 1 : static_cast<Work>(random.LogUniform(2, 9));
  return std::min(whole, std::max(whole / runs, kLeastPasses * pass));
}

void Learn(const EpisodeOutcome& outcome, Lessons& lessons) {
  constexpr double kLearningRate = 0.3;
  constexpr int64_t kCutsKept = 16;
  for (const FreshRun& run : outcome.fresh_runs) lessons.tuner.RecordFresh(run);
  for (const auto& [recipe, gain] : outcome.reheats) lessons.tuner.RecordReheat(recipe, gain);
  for (const FringeRecord& run : outcome.fringe_runs) lessons.tuner.RecordFringe(run);
  for (const double seen : outcome.shrinkages)
    lessons.shrinkage = std::lerp(lessons.shrinkage.value_or(seen), seen, kLearningRate);
  lessons.holding.Learn(outcome.holding);
  std::vector<Cut>& cuts = lessons.cuts;
  cuts.insert(cuts.end(), outcome.cuts.begin(), outcome.cuts.end());
  if (std::ssize(cuts) > kCutsKept) cuts.erase(cuts.begin(), cuts.end() - kCutsKept);
}

}  // namespace

Repertoire ComponentRepertoire(const Subproblem& subproblem, const GraphShape& shape, bool holds,
                               const std::vector<float>& scores, std::deque<TrialPlan>& errands,
                               Folding& folding, const TrialRunner& runner) {
  // The first episodes are about a fifth of a second long, but within these many passes over the
  // graph: shorter runs mislead, and longer ones delay the next guess.
  constexpr Work kFirstWork = 80'000'000;
  constexpr Work kLeastPasses = 12;
  constexpr Work kMostPasses = 150;
  // Where the opening has not folded the graph, the multilevel search is unlikely to pay soon.
  constexpr Work kPassesBeforeFolding = 500;
  const auto lessons = std::make_shared<Lessons>();
  const auto situation = [&, holds, lessons](const Removal& leader) {
    return Situation{subproblem,
                     shape,
                     leader,
                     folding.graph() != nullptr,
                     holds,
                     !scores.empty(),
                     lessons->holding.price().has_value(),
                     &runner};
  };
  Repertoire repertoire{
      .pass = shape.pass,
      .first_work = std::clamp(kFirstWork, kLeastPasses * shape.pass, kMostPasses * shape.pass),
      .local_is_weak = subproblem.links,
      .likelier =
          [situation](const Removal& leader) {
            return situation(leader).wants_long_cuts() ? Family::kMultilevel : Family::kLocal;
          },
      .errand = [&](const Removal& leader) -> std::optional<TrialPlan> {
        if (!errands.empty()) {
          TrialPlan next = std::move(errands.front());
          errands.pop_front();
          return next;
        }
        if (runner.work() < kPassesBeforeFolding * shape.pass) return std::nullopt;
        return folding.Plan(subproblem, subproblem.UsualCount(leader));
      }};
  for (const ComponentOperator* const op : AllOperators()) {
    const auto plan_episode = [&, op, lessons](const Brief& brief, Brood& brood, Random& random) {
      const auto plan = std::make_shared<const EpisodePlan>(EpisodePlan{
          brief, *lessons, op, scores, folding.graph(), PriceGuess(subproblem, *brief.leader),
          op->makes_runs ? DrawRunWork(brief.length.work, shape.pass, random) : 0,
          runner.WorkLeft()});
      const auto outcome = std::make_shared<EpisodeOutcome>();
      return TrialPlan{[&subproblem, plan, outcome](Trial& trial, Workspace& workspace) {
                         Episode(subproblem, *plan, trial, workspace, *outcome).Run();
                       },
                       [&brood, lessons, outcome](const Trial& /*trial*/) {
                         Learn(*outcome, *lessons);
                         outcome->offspring.notes = outcome->settings;
                         brood = std::move(static_cast<Brood&>(*outcome));
                       }};
    };
    const auto bid = [op, situation](const Removal& leader) {
      const bool can_run = situation(leader).folded || op->traits.family != Family::kMultilevel;
      return can_run ? op->bid(situation(leader)) : Bid{.suits = false};
    };
    repertoire.operators.push_back({op->traits, plan_episode, bid});
  }
  return repertoire;
}

}  // namespace k2ga
