#include "server/search/auto_algorithm.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "server/search/episode.h"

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

// Chooses each operator in proportion to its recent rewards, plus a floor.
class OperatorBandit {
 public:
  OperatorBandit() { merits_.fill(1); }

  void Allow(Operator op, bool allowed) { barred_[static_cast<size_t>(op)] = !allowed; }

  [[nodiscard]] Operator Choose(Random& random) const {
    constexpr double kFloor = 0.15;
    std::array<double, kOperators> weights{};
    for (int op = 0; op < kOperators; ++op) {
      weights[op] = barred_[op] ? 0 : kPriors[op] * (kFloor + merits_[op]);
    }
    double draw = random.Unit() * std::accumulate(weights.begin(), weights.end(), 0.0);
    int op = 0;
    while (op < kOperators && (draw -= weights[op]) >= 0) ++op;
    return op < kOperators ? static_cast<Operator>(op) : Operator::kReheat;
  }

  void Reward(Operator op, double reward) {
    double& merit = merits_[static_cast<size_t>(op)];
    merit += 0.3 * (reward - merit);
  }

 private:
  // In the order of Operator: how much each has been worth over all kinds of graph.
  static constexpr std::array<double, kOperators> kPriors{0.3, 0.8, 0.4, 0.1, 0.25, 1.5, 4};
  std::array<bool, kOperators> barred_{};
  std::array<double, kOperators> merits_{};
};

class Planner {
 public:
  Planner(const Problem& problem, std::span<const Solution> seeds, std::span<const float> scores,
          Clock::time_point deadline, TrialRunner& runner)
      : problem_(problem),
        scores_(scores),
        runner_(runner),
        random_(runner.random()),
        deadline_(deadline),
        pass_(CutTree::PassWork(problem.graph)),
        linked_(std::ranges::count_if(
            AllNodes(problem.graph), [&](NodeId node) { return problem.graph.Degree(node) > 0; })) {
    bandit_.Allow(Operator::kSwap, problem.plain());
    for (const Solution& seed : seeds) elite_.Insert({seed}, nullptr);
  }

  TrialPlan Next() {
    const auto episode = std::make_shared<const Episode>(Plan());
    const auto outcome = std::make_shared<EpisodeOutcome>();
    return {[this, episode, outcome](Trial& trial, Workspace& workspace) {
              RunEpisode(problem_, *episode, trial, workspace, *outcome);
            },
            [this, episode, outcome](const Trial& /*trial*/) { Absorb(*episode, *outcome); }};
  }

 private:
  Episode Plan() {
    Episode episode{.op = ChooseOperator(),
                    .leader = elite_.leader(),
                    .scores = scores_,
                    .tuner = tuner_,
                    .yield = Yield(),
                    .length = {EpisodeWork(), AnnealDeadline()}};
    ++planned_;
    if (episode.op != Operator::kFresh) episode.parents = ChooseParents(episode.op);
    if (episode.op != Operator::kFresh && episode.op != Operator::kFringe) return episode;
    // Half the time one long run, and otherwise up to eight that are still long enough to judge.
    constexpr Work kMinSplitPasses = 1000;
    const Work runs = random_.Chance(0.5) ? 1 : static_cast<Work>(random_.LogUniform(2, 9));
    episode.run_work = std::min(episode.length.work,
                                std::max(episode.length.work / runs, kMinSplitPasses * pass_));
    return episode;
  }

  [[nodiscard]] double Yield() const {
    // Above a price of 1, overflowing a cap would be cheaper than removing a node.
    constexpr double kOverflowYield = 0.15;
    if (problem_.measure.kind() == Measure::Kind::kOverflow) return kOverflowYield;
    const Solution& best = elite_.leader()->solution;
    const auto nodes = static_cast<double>(std::max<size_t>(1, best.nodes.size()));
    return std::max(0.5, static_cast<double>(std::abs(best.score)) / nodes);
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

  // Whether the fringe annealer suits: the leader's pairs are those of two fifths of what it
  // leaves.
  [[nodiscard]] bool GiantSurvives() const {
    const int64_t left = std::max<int64_t>(0, linked_ - problem_.budget);
    return problem_.plain() && elite_.leader()->solution.score > Pairs(2 * left / 5);
  }

  Operator ChooseOperator() {
    const bool giant = GiantSurvives();
    bandit_.Allow(Operator::kFringe, giant);
    if (giant && (Closing() || planned_ < kProbes) && planned_ % 2 == 1) return Operator::kFringe;
    if (Closing()) return planned_ % 2 == 0 ? Operator::kKernel : Operator::kReheat;
    if (planned_ < kProbes) return planned_ == 3 ? Operator::kReheat : Operator::kFresh;
    return planned_ % kFreshEvery == 0 ? Operator::kFresh : bandit_.Choose(random_);
  }

  std::vector<Member> ChooseParents(Operator op) {
    const std::vector<Member>& members = elite_.members();
    const size_t size = members.size();
    size_t first = 0;
    while (first + 1 < size && !Closing() && random_.Chance(0.55)) ++first;
    size_t second = size == 1 ? 0 : (first + 1 + random_.Below(size - 1)) % size;
    if (op == Operator::kRegionCross && second < first) std::swap(first, second);
    std::vector<Member> parents{members[first], members[second]};
    if (op == Operator::kKernel) {
      const double share = random_.Unit();
      std::ranges::copy_if(members, std::back_inserter(parents),
                           [&](const Member& /*member*/) { return random_.Chance(share); });
    }
    return parents;
  }

  [[nodiscard]] double RewardOf(const Episode& episode, const EpisodeOutcome& outcome) const {
    const Objective value = outcome.offspring.objective;
    if (value < episode.leader->solution.objective) return 1;
    if (outcome.new_leader.found()) return 0.5;
    const bool improved = episode.parents.empty() || value < episode.parents[0]->solution.objective;
    const Member& upper_third = elite_.members()[elite_.members().size() / 3];
    return improved && value < upper_third->solution.objective ? 0.3 : 0;
  }

  void Absorb(const Episode& episode, EpisodeOutcome& outcome) {
    for (const FreshRun& run : outcome.fresh_runs) tuner_.RecordFresh(run);
    for (const auto& [recipe, gain] : outcome.reheats) tuner_.RecordReheat(recipe, gain);
    for (const FringeRecord& run : outcome.fringe_runs) tuner_.RecordFringe(run);
    bandit_.Reward(episode.op, RewardOf(episode, outcome));

    const Objective before = elite_.leader()->solution.objective;
    if (outcome.new_leader.found()) {
      elite_.Insert({std::move(outcome.new_leader), episode.leader->settings}, episode.leader);
    }
    if (outcome.offspring.found()) {
      const bool succeeds = !episode.parents.empty() && episode.op != Operator::kPaperCross;
      elite_.Insert({std::move(outcome.offspring), outcome.settings},
                    succeeds ? episode.parents[0] : nullptr);
    }
    idle_ = elite_.leader()->solution.objective < before ? 0 : idle_ + 1;
    if (idle_ > 0 && idle_ % kPatience == 0) elite_.KeepOnlyLeader();
  }

  const Problem& problem_;
  const std::span<const float> scores_;
  TrialRunner& runner_;
  Random& random_;
  const Clock::time_point start_ = Clock::now();
  const Clock::time_point deadline_;
  const Work pass_;
  const int64_t linked_;  // The nodes that have an edge.
  Elite elite_;
  Tuner tuner_;
  OperatorBandit bandit_;
  int64_t planned_ = 0;
  int64_t idle_ = 0;
};

}  // namespace

void RunAutoAlgorithm(const Problem& problem, std::span<const Solution> seeds,
                      std::span<const float> scores, Clock::time_point deadline,
                      TrialRunner& runner) {
  Planner planner(problem, seeds, scores, deadline, runner);
  // Episodes are about equally long, so a few spare ones keep the workers busy.
  runner.Run(runner.threads() + runner.threads() / 2, [&] { return planner.Next(); });
}

}  // namespace k2ga
