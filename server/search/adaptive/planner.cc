#include "server/search/adaptive/planner.h"

#include <algorithm>
#include <cmath>

#include "server/search/adaptive/elite_pool.h"
#include "server/search/adaptive/operator_bandit.h"

namespace k2ga {
namespace {

// The first episodes try prices from scratch. They are about a fifth of a second long, but within
// these many passes over the graph: shorter runs mislead, and longer ones delay the next guess.
constexpr int kProbes = 8;
constexpr Work kProbeWork = 80'000'000;
constexpr Work kMinProbePasses = 12;
constexpr Work kMaxProbePasses = 150;
// Later, an episode lasts a sixth of the solve so far. So the answer is good at any time, and long
// runs come with long time limits, up to where many runs do better than longer ones.
constexpr Work kEpisodesPerDoubling = 6;
constexpr Work kMaxPasses = 20'000;
// Reheats make small gains often, and would crowd out the runs from scratch that make large ones.
constexpr int kFreshEvery = 3;
// After this many episodes without a new best, the population starts anew around its leader.
constexpr int kPatience = 80;

class Planner {
 public:
  Planner(const Subproblem& subproblem, std::span<const Removal> founders,
          std::span<const float> scores, Clock::time_point deadline, TrialRunner& runner)
      : subproblem_(subproblem),
        scores_(scores),
        runner_(runner),
        random_(runner.random()),
        deadline_(deadline),
        pass_(CutTree::PassWork(subproblem.graph)),
        linked_(std::ranges::count_if(AllNodes(subproblem.graph), [&](NodeId node) {
          return subproblem.graph.Degree(node) > 0;
        })) {
    for (const Removal& founder : founders) elite_.Insert({founder}, nullptr);
  }

  TrialPlan Next() {
    const auto plan = std::make_shared<const EpisodePlan>(Plan());
    const auto outcome = std::make_shared<EpisodeOutcome>();
    return {[this, plan, outcome](Trial& trial, Workspace& workspace) {
              Episode(*plan, trial, workspace, *outcome).Run();
            },
            [this, plan, outcome](const Trial& trial) { Absorb(*plan, *outcome, trial.work()); }};
  }

  [[nodiscard]] const std::vector<OperatorStatistics>& statistics() const { return statistics_; }

 private:
  EpisodePlan Plan() {
    EpisodePlan plan{.op = &ChooseOperator(),
                     .leader = elite_.leader(),
                     .scores = scores_,
                     .tuner = tuner_,
                     .price_guess = PriceGuess(),
                     .length = {EpisodeWork(), AnnealDeadline()}};
    ++planned_;
    const Operator::Traits& traits = plan.op->traits();
    if (traits.parents != Parents::kNone) plan.parents = ChooseParents(traits.parents);
    if (!traits.makes_runs) return plan;
    // Half the time one long run, and otherwise up to eight that are still long enough to judge.
    constexpr Work kMinSplitPasses = 1000;
    const Work runs = random_.Chance(0.5) ? 1 : static_cast<Work>(random_.LogUniform(2, 9));
    plan.run_work =
        std::min(plan.length.work, std::max(plan.length.work / runs, kMinSplitPasses * pass_));
    return plan;
  }

  [[nodiscard]] double PriceGuess() const {
    // Above a price of 1, overflowing a cap would be cheaper than removing a node.
    constexpr double kOverflowPrice = 0.15;
    if (subproblem_.measure.kind() == Measure::Kind::kOverflow) return kOverflowPrice;
    const Removal& best = elite_.leader()->removal;
    const auto nodes = static_cast<double>(std::max<size_t>(1, best.nodes.size()));
    return std::max(0.5, static_cast<double>(std::abs(best.tally)) / nodes);
  }

  [[nodiscard]] Work EpisodeWork() const {
    const Work probe = std::clamp(kProbeWork, kMinProbePasses * pass_, kMaxProbePasses * pass_);
    const Work grown = runner_.work() / (kEpisodesPerDoubling * runner_.threads());
    // The repair and crossovers that follow a run must fit into a work limit too.
    const Work allowed = runner_.Allowance() - 20 * pass_;
    return std::max(pass_, std::min({std::max(probe, grown), kMaxPasses * pass_, allowed}));
  }

  // Likewise, this leaves them time.
  [[nodiscard]] Clock::time_point AnnealDeadline() const {
    if (deadline_ == Clock::time_point::max()) return deadline_;
    const Seconds margin = Seconds(1e-7) * pass_ + Seconds(0.003);
    return deadline_ - std::chrono::duration_cast<Clock::duration>(margin);
  }

  // Whether so little time is left that only work on the leader can still pay.
  [[nodiscard]] bool Closing() const {
    if (deadline_ == Clock::time_point::max()) return false;
    const Clock::time_point now = Clock::now();
    return deadline_ - now < (now - start_) / kEpisodesPerDoubling;
  }

  const Operator& ChooseOperator() {
    const Situation situation{subproblem_, elite_.leader()->removal, linked_};
    const Operator& fringe = OperatorNamed("fringe");
    if (fringe.Suits(situation) && (Closing() || planned_ < kProbes) && planned_ % 2 == 1)
      return fringe;
    if (Closing()) return OperatorNamed(planned_ % 2 == 0 ? "contraction" : "reheat");
    if (planned_ < kProbes) return OperatorNamed(planned_ == 3 ? "reheat" : "fresh");
    return planned_ % kFreshEvery == 0 ? OperatorNamed("fresh")
                                       : bandit_.Choose(situation, random_);
  }

  std::vector<Member> ChooseParents(Parents wanted) {
    const std::vector<Member>& members = elite_.members();
    const size_t size = members.size();
    size_t first = 0;
    while (first + 1 < size && !Closing() && random_.Chance(0.55)) ++first;
    size_t second = size == 1 ? 0 : (first + 1 + random_.Below(size - 1)) % size;
    if (wanted == Parents::kBetterFirst && second < first) std::swap(first, second);
    std::vector<Member> parents{members[first], members[second]};
    if (wanted == Parents::kSeveral) {
      const double share = random_.Unit();
      std::ranges::copy_if(members, std::back_inserter(parents),
                           [&](const Member& /*member*/) { return random_.Chance(share); });
    }
    return parents;
  }

  [[nodiscard]] double RewardOf(const EpisodePlan& plan, const EpisodeOutcome& outcome) const {
    const Value value = outcome.offspring.value;
    if (value < plan.leader->removal.value) return 1;
    if (outcome.new_leader.found()) return 0.5;
    const bool improved = plan.parents.empty() || value < plan.parents[0]->removal.value;
    const Member& upper_third = elite_.members()[elite_.members().size() / 3];
    return improved && value < upper_third->removal.value ? 0.3 : 0;
  }

  void Absorb(const EpisodePlan& plan, EpisodeOutcome& outcome, Work work) {
    for (const FreshRun& run : outcome.fresh_runs) tuner_.RecordFresh(run);
    for (const auto& [recipe, gain] : outcome.reheats) tuner_.RecordReheat(recipe, gain);
    for (const FringeRecord& run : outcome.fringe_runs) tuner_.RecordFringe(run);
    bandit_.Reward(*plan.op, RewardOf(plan, outcome));

    const Value before = elite_.leader()->removal.value;
    if (outcome.new_leader.found()) {
      elite_.Insert({std::move(outcome.new_leader), plan.leader->settings}, plan.leader);
    }
    if (outcome.offspring.found()) {
      const bool succeeds = plan.op->traits().succeeds_parent;
      elite_.Insert({std::move(outcome.offspring), outcome.settings},
                    succeeds ? plan.parents[0] : nullptr);
    }
    const Value after = elite_.leader()->removal.value;
    const double gain = std::abs(std::log((1.0 + std::abs(before)) / (1.0 + std::abs(after))));
    Accumulate({plan.op->traits().name, 1, work, after < before ? 1 : 0, gain}, statistics_);
    idle_ = after < before ? 0 : idle_ + 1;
    if (idle_ > 0 && idle_ % kPatience == 0) elite_.KeepOnlyLeader();
  }

  const Subproblem& subproblem_;
  const std::span<const float> scores_;
  TrialRunner& runner_;
  Random& random_;
  const Clock::time_point start_ = Clock::now();
  const Clock::time_point deadline_;
  const Work pass_;
  const int64_t linked_;  // The nodes that have an edge.
  ElitePool elite_;
  Tuner tuner_;
  OperatorBandit bandit_;
  std::vector<OperatorStatistics> statistics_;
  int64_t planned_ = 0;
  int64_t idle_ = 0;
};

}  // namespace

std::vector<OperatorStatistics> RunAutoAlgorithm(const Subproblem& subproblem,
                                                 std::span<const Removal> founders,
                                                 std::span<const float> scores,
                                                 Clock::time_point deadline, TrialRunner& runner) {
  Planner planner(subproblem, founders, scores, deadline, runner);
  // Episodes are about equally long, so a few spare ones keep the workers busy.
  runner.Run(runner.threads() + runner.threads() / 2, [&] { return planner.Next(); });
  return planner.statistics();
}

}  // namespace k2ga
