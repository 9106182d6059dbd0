#include "server/search/driver/evolution/planner.h"

#include <algorithm>
#include <cmath>

#include "server/search/driver/evolution/elite_pool.h"
#include "server/search/driver/evolution/operator_choice.h"

namespace k2ga {
namespace {

// After the early ones, an episode lasts an eighth of the search so far. So the answer is good at
// any time, and long runs come with long time limits, up to where many runs do better.
constexpr Work kEpisodesPerDoubling = 8;
constexpr Work kMaxPasses = 20'000;
// The repair and crossovers that follow a run must fit into the limits too. A work limit is
// granted more, since a trial that passes it is cut off.
constexpr Work kPassesBeforeDeadline = 12;
constexpr Work kPassesBeforeWorkLimit = 20;
// After this many episodes without a new best, the population starts anew around its leader.
constexpr int kPatience = 80;
// The chance that the choice of a first parent passes over a member, from the best on.
constexpr double kPassOver = 0.55;
// A value this far behind the best has half the promise. A tally changes several times as fast as
// the cost that goes with it.
constexpr double kFarBehindInTally = 0.04;
constexpr double kFarBehindInCost = 0.01;
// An episode's reward is 1 for a better leader. It is less if it got there by the crossover with
// the leader, or only made a member of the upper third.
constexpr double kRewardForCrossing = 0.5;
constexpr double kRewardForGoodMember = 0.3;

class Planner {
 public:
  Planner(const Constraint& constraint, const Repertoire& repertoire,
          std::span<const Individual> founders, Prover& prover, TrialRunner& runner,
          std::vector<OperatorStatistics>& statistics)
      : repertoire_(repertoire),
        prover_(prover),
        runner_(runner),
        random_(runner.random()),
        statistics_(statistics),
        choice_(repertoire, constraint.Sorted(kFarBehindInTally, kFarBehindInCost).first, random_) {
    runner.schedule().BeginEvolution();
    for (const Individual& founder : founders) elite_.Insert(founder, nullptr);
  }

  TrialPlan Next() {
    const Member leader = elite_.leader();
    if (auto errand = NextErrand(leader->removal)) return *std::move(errand);
    const auto adopt = [this](const Removal& removal) {
      elite_.Insert({removal, true, elite_.leader()->cut_price, elite_.leader()->notes}, nullptr);
    };
    if (auto step = prover_.Next({leader->removal, worked_, last_improved_}, adopt))
      return *std::move(step);

    const bool closing = runner_.schedule().IsClosing(1.0 / kEpisodesPerDoubling);
    const Operator& op = choice_.Choose(leader->removal, closing);
    const auto brief = std::make_shared<const Brief>(
        Brief{ChooseParents(op.traits, closing), leader, EpisodeLength()});
    const auto brood = std::make_shared<Brood>();
    return op.plan(*brief, *brood, random_).Then([this, &op, brief, brood](const Trial& trial) {
      Absorb(op, *brief, *brood, trial.work());
    });
  }

 private:
  std::optional<TrialPlan> NextErrand(const Removal& leader) {
    if (on_errand_ || !repertoire_.errand) return std::nullopt;
    std::optional<TrialPlan> plan = repertoire_.errand(leader);
    if (!plan) return std::nullopt;
    on_errand_ = true;
    return std::move(*plan).Then([this](const Trial& trial) {
      on_errand_ = false;
      if (trial.best().found()) elite_.Insert({trial.best()}, nullptr);
    });
  }

  [[nodiscard]] RunLength EpisodeLength() const {
    const Work pass = repertoire_.pass;
    const Work grown =
        (runner_.work() - prover_.statistics().work) / (kEpisodesPerDoubling * runner_.threads());
    const Work most =
        std::min(kMaxPasses * pass, runner_.Allowance() - kPassesBeforeWorkLimit * pass);
    return {std::max(pass, std::min(std::max(repertoire_.first_work, grown), most)),
            runner_.schedule().Leaving(kPassesBeforeDeadline * pass)};
  }

  std::vector<Member> ChooseParents(const OperatorTraits& traits, bool closing) {
    if (traits.parents == Parents::kNone) return {};
    const std::vector<Member>& members = elite_.members();
    const size_t size = members.size();
    size_t first = 0;
    while (first + 1 < size && choice_.IsUnderWay() && !closing && random_.Chance(kPassOver))
      ++first;
    // Beside members with long cuts, one without is not worth the other families' time.
    if (traits.family != Family::kLocal && members[0]->cut_price && !members[first]->cut_price)
      first = 0;
    size_t second = size == 1 ? 0 : (first + 1 + random_.Below(size - 1)) % size;
    if (traits.parents == Parents::kBetterFirst && second < first) std::swap(first, second);
    std::vector<Member> parents{members[first], members[second]};
    if (traits.parents == Parents::kSeveral) {
      const double share = random_.Unit();
      std::ranges::copy_if(members, std::back_inserter(parents),
                           [&](const Member& /*member*/) { return random_.Chance(share); });
    }
    return parents;
  }

  [[nodiscard]] double RewardOf(const Brief& brief, const Brood& brood) const {
    const Value value = brood.offspring.removal.value;
    if (value < brief.leader->removal.value) return 1;
    if (brood.new_leader.found()) return kRewardForCrossing;
    const bool improved = brief.parents.empty() || value < brief.parents[0]->removal.value;
    const Member& upper_third = elite_.members()[elite_.members().size() / 3];
    return improved && value < upper_third->removal.value ? kRewardForGoodMember : 0;
  }

  void Absorb(const Operator& op, const Brief& brief, Brood& brood, Work work) {
    const Member parent = brief.parents.empty() ? nullptr : brief.parents[0];
    Individual& offspring = brood.offspring;
    offspring.given = parent && parent->given;
    const bool unaided =
        !parent || (!offspring.given && !offspring.cut_price && op.traits.family == Family::kLocal);
    const double reward = RewardOf(brief, brood);
    const Value before = elite_.leader()->removal.value;
    if (const Individual& old = *brief.leader; brood.new_leader.found())
      elite_.Insert({std::move(brood.new_leader), old.given, old.cut_price, old.notes},
                    brief.leader);
    if (offspring.removal.found())
      elite_.Insert(std::move(offspring), op.traits.succeeds_parent ? parent : nullptr);
    const Value after = elite_.leader()->removal.value;
    // Coming to nothing counts as twice as bad as the leader.
    const Value own =
        brood.own_value == Removal::kNone ? before + std::abs(before) : brood.own_value;
    choice_.Record({&op, reward, GainOf(before, after), work, unaided ? own : Removal::kNone});
    Accumulate({op.traits.name, 1, work, after < before ? 1 : 0, GainOf(before, after)},
               statistics_);
    worked_ += work;
    if (after < before) last_improved_ = worked_;
    idle_ = after < before ? 0 : idle_ + 1;
    if (idle_ > 0 && idle_ % kPatience == 0) elite_.KeepOnlyLeader();
  }

  const Repertoire& repertoire_;
  Prover& prover_;
  TrialRunner& runner_;
  Random& random_;
  std::vector<OperatorStatistics>& statistics_;
  OperatorChoice choice_;
  ElitePool elite_;
  bool on_errand_ = false;
  int64_t idle_ = 0;
  // By the episodes: in all, and until the leader last improved.
  Work worked_ = 0;
  Work last_improved_ = 0;
};

}  // namespace

void RunPlanner(const Constraint& constraint, const Repertoire& repertoire,
                std::span<const Individual> founders, Prover& prover, TrialRunner& runner,
                std::vector<OperatorStatistics>& statistics) {
  Planner planner(constraint, repertoire, founders, prover, runner, statistics);
  runner.RunUntilOver([&] { return planner.Next(); });
  if (prover.statistics().calls > 0) Accumulate(prover.statistics(), statistics);
}

}  // namespace k2ga
