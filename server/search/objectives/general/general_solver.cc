#include "server/search/objectives/general/general_solver.h"

#include <algorithm>

#include "server/problem/by_degree.h"
#include "server/search/objectives/general/branching.h"
#include "server/search/objectives/general/exchanges.h"

namespace k2ga {
namespace {

// The first episodes make a few counts, a few rankings of the nodes, and some moves.
Work FirstEpisodeWork(const Objective& objective) {
  return 1'000'000 + 4 * objective.count_work() + 100 * objective.shape().nodes;
}

// Makes the best removal of an episode its offspring, and marks that as annealed.
TrialPlan Breeding(TrialBody make, Brood& brood) {
  return {std::move(make), [&brood](const Trial& trial) {
            brood = {{.removal = trial.best(), .notes = true}, trial.best().value};
          }};
}

// The exchange search, with an objective's own tactics: see docs/algorithms.md.
class GeneralSolver final : public Solver {
 public:
  GeneralSolver(const GeneralObjective& objective, Driver& driver)
      : objective_(objective), driver_(driver), costs_(driver.problem().costs) {
    driver.Offer({}, std::nullopt);
    if (const Target* const target = driver.problem().target(); target && !driver.best().get())
      OfferFirstFor(*target);
  }

  [[nodiscard]] bool TakesLimit() const override { return objective_.TakesLimit(); }

  AttemptResult Try(const Aim& aim) override {
    Attempt attempt(driver_, aim, [this](const Removal& removal) {
      driver_.Offer(removal.nodes, removal.tally);
    });
    Tactics tactics = objective_.TacticsFor(driver_, aim, EpisodeWork());
    const auto exchange = [&](std::vector<NodeId> nodes) {
      return Repairing(std::move(nodes), aim);
    };
    if (!tactics.repair) tactics.repair = exchange;
    return attempt.Run({
        [&] { TakeFirst(tactics, aim, attempt); },
        [&] { CarryOver(aim, attempt); },
        [&] { RunFounders(tactics, attempt); },
        [&] { attempt.RepairStarts(tactics.repair); },
        [&] {
          attempt.Evolve(MakeRepertoire(tactics, aim), Proving(tactics, aim),
                         objective_.traits().doubt);
        },
    });
  }

 private:
  void OfferFirstFor(const Target& target) {
    Meter meter(driver_.schedule());
    try {
      std::vector<NodeId> nodes = objective_.FirstForTarget(costs_, target.value, meter);
      if (!nodes.empty()) driver_.best().Offer(std::move(nodes), std::nullopt, meter);
    } catch (const Interrupted&) {
      // The goal falls back on removing everything.
    }
    driver_.Charge(meter.spent());
  }

  void TakeFirst(const Tactics& tactics, const Aim& aim, Attempt& attempt) {
    // A count that takes a few milliseconds is made however short the time is. So is the first
    // answer for a limit, since removing nothing is none.
    constexpr Work kQuick = 5'000'000;
    const bool needed =
        aim.role == Aim::Role::kWhole && (aim.limit || objective_.count_work() < kQuick);
    Meter meter = needed ? Meter::Essential(driver_.schedule()) : Meter(driver_.schedule());
    Removal first{tactics.first
                      ? tactics.first(meter)
                      : HighestDegreeWithinBudget(objective_.graph(), costs_, aim.budget, meter)};
    try {
      first.tally = objective_.Count(first.nodes, meter);
    } catch (const CountFailed&) {
      first = {.tally = objective_.Count({}, meter)};
    }
    first.value = aim.ValueOf(first.tally, costs_.Of(first.nodes));
    driver_.Charge(meter.spent());
    attempt.population().push_back({first});
    attempt.incumbent().Offer(first);
  }

  static void RunFounders(const Tactics& tactics, Attempt& attempt) {
    std::vector<TrialPlan> plans;
    for (const TrialBody& founder : tactics.founders) plans.push_back(attempt.Founding(founder));
    if (!plans.empty()) attempt.runner().RunAll(std::move(plans));
  }

  // What earlier probes have found is brought to this one's budget.
  void CarryOver(const Aim& aim, Attempt& attempt) {
    if (aim.role != Aim::Role::kProbe) return;
    std::vector<TrialPlan> plans;
    if (const std::shared_ptr<const Solution> best = driver_.best().get())
      plans.push_back(attempt.Founding(Repairing(best->nodes, aim, best->value), /*given=*/true));
    if (const Removal& miss = aim.near_miss; miss.found())
      plans.push_back(attempt.Founding(Repairing(miss.nodes, aim, miss.tally), /*given=*/true));
    attempt.runner().RunAll(std::move(plans));
  }

  [[nodiscard]] Work EpisodeWork() const {
    constexpr double kLongestShare = 0.1;
    const Schedule& schedule = driver_.schedule();
    return 1 + std::min(FirstEpisodeWork(objective_),
                        schedule.WorkFor(kLongestShare) / schedule.threads());
  }

  [[nodiscard]] TrialBody Repairing(std::vector<NodeId> nodes, const Aim& aim,
                                    std::optional<Value> known = {}) const {
    return [this, &aim, nodes = std::move(nodes), known, length = RunLength{EpisodeWork()}](
               Trial& trial, Workspace& workspace) {
      const Value value = known ? *known : objective_.Count(nodes, trial.meter());
      Exchanges(objective_, costs_, aim.budget, nodes, value, length, trial, workspace).Anneal(0);
    };
  }

  [[nodiscard]] Repertoire MakeRepertoire(const Tactics& tactics, const Aim& aim) {
    if (aim.limit) return {tactics.operators, objective_.shape().pass, EpisodeWork()};
    // Heats are in Exchanges' units. A parent that has not been annealed gains most with none, and
    // a crossover, which shakes the removal up itself, with little.
    constexpr double kLeastHeat = 0.003;
    constexpr double kMostHeat = 0.3;
    const auto anneal = [this, &aim](bool adopts, const Brief& brief, Brood& brood,
                                     Random& random) {
      const Individual* const parent = brief.parents.empty() ? nullptr : brief.parents[0].get();
      double heat = random.LogUniform(kLeastHeat, kMostHeat) / (adopts ? 4 : 1);
      if (parent != nullptr && !parent->notes.has_value()) heat = 0;
      const auto run = [=, this, &aim, &brief](Trial& trial, Workspace& workspace) {
        const Removal start =
            parent ? parent->removal : Removal{.tally = objective_.Count({}, trial.meter())};
        Exchanges exchanges(objective_, costs_, aim.budget, start.nodes, start.tally, brief.length,
                            trial, workspace);
        if (adopts) exchanges.Adopt(brief.parents[1]->removal.nodes);
        exchanges.Anneal(heat);
      };
      return Breeding(run, brood);
    };
    // From nothing, a large removal takes too long to build.
    constexpr size_t kFew = 100;
    Repertoire repertoire{
        {{{"exchange", 1},
          std::bind_front(anneal, false),
          [](const Removal& /*leader*/) { return Bid{.first = 1, .early = Bid::kAll}; }},
         {{"adopt", 0.6}, std::bind_front(anneal, true)},
         {{.name = "fresh", .parents = Parents::kNone, .succeeds_parent = false},
          std::bind_front(anneal, false),
          [](const Removal& leader) { return Bid{leader.nodes.size() <= kFew}; }}},
        objective_.shape().pass,
        EpisodeWork()};
    std::ranges::copy(tactics.operators, std::back_inserter(repertoire.operators));
    return repertoire;
  }

  // Where a removal may help, nothing can be pruned, and a proof has to count every removal.
  [[nodiscard]] bool CanTryAll(const Aim& aim) const {
    constexpr double kMinuteOfWork = 1e10;
    const auto choices = static_cast<double>(costs_.total()) / costs_.mean();
    const double most = std::min(choices / 2, static_cast<double>(aim.budget) / costs_.mean());
    auto work = static_cast<double>(objective_.count_work());
    for (int taken = 1; taken <= most && work <= kMinuteOfWork; ++taken)
      work *= (choices - taken + 1) / taken;
    return work <= kMinuteOfWork;
  }

  [[nodiscard]] Prover::Preparer Proving(const Tactics& tactics, const Aim& aim) const {
    return [this, &tactics, &aim, work = EpisodeWork()](const Removal& /*leader*/, Trial& /*trial*/,
                                                        Prover::Preparation& made) {
      if (tactics.proof) return made.Add(tactics.proof(), 1);
      made.Add(BranchOnCeilings(objective_, costs_, aim, work), 1,
               /*decisive=*/objective_.traits().monotone || CanTryAll(aim));
    };
  }

  const GeneralObjective& objective_;
  Driver& driver_;
  const Costs& costs_;
};

}  // namespace

std::unique_ptr<Solver> GeneralObjective::NewSolver(Driver& driver) const {
  return std::make_unique<GeneralSolver>(*this, driver);
}

Operator OperatorFrom(OperatorTraits traits,
                      std::function<void(const Brief&, Trial&, Workspace&)> run) {
  return {traits, [run = std::move(run)](const Brief& brief, Brood& brood, Random& /*random*/) {
            return Breeding(std::bind_front(run, std::cref(brief)), brood);
          }};
}

void DescendByExchanges(const GeneralObjective& objective, const Costs& costs, Cost budget,
                        std::span<const NodeId> nodes, RunLength length, Trial& trial,
                        Workspace& workspace) {
  const Value value = objective.Count(nodes, trial.meter());
  if (costs.Of(nodes) <= budget) trial.OfferAtOnce({{nodes.begin(), nodes.end()}, value, value});
  Exchanges(objective, costs, budget, nodes, value, length, trial, workspace).Anneal(0);
}

Operator StartFromSimpler(std::function<Problem(Trial&)> simpler, Adoption adopt, Driver& driver,
                          const Aim& aim) {
  // A run takes this share of the search at most, and the first waits for half as much other work.
  constexpr double kShare = 0.06;
  constexpr Work kGrowth = 6;  // Of the work done, from one run to the next.
  Schedule& schedule = driver.schedule();
  const Work begun = schedule.spent();
  const auto due = std::make_shared<Work>(
      std::min(schedule.WorkFor(kShare / 2), 8 * FirstEpisodeWork(driver.objective())));
  const auto plan = [&, begun, due, simpler = std::move(simpler), adopt = std::move(adopt)](
                        const Brief& brief, Brood& brood, Random& random) {
    const Work work = std::min({schedule.WorkFor(kShare), schedule.spent() - begun, aim.work / 4});
    *due = kGrowth * (schedule.spent() - begun + work);
    const SearchOptions options{.seed = random.Next(),
                                .limits = {.work = work, .expendable = true},
                                .proving = Proving::kNone};
    const auto run = [&, options](Trial& trial, Workspace& workspace) {
      const Problem problem = simpler(trial);
      const auto found = driver.search()(problem, options, {}, trial.meter().executor());
      if (!found.ok()) return;
      trial.meter().Spend(found->work);
      adopt(found->best.nodes, brief.length, trial, workspace);
    };
    return Breeding(run, brood);
  };
  // Its prior is high since it seldom bids.
  return {{.name = "simpler", .prior = 10, .parents = Parents::kNone, .succeeds_parent = false},
          plan,
          [&schedule, begun, due](const Removal& /*leader*/) {
            return Bid{schedule.spent() - begun >= *due};
          }};
}

}  // namespace k2ga
