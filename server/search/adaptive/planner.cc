#include "server/search/adaptive/planner.h"

#include <algorithm>
#include <cmath>

#include "server/search/adaptive/elite_pool.h"
#include "server/search/adaptive/operator_choice.h"

namespace k2ga {
namespace {

// The first episodes mostly start from scratch. They are about a fifth of a second long, but within
// these many passes over the graph: shorter runs mislead, and longer ones delay the next guess.
constexpr int kProbes = 8;
constexpr Work kProbeWork = 80'000'000;
constexpr Work kMinProbePasses = 12;
constexpr Work kMaxProbePasses = 150;
// Later, an episode lasts an eighth of the solve so far. So the answer is good at any time, and
// long runs come with long time limits, up to where many runs do better than longer ones.
constexpr Work kEpisodesPerDoubling = 8;
constexpr Work kMaxPasses = 20'000;
// Reheats make small gains often, and would crowd out the runs from scratch that make large ones.
constexpr int kFreshEvery = 3;
// After this many episodes without a new best, the population starts anew around its leader.
constexpr int kPatience = 80;
// The latest cuts, feasible or not, for the overlay to draw on.
constexpr int64_t kCutsKept = 16;

class Planner {
 public:
  Planner(const Subproblem& subproblem, std::span<const Individual> founders,
          std::span<const float> scores, Folding& folding, Clock::time_point deadline,
          Prover* prover, TrialRunner& runner)
      : subproblem_(subproblem),
        scores_(scores),
        folding_(folding),
        prover_(prover),
        runner_(runner),
        random_(runner.random()),
        deadline_(deadline),
        pass_(CutTree::PassWork(subproblem.graph)),
        linked_(std::ranges::count_if(AllNodes(subproblem.graph), [&](NodeId node) {
          return subproblem.graph.Degree(node) > 0;
        })) {
    for (const Individual& founder : founders) elite_.Insert(founder, nullptr);
  }

  TrialPlan Next() {
    if (runner_.work() >= folding_.DueAfter(subproblem_.graph)) {
      return folding_.Plan(subproblem_, subproblem_.UsualCount(elite_.leader()->removal));
    }
    if (prover_ != nullptr) {
      const auto adopt = [this](const Removal& removal) {
        elite_.Insert({removal, elite_.leader()->settings, elite_.leader()->cut_price, true},
                      nullptr);
      };
      if (auto step = prover_->Next({elite_.leader()->removal, worked_, last_improved_}, adopt))
        return *std::move(step);
    }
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
                     .folded = folding_.graph(),
                     .cuts = cuts_,
                     .shrinkage = shrinkage_,
                     .tuner = tuner_,
                     .price_guess = PriceGuess(),
                     .length = {EpisodeWork(), AnnealDeadline()}};
    ++planned_;
    const Operator::Traits& traits = plan.op->traits();
    if (traits.parents != Parents::kNone) plan.parents = ChooseParents(traits);
    if (!traits.makes_runs) return plan;
    // Half the time one long run, and otherwise up to eight that are still long enough to judge.
    constexpr Work kMinSplitPasses = 1000;
    const Work runs = random_.Chance(0.5) ? 1 : static_cast<Work>(random_.LogUniform(2, 9));
    plan.run_work =
        std::min(plan.length.work, std::max(plan.length.work / runs, kMinSplitPasses * pass_));
    return plan;
  }

  [[nodiscard]] double PriceGuess() const {
    // Above a node's weight, overflowing a cap would be cheaper than removing a node.
    constexpr double kOverflowPrice = 0.15;
    if (subproblem_.measure.kind() == Measure::Kind::kOverflow)
      return kOverflowPrice * subproblem_.graph.usual_weight();
    const std::optional<double> found = elite_.leader()->cut_price;
    if (found && subproblem_.measure.kind() == Measure::Kind::kPairs) return std::max(0.5, *found);
    const Removal& best = elite_.leader()->removal;
    const auto nodes = static_cast<double>(std::max<size_t>(1, best.nodes.size()));
    if (subproblem_.measure.kind() == Measure::Kind::kSupply) {
      const auto lost = static_cast<double>(subproblem_.RealWeight() - best.tally);
      return found.value_or(std::max(0.5 * subproblem_.graph.usual_weight(), lost / nodes));
    }
    if (subproblem_.links && subproblem_.measure.kind() == Measure::Kind::kComponents)
      return std::min(1.0, static_cast<double>(-best.tally) / nodes);
    return std::max(0.5, static_cast<double>(std::abs(best.tally)) / nodes);
  }

  [[nodiscard]] Work EpisodeWork() const {
    const Work probe = std::clamp(kProbeWork, kMinProbePasses * pass_, kMaxProbePasses * pass_);
    const Work grown = (runner_.work() - (prover_ != nullptr ? prover_->statistics().work : 0)) /
                       (kEpisodesPerDoubling * runner_.threads());
    // The repair and crossovers that follow a run must fit into a work limit too.
    const Work allowed = runner_.Allowance() - 20 * pass_;
    return std::max(pass_, std::min({std::max(probe, grown), kMaxPasses * pass_, allowed}));
  }

  // Likewise, this leaves them time.
  [[nodiscard]] Clock::time_point AnnealDeadline() const {
    if (deadline_ == Clock::time_point::max()) return deadline_;
    constexpr Work kClosingPasses = 12;
    const Seconds margin = std::min<Seconds>(
        runner_.TimeOfWork() * kClosingPasses * pass_ + Seconds(0.003), (deadline_ - start_) / 4);
    return deadline_ - std::chrono::duration_cast<Clock::duration>(margin);
  }

  // Whether so little time is left that only work on the leader can still pay.
  [[nodiscard]] bool Closing() const {
    if (deadline_ == Clock::time_point::max()) return false;
    const Clock::time_point now = Clock::now();
    return deadline_ - now < (now - start_) / kEpisodesPerDoubling;
  }

  // The first episodes start from scratch, but for these, which need no good parent.
  [[nodiscard]] const Operator* Opening(const Situation& situation) const {
    if (planned_ != 1 && planned_ != 2) return nullptr;
    if (LikelierFamily(situation) == Family::kLocal) {
      const Operator& fringe = OperatorNamed("fringe");
      return planned_ == 1 && fringe.Suits(situation) ? &fringe : nullptr;
    }
    // Where one node has a hundredth of all as neighbours, much of the graph hangs on hubs.
    if (100 * int64_t{subproblem_.graph.max_degree()} <= linked_) return nullptr;
    const Operator& wanted = OperatorNamed(planned_ == 1 ? "shave" : "reheat");
    return wanted.Suits(situation) ? &wanted : nullptr;
  }

  const Operator& ChooseOperator() {
    const Situation situation{subproblem_, elite_.leader()->removal, linked_,
                              folding_.graph() != nullptr};
    if (const Operator* const opening = Opening(situation)) return *opening;
    const Operator& fringe = OperatorNamed("fringe");
    const bool closing = Closing();
    const bool probing = planned_ < kProbes;
    if (!closing && (planned_ < 3 || planned_ % (probing ? 2 : kFreshEvery) == 0))
      return choice_.FromScratch(situation, random_);
    const Family family = choice_.ChooseFamily(situation, random_);
    if (family == Family::kMultilevel || subproblem_.links || choice_.MultilevelLeads(situation) ||
        !(closing || probing))
      return choice_.Within(family, situation, random_);
    if (fringe.Suits(situation) && planned_ % 2 == 1) return fringe;
    if (closing) return OperatorNamed(planned_ % 2 == 0 ? "contraction" : "reheat");
    return planned_ == 3 ? OperatorNamed("reheat") : choice_.FromScratch(situation, random_);
  }

  std::vector<Member> ChooseParents(const Operator::Traits& traits) {
    const Parents wanted = traits.parents;
    const std::vector<Member>& members = elite_.members();
    const size_t size = members.size();
    size_t first = 0;
    while (first + 1 < size && planned_ > 3 && !Closing() && random_.Chance(0.55)) ++first;
    // Beside members with long cuts, one without is not worth a multilevel operator's time.
    if (traits.family == Family::kMultilevel && members[0]->cut_price && !members[first]->cut_price)
      first = 0;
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
    for (const double seen : outcome.shrinkages)
      shrinkage_ = std::lerp(shrinkage_.value_or(seen), seen, 0.3);
    cuts_.insert(cuts_.end(), outcome.cuts.begin(), outcome.cuts.end());
    if (std::ssize(cuts_) > kCutsKept) cuts_.erase(cuts_.begin(), cuts_.end() - kCutsKept);
    const Individual* const parent = plan.parents.empty() ? nullptr : plan.parents[0].get();
    const bool given = parent != nullptr && parent->given;
    const bool unaided = parent == nullptr || (!given && !outcome.cut_price &&
                                               plan.op->traits().family == Family::kLocal);

    const double reward = RewardOf(plan, outcome);
    const Value before = elite_.leader()->removal.value;
    if (outcome.new_leader.found()) {
      elite_.Insert({std::move(outcome.new_leader), plan.leader->settings, plan.leader->cut_price,
                     plan.leader->given},
                    plan.leader);
    }
    if (outcome.offspring.found()) {
      const bool succeeds = plan.op->traits().succeeds_parent;
      elite_.Insert({std::move(outcome.offspring), outcome.settings, outcome.cut_price, given},
                    succeeds ? plan.parents[0] : nullptr);
    }
    const Value after = elite_.leader()->removal.value;
    // Coming to nothing counts as twice as bad as the leader.
    const Value own =
        outcome.own_value == Removal::kNone ? before + std::abs(before) : outcome.own_value;
    choice_.Record({plan.op, reward, GainOf(before, after), work, unaided ? own : Removal::kNone});
    Accumulate({plan.op->traits().name, 1, work, after < before ? 1 : 0, GainOf(before, after)},
               statistics_);
    worked_ += work;
    if (after < before) last_improved_ = worked_;
    idle_ = after < before ? 0 : idle_ + 1;
    if (idle_ > 0 && idle_ % kPatience == 0) elite_.KeepOnlyLeader();
  }

  const Subproblem& subproblem_;
  const std::span<const float> scores_;
  Folding& folding_;
  Prover* const prover_;
  TrialRunner& runner_;
  Random& random_;
  const Clock::time_point start_ = Clock::now();
  const Clock::time_point deadline_;
  const Work pass_;
  const int64_t linked_;  // The nodes that have an edge.
  ElitePool elite_;
  std::vector<Cut> cuts_;
  std::optional<double> shrinkage_;
  Tuner tuner_;
  OperatorChoice choice_;
  std::vector<OperatorStatistics> statistics_;
  int64_t planned_ = 0;
  int64_t idle_ = 0;
  // By the episodes: in all, and until the leader last improved.
  Work worked_ = 0;
  Work last_improved_ = 0;
};

}  // namespace

std::vector<OperatorStatistics> RunAutoAlgorithm(const Subproblem& subproblem,
                                                 std::span<const Individual> founders,
                                                 std::span<const float> scores, Folding& folding,
                                                 Clock::time_point deadline, Prover* prover,
                                                 TrialRunner& runner) {
  Planner planner(subproblem, founders, scores, folding, deadline, prover, runner);
  runner.RunUntilOver([&] { return planner.Next(); });
  std::vector<OperatorStatistics> statistics = planner.statistics();
  if (prover != nullptr && prover->statistics().calls > 0)
    statistics.push_back(prover->statistics());
  return statistics;
}

}  // namespace k2ga
