#include <algorithm>

#include "server/search/driver/curve.h"
#include "server/search/objectives/outbreak/outbreak_operators.h"
#include "server/search/objectives/outbreak/usual_orders.h"

namespace k2ga {
namespace {

// The shares of the search that a short relaxation takes, and an early round of episodes.
constexpr double kShortShare = 0.06;
constexpr double kEpisodeShare = 0.15;
// A run gains little beyond so many samples on each thread. Then the population takes over.
constexpr Work kMostRunSamples = 20'000;
// With fewer samples than this, a short run's answer is no better than its start.
constexpr Work kFewestRunSamples = 300;
// The first temperatures of a short run and of the long one. Both keep a start's long cuts.
constexpr double kShortHeat = 0.1;
constexpr double kLongHeat = 0.13;

// The simpler question first gets a small share of the search. If its answer is then near the
// best, it gets more; and if a relaxation could hardly improve on it, most.
struct SimplerRound {
  double within;  // Times the best value.
  double share;
};
constexpr double kFirstSimplerShare = 0.04;
constexpr SimplerRound kNearRound{1.1, 0.4};
constexpr SimplerRound kLevelRound{1.02, 0.75};

Solution SolutionOf(const Removal& removal) {
  return {.nodes = removal.nodes,
          .value = removal.tally,
          .figure = removal.estimate.value_or(Estimate()).mean,
          .estimate = removal.estimate};
}

// The search of an OutbreakObjective, under a budget or for a target: see docs/outbreak.md.
class OutbreakAttempt {
 public:
  OutbreakAttempt(const OutbreakObjective& objective, Driver& driver, const Aim& aim)
      : objective_(objective),
        driver_(driver),
        schedule_(driver.schedule()),
        costs_(driver.problem().costs),
        aim_(aim),
        settler_(objective, costs_, aim),
        rules_(UsualOrders(objective.percolation(), objective.graph(), costs_)),
        attempt_(driver, aim,
                 [&driver](const Removal& removal) { driver.best().Offer(SolutionOf(removal)); }) {}

  AttemptResult Run() {
    const auto repair = [this](std::vector<NodeId> nodes) {
      return settler_.Relaxing({std::move(nodes)}, {BudgetNow(), kShortHeat},
                               {RunWork(kShortShare)});
    };
    return attempt_.Run({
        [&] { RemoveByDegree(); },
        [&] { FollowOtherRules(); },
        [&] { RingSources(); },
        [&] { TakeOnBestStart(); },
        [&] { attempt_.RepairStarts(repair); },
        [&] { AskModel(); },
        [&] { AskSimpler(kFirstSimplerShare); },
        [&] { RelaxBriefly(); },
        [&] { AskSimplerAgain(); },
        [&] {
          RelaxLeader({BudgetNow(), kLongHeat}, RunWork(1));
        },
        [&] {
          attempt_.Evolve(
              OutbreakRepertoire(settler_, everything_, RunWork(kEpisodeShare), RunWork(1)),
              nullptr);
        },
    });
  }

 private:
  void Admit(const Removal& removal) {
    if (removal.found()) attempt_.population().push_back({removal});
    attempt_.incumbent().Offer(removal);
  }

  // Settles a ranking outside any trial, as a member of the first population. Gives its value.
  Value Found(std::vector<NodeId> ranking, Meter meter) {
    const Removal removal = settler_.Settle(std::move(ranking), meter);
    driver_.Charge(meter.spent());
    Admit(removal);
    return removal.value;
  }

  void RemoveByDegree() {
    Meter meter = Meter::Essential(schedule_);
    everything_ = rules_[0].make(meter);
    Found(everything_, meter);
    // Removing more never does harm, so that needs no samples.
    if (!aim_.limit && aim_.budget >= costs_.total() && costs_.CanProve(0)) {
      driver_.best().Prove(SolutionOf(attempt_.incumbent().best()));
      attempt_.Prove();
    }
  }

  void FollowOtherRules() {
    for (const UsualOrder& rule : std::span(rules_).subspan(1)) {
      Meter meter(schedule_);
      std::vector<NodeId> ranking = rule.make(meter);
      if (&rule == &rules_[1]) everything_ = ranking;  // Adaptive degree.
      Found(std::move(ranking), meter);
    }
  }

  // The choices next to the sources come first, as in ring vaccination.
  void RingSources() {
    if (!objective_.percolation().sourced()) return;
    const Graph& graph = objective_.graph();
    std::vector<uint8_t> near(graph.node_count());
    for (const NodeId source : objective_.percolation().spread().sources) {
      near[source] = 2;
      for (const NodeId next : graph.Neighbours(source))
        near[next] = std::max<uint8_t>(near[next], 1);
    }
    std::vector<NodeId> ranking = everything_;
    std::ranges::stable_sort(ranking, std::greater(), [&](NodeId node) { return near[node]; });
    Found(std::move(ranking), Meter(schedule_));
  }

  // The driver has counted the caller's starts, so the long run can go on from the best as it is.
  void TakeOnBestStart() {
    driver_.CountOtherStarts();
    if (!driver_.best().get() || !driver_.BestIsUntakenStart()) return;
    const Solution start = *driver_.best().get();
    Admit(
        {start.nodes, aim_.ValueOf(start.value, start.cost), start.value, nullptr, start.estimate});
  }

  void AskModel() {
    const auto count = static_cast<NodeId>(attempt_.incumbent().best().nodes.size());
    if (!driver_.hooks().prior || count == 0) return;
    scores_ = driver_.hooks().prior({objective_.graph(), count, schedule_});
    if (scores_.empty()) return;
    Meter meter(schedule_);
    std::vector<NodeId> ranking = everything_;
    meter.Spend(20 * std::ssize(ranking));
    std::ranges::stable_sort(ranking, std::greater(), [&](NodeId node) { return scores_[node]; });
    Found(std::move(ranking), meter);
  }

  // Has the question searched as if every link were live, with this share of the search. Where
  // samples keep the network's shape, that finds long cuts, which no change of one choice leads to.
  void AskSimpler(double share, std::vector<std::vector<NodeId>> starts = {}) {
    // With fewer passes over the graph it would not get beyond its own first answer.
    constexpr Work kFewestPasses = 20;
    const bool same = IsSameAsSimpler();
    const Work work = schedule_.WorkFor(share);
    if (!objective_.simpler() || (work < kFewestPasses * objective_.shape().pass && !same)) return;
    const SearchOptions& own = driver_.options();
    SearchOptions options{
        .starts = std::move(starts),
        .enumeration_work = same ? own.enumeration_work : std::min(own.enumeration_work, work),
        .proving = same ? own.proving : Proving::kNone,
        .proof_bytes = own.proof_bytes};
    // The scores are of no use to a search that has renumbered the graph.
    const SearchHooks hooks{.prior = [&](const PriorRequest& request) {
      return &request.graph == &objective_.graph() ? scores_ : std::vector<float>();
    }};
    const auto found = driver_.SearchWithin(SimplerProblem(), std::move(options), hooks, work);
    if (!found.ok()) return;
    std::vector<NodeId> ranking = found->best.nodes;
    Extend(objective_.graph(), ranking, everything_);
    simpler_value_ = Found(std::move(ranking), Meter::Essential(schedule_));
    if (found->end != SearchEnd::kProvenOptimum) return;
    if (same) attempt_.Prove();
    simpler_value_ = Removal::kNone;
  }

  [[nodiscard]] bool SimplerEarns(SimplerRound round) {
    return static_cast<double>(simpler_value_) <=
           round.within * static_cast<double>(attempt_.incumbent().value());
  }

  // The second round starts anew, since a short search's answer would hold it back.
  void AskSimplerAgain() {
    if (IsSameAsSimpler()) {
      AskSimpler(1);
      while (!attempt_.runner().Over()) AskSimpler(1, {attempt_.incumbent().best().nodes});
    } else if (SimplerEarns(kNearRound)) {
      AskSimpler((SimplerEarns(kLevelRound) ? kLevelRound : kNearRound).share);
    }
  }

  [[nodiscard]] Problem SimplerProblem() const {
    Problem problem{objective_.simpler(), costs_, Budget{aim_.budget}};
    if (aim_.limit) problem.goal = objective_.SimplerTarget(*aim_.limit);
    return problem;
  }

  // With every link live, an outbreak is twice the pairs plus the kept nodes, over all nodes. So
  // the fewest pairs are the answer if the budget fixes how many are kept.
  [[nodiscard]] bool IsSameAsSimpler() const {
    if (aim_.limit || objective_.traits().estimated || !objective_.percolation().draw().all_live())
      return false;
    return objective_.traits().links || std::ranges::all_of(everything_, [&](NodeId node) {
             return costs_.Of(node) == costs_.Of(everything_[0]);
           });
  }

  // A short run gives an early answer, and shows whether the simpler question's is near the best.
  // For a target it is repeated for as long as it lowers the budget by a tenth.
  void RelaxBriefly() {
    const Work work = RunWork(kShortShare);
    const bool pays = aim_.limit || SimplerEarns(kNearRound) ||
                      work >= kFewestRunSamples * objective_.percolation().sample_work();
    if (!pays || IsSameAsSimpler()) return;
    for (Value before = Removal::kNone; attempt_.incumbent().value() < before - before / 10;) {
      before = aim_.limit ? attempt_.incumbent().value() : 0;
      RelaxLeader({BudgetNow() - before / 8, kShortHeat}, work);
    }
  }

  // One run on all threads, since a run gains most from more samples. It goes in legs: each thread
  // takes the next from the same relaxation, and their results are pooled.
  void RelaxLeader(Cooling cooling, Work work) {
    constexpr Work kMostLegs = 12;
    constexpr Work kLegPasses = 30;  // Over the choices, so that copying them is a small part.
    constexpr Work kLegsPerAnswer = 4;
    const Work reserve = 2 * settler_.work();
    work = std::min(work, schedule_.WorkAllowed() / schedule_.threads() - reserve);
    if (work <= 0) return;
    Meter meter(schedule_);
    const std::array starts{attempt_.incumbent().best().nodes};
    Relaxation pooled(objective_, costs_, cooling, starts, meter);
    const Work legs =
        std::clamp<Work>(work / (kLegPasses * (1000 + std::ssize(everything_))), 1, kMostLegs);
    std::vector<Relaxation> copies;
    for (Work leg = 0; leg < legs && !attempt_.runner().Over(); ++leg) {
      copies.assign(schedule_.threads(), pooled);
      const RunLength part{1 + work / legs,
                           schedule_.Before(reserve).Part(1 / static_cast<double>(legs - leg))};
      const double progress = static_cast<double>(leg + 1) / static_cast<double>(legs);
      // Now and then one thread first counts how far the run has come, so that a stop loses little.
      const bool answers = leg > 0 && leg % kLegsPerAnswer == 0 && part.work > 2 * reserve;
      std::vector<TrialPlan> plans;
      for (Relaxation& copy : copies) {
        plans.push_back(attempt_.Founding(
            [&, counts = answers && plans.empty()](Trial& trial, Workspace& workspace) {
              if (counts) trial.Offer(settler_.Settle(copy.Ranking(trial.meter()), trial.meter()));
              copy.CoolTo(progress, {std::max<Work>(1, part.work - trial.work()), part.deadline},
                          trial, workspace);
            }));
      }
      attempt_.runner().RunAll(std::move(plans));
      // The copies were then stopped wherever they were.
      if (attempt_.incumbent().settled()) return;
      pooled.Pool(copies, meter);
    }
    std::vector<NodeId> ranking = pooled.Ranking(meter);
    Found(std::move(ranking), meter);
  }

  // For each thread.
  [[nodiscard]] Work RunWork(double share) const {
    const Work most = kMostRunSamples * objective_.percolation().sample_work();
    return 1 + std::min(most, schedule_.WorkFor(share) / schedule_.threads());
  }

  [[nodiscard]] Cost BudgetNow() {
    return aim_.limit ? std::min(aim_.budget, attempt_.incumbent().value()) : aim_.budget;
  }

  const OutbreakObjective& objective_;
  Driver& driver_;
  Schedule& schedule_;
  const Costs& costs_;
  const Aim& aim_;
  const Settler settler_;
  const std::vector<UsualOrder> rules_;
  Attempt attempt_;
  std::vector<NodeId> everything_;  // All that may be removed, by degree.
  std::vector<float> scores_;       // The model's, if it has run.
  // That of the simpler question's answer, unless no better one is to be had from it.
  Value simpler_value_ = Removal::kNone;
};

class OutbreakSolver final : public Solver {
 public:
  OutbreakSolver(const OutbreakObjective& objective, Driver& driver)
      : objective_(objective), driver_(driver) {}

  AttemptResult Try(const Aim& aim) override {
    return OutbreakAttempt(objective_, driver_, aim).Run();
  }

 private:
  const OutbreakObjective& objective_;
  Driver& driver_;
};

}  // namespace

std::unique_ptr<Solver> OutbreakObjective::NewSolver(Driver& driver) const {
  return std::make_unique<OutbreakSolver>(*this, driver);
}

}  // namespace k2ga
