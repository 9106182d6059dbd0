#include "server/search/distance/budget_search.h"

#include <algorithm>
#include <cmath>

#include "server/search/construction/first_removals.h"
#include "server/search/distance/branching.h"
#include "server/search/distance/exchanges.h"

namespace k2ga {
namespace {

// A workspace's NearPairs.
class PairsTool {
 public:
  static std::shared_ptr<PairsTool> Create(Workspace& /*workspace*/) {
    return std::make_shared<PairsTool>();
  }

  NearPairs& For(const DistanceProblem& problem) {
    return pairs_ ? *pairs_ : pairs_.emplace(problem.graph, problem.distance);
  }

 private:
  std::optional<NearPairs> pairs_;
};

}  // namespace

BudgetSearch::BudgetSearch(const DistanceProblem& problem, Cost budget, bool only_target,
                           const SearchOptions& options, const SearchHooks& hooks,
                           SearchFunction search, Incumbent& incumbent, Executor& executor)
    : problem_(problem),
      subproblem_{problem.graph, problem.costs, budget},
      only_target_(only_target),
      proving_(problem.costs.CanProve(only_target ? budget + 1 : 0) ? options.proving
                                                                    : Proving::kNone),
      incumbent_(incumbent),
      executor_(executor),
      runner_(subproblem_, executor, incumbent, options.seed, options.work_limit),
      timetable_(options, hooks, search, runner_, executor) {}

void BudgetSearch::Run(std::span<const Removal> starts, Work patience) {
  for (const Removal& start : starts) {
    const Removal removal = subproblem_.MakeRemoval(start.nodes, start.tally);
    incumbent_.Offer(removal);
    if (removal.found()) elite_.Insert({removal}, nullptr);
    if (!removal.nodes.empty())
      unrepaired_.push_back(std::make_shared<Individual>(Individual{removal}));
  }
  // A count that takes a few milliseconds is made however short the time is.
  constexpr Work kQuick = 5'000'000;
  const bool quick = !only_target_ && problem_.count->whole().work < kQuick;
  Meter meter = quick ? Meter::Essential(executor_) : Meter(executor_);
  Found(HighestDegreeWithinBudget(subproblem_, meter), quick);

  // Where the graph falls apart, what leaves few connected pairs leaves few near ones too. So that
  // is searched for now and then, at ever longer intervals.
  constexpr double kStageShare = 0.03;
  Work next_stage = std::min(timetable_.WorkFor(kStageShare), 8 * TrialWork());
  while (!Over(patience)) {
    runner_.Run(runner_.threads() + runner_.threads() / 2, [&]() -> std::optional<TrialPlan> {
      if (Over(std::min(next_stage, patience))) return std::nullopt;
      return PlanNext();
    });
    if (Over(patience)) return;
    const Work work = std::min(timetable_.WorkFor(2 * kStageShare), spent());
    const Problem pairs{Objective::kPairs, problem_.costs, subproblem_.budget};
    if (auto nodes = timetable_.Stage(problem_.graph, pairs, work)) Found(*std::move(nodes), false);
    next_stage = 6 * spent();
  }
}

bool BudgetSearch::Over(Work patience) {
  return spent() >= patience || (only_target_ && incumbent_.bound() > incumbent_.target()) ||
         timetable_.Over();
}

void BudgetSearch::Found(std::vector<NodeId> nodes, bool essential) {
  const PairTally tally = problem_.count->Count(nodes, essential, executor_);
  counted_ += tally.work;
  const Individual founder{subproblem_.MakeRemoval(std::move(nodes), tally.pairs)};
  incumbent_.Offer(founder.removal);
  elite_.Insert(founder, nullptr);
  unrepaired_.push_back(std::make_shared<Individual>(founder));
}

// About a tenth of the solve so far, so that early answers come quickly and long solves get long
// runs.
Work BudgetSearch::TrialWork() const {
  constexpr double kLongestShare = 0.1;
  const Work least =
      1'000'000 + 4 * problem_.count->whole().work + 100 * Work{problem_.graph.node_count()};
  return 1 + std::min(std::max(least, spent() / 10 / runner_.threads()),
                      timetable_.WorkFor(kLongestShare) / runner_.threads());
}

TrialPlan BudgetSearch::PlanNext() {
  Random& random = runner_.random();
  if (!unrepaired_.empty()) {
    const Member start = unrepaired_.back();
    unrepaired_.pop_back();
    return PlanExchanges("exchange", start, nullptr, 0);
  }
  const Work others = runner_.work() - proof_work_;
  const Work due = proving_ == Proving::kEager ? 3 * others : others / 12;
  if (proving_ != Proving::kNone && !proof_running_ && proof_work_ <= due) return PlanProof();

  const std::vector<Member>& members = elite_.members();
  const Member parent = random.Chance(0.5) ? elite_.leader() : random.Pick(members);
  const Member& mate = random.Pick(members);
  const double heat = random.LogUniform(0.003, 0.3);
  if (mate != parent && random.Chance(0.4)) return PlanExchanges("adopt", parent, mate, heat / 4);
  constexpr size_t kFew = 100;
  if (parent->removal.nodes.size() > kFew || random.Chance(0.8))
    return PlanExchanges("exchange", parent, nullptr, heat);
  const Individual empty{subproblem_.MakeRemoval({}, problem_.count->whole().pairs)};
  return PlanExchanges("fresh", std::make_shared<Individual>(empty), nullptr, heat);
}

TrialPlan BudgetSearch::PlanExchanges(std::string_view name, const Member& start,
                                      const Member& mate, double heat) {
  const auto run = [this, start, mate, heat, work = TrialWork()](Trial& trial,
                                                                 Workspace& workspace) {
    Exchanges exchanges(subproblem_, problem_.distance, start->removal, work / 10,
                        workspace.Get<PairsTool>().For(problem_), trial);
    if (mate) exchanges.Adopt(mate->removal.nodes, std::min(1.0, 0.3 + trial.random().Unit()));
    exchanges.Anneal(heat, work);
  };
  const auto absorb = [this, name, start](const Trial& trial) {
    const Value leader = elite_.leader()->removal.value;
    const bool leads = trial.best().value < leader;
    Accumulate(
        {name, 1, trial.work(), leads ? 1 : 0, leads ? GainOf(leader, trial.best().value) : 0},
        statistics_);
    if (trial.best().found()) elite_.Insert({trial.best()}, start);
  };
  return {run, absorb};
}

TrialPlan BudgetSearch::PlanProof() {
  proof_running_ = true;
  const Value leader = elite_.leader()->removal.value;
  const Value to_beat = only_target_ ? incumbent_.target() + 1 : leader;
  const auto bound = std::make_shared<Value>(0);
  const auto run = [this, to_beat, bound, work = std::max(TrialWork(), proof_work_)](
                       Trial& trial, Workspace& workspace) {
    trial.meter().Restrict(work);
    Branching branching(subproblem_, problem_.distance, workspace.Get<PairsTool>().For(problem_),
                        trial);
    *bound = branching.Bound(problem_.count->whole().pairs);
    branching.Exhaust(problem_.count->whole().pairs, to_beat);
    *bound = std::min(to_beat, trial.best().value);
  };
  const auto absorb = [this, bound](const Trial& trial) {
    proof_running_ = false;
    proof_work_ += trial.work();
    if (trial.best().found()) elite_.Insert({trial.best()}, nullptr);
    incumbent_.RaiseBound(*bound);
    Accumulate({"proof", 1, trial.work()}, statistics_);
  };
  return {run, absorb};
}

}  // namespace k2ga
