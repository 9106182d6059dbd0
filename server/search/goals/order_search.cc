#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cmath>

#include "server/problem/by_degree.h"
#include "server/search/driver/evolution/credit.h"
#include "server/search/driver/trials/trial_runner.h"
#include "server/search/goals/exact_order.h"
#include "server/search/goals/goals.h"

namespace k2ga {
namespace {

// How long a kind of step takes: this share of the search, or so many counts on each thread.
struct StepSize {
  double share;
  double counts;
};
constexpr StepSize kArranging{0.02, 300};
constexpr StepSize kPolishing{0.07, 600};
// On a large graph the first set decides most. On a small one many short searches do better, so
// their counts are drawn from this figure up to five times as many.
constexpr StepSize kFirstRebuild{0.35, 300};
constexpr StepSize kRebuild{0.12, 300};
// The chances that a rebuild keeps none of the leader, and that its searches start from the leader.
constexpr double kRebuildAll = 0.3;
constexpr double kContinue = 0.5;

class OrderSearch {
 public:
  OrderSearch(const Order& goal, Driver& driver)
      : goal_(goal),
        driver_(driver),
        problem_(driver.problem()),
        objective_(driver.objective()),
        schedule_(driver.schedule()),
        incumbent_(
            0, {.on_removal =
                    [&](const Removal& order) { driver.best().Offer(order.nodes, *order.curve); },
                .work = driver.hooks().work}),
        runner_(schedule_, incumbent_, driver.random().Next(), schedule_.WorkAllowed()) {}

  absl::Status Run() {
    Meter meter = Meter::Essential(schedule_);
    everything_ =
        OrderByDegree(objective_.graph(), problem_.costs, objective_.traits().links, meter);
    if (const Curve& curve = AddBaseline("degree", everything_, meter); !curve.complete) {
      return absl::FailedPreconditionError(
          absl::StrCat("the goal is out of reach", DescribeProtection(problem_),
                       ": with all others removed ", DescribeShortfall(problem_, curve)));
    }
    driver_.CountFirstStarts(everything_);
    driver_.CountOtherStarts();
    AddOtherBaselines();
    TryEverySet();
    StartFromSimpler();
    if (!driver_.Over()) Improve();
    return absl::OkStatus();
  }

 private:
  const Curve& AddBaseline(std::string_view name, std::vector<NodeId> order, Meter& meter) {
    const Curve curve = CountCurve(problem_, order, meter);
    driver_.best().Offer(std::move(order), curve);
    return driver_.outcome().baselines.emplace_back(Baseline{name, curve}).curve;
  }

  void AddOtherBaselines() {
    // The random order is long and no good as an answer. It gets a twentieth of the search, and at
    // least what it takes where counting is quick.
    constexpr double kShare = 0.05;
    constexpr Work kPasses = 30;
    Meter meter(schedule_,
                std::max(schedule_.WorkAllowed(), 2 * kPasses * objective_.shape().pass));
    try {
      if (!objective_.traits().links) {
        everything_ = OrderByAdaptiveDegree(objective_.graph(), problem_.costs, meter);
        AddBaseline("adaptive degree", everything_, meter);
      }
      std::vector<NodeId> shuffled = problem_.costs.Removable();
      random_.Shuffle(shuffled);
      meter.Restrict(meter.spent() +
                     std::max(schedule_.WorkFor(kShare), kPasses * objective_.shape().pass));
      AddBaseline("random", std::move(shuffled), meter);
    } catch (const Interrupted&) {
      // The result goes without.
    }
    driver_.Charge(meter.spent());
  }

  void TryEverySet() {
    Meter meter(schedule_);
    const Work most = std::min(driver_.EnumerationWork(), schedule_.WorkAllowed() / 2);
    if (const std::optional<std::vector<NodeId>> optimum = OrderExactly(problem_, most, meter)) {
      driver_.Offer(*optimum, std::nullopt);
      if (objective_.weights().exact() && !objective_.traits().estimated) driver_.best().Prove();
    }
  }

  // The simpler order gets a short search, and a long one if the first has taken the lead.
  void StartFromSimpler() {
    constexpr std::array kShares{0.06, 0.5};
    const std::optional<Problem> simpler = objective_.SimplerOrder(problem_);
    for (const double share : kShares) {
      if (!simpler || driver_.Over()) return;
      const Work work = schedule_.WorkFor(share);
      auto found = driver_.SearchWithin(
          *simpler, {.enumeration_work = std::min(driver_.EnumerationWork(), work)}, {}, work);
      if (!found.ok()) return;
      Extend(objective_.graph(), found->best.nodes, everything_);
      Meter meter(schedule_);
      const bool leads = driver_.best().Offer(found->best.nodes, std::nullopt, meter);
      driver_.Charge(meter.spent());
      if (!leads) return;
    }
  }

  [[nodiscard]] std::shared_ptr<const Solution> Leader() const { return driver_.best().get(); }

  // Rebuilding and polishing share the search by what each has gained of late for its work.
  void Improve() {
    constexpr double kLeastShare = 0.2;
    Round(Leader()->nodes, /*rough=*/true);
    Credit credit;
    double owed = 1;  // To rebuilding, in units of polishing work.
    for (int rebuilds = 0; !driver_.Over();) {
      const bool rebuilding = owed > 0;
      const Amount area = Leader()->score;
      const Work before = schedule_.spent();
      if (rebuilding) {
        Rebuild(rebuilds++);
      } else {
        Round(Leader()->nodes, /*rough=*/false);
      }
      const Work work = 1 + schedule_.spent() - before;
      credit.Record(rebuilding, 1e-6 + static_cast<double>(1 - Leader()->score / area), work);
      const double share = std::clamp(credit.ShareOfFirst(), kLeastShare, 1 - kLeastShare);
      owed += static_cast<double>(work) * (rebuilding ? 1 - 1 / share : 1);
    }
  }

  // Keeps the leader's first removals, and has the cheapest sets searched for that bring the curve
  // down from there in a few steps. The first time it takes one step from the start, then three.
  void Rebuild(int earlier) {
    const std::shared_ptr<const Solution> leader = Leader();
    const std::vector<Value>& values = leader->curve->values;
    const bool all = earlier < 2 || random_.Chance(kRebuildAll);
    const NodeId kept = all ? 0 : random_.Below(leader->nodes.size());
    int steps = earlier < 2 ? 1 + 2 * earlier : 1 + random_.Below(3);
    StepSize size = earlier == 0 ? kFirstRebuild : kRebuild;
    size.counts *= random_.LogUniform(1, 5);
    const Work work = WorkOf(size) / steps;
    const bool continues = earlier > 0 && random_.Chance(kContinue);
    std::vector<NodeId> order(leader->nodes.begin(), leader->nodes.begin() + kept);
    // A largest component of zero takes every node, and says nothing of which matter. So every
    // other rebuild of a size stops at one.
    const bool short_of_zero = objective_.traits().degree == 1 && earlier % 2 == 0;
    const Value last = std::max<Value>(goal_.end.value, short_of_zero ? 1 : 0);
    for (Value height = values[kept]; steps > 0; --steps) {
      const double fall =
          static_cast<double>(std::max<Value>(1, last)) / static_cast<double>(height);
      height = steps == 1 ? last
                          : static_cast<Value>(static_cast<double>(height) *
                                               std::pow(fall, (0.5 + random_.Unit()) / steps));
      SearchOptions options{.limits = {.expendable = true},
                            .enumeration_work = std::min(driver_.EnumerationWork(), work / 4),
                            .proving = Proving::kNone};
      if (continues) options.starts.push_back(Between(*leader, order, height));
      Meter meter(schedule_);
      Problem step = objective_.Without(problem_, order, meter);
      step.goal = Target{static_cast<Amount>(height), height};
      const auto found = driver_.SearchWithin(step, std::move(options), {}, work);
      if (!found.ok()) return;
      Extend(objective_.graph(), order, found->best.nodes);
    }
    // The new order is polished for as long as it may soon catch up.
    constexpr double kRoundsToCatchUp = 3;
    for (Removal last = Round(order, /*rough=*/true); last.found() && !driver_.Over();) {
      const double before = last.curve->area;
      if (before <= Leader()->score) break;
      last = Round(last.nodes, /*rough=*/false);
      if (last.found() &&
          last.curve->area - Leader()->score >= kRoundsToCatchUp * (before - last.curve->area))
        break;
    }
  }

  // The nodes, beyond those of `done`, with which the leader gets down to `height`.
  [[nodiscard]] std::vector<NodeId> Between(const Solution& leader, std::vector<NodeId> done,
                                            Value height) const {
    const auto above =
        std::ranges::count_if(leader.curve->values, [&](Value value) { return value > height; });
    const int64_t count = std::ssize(done);
    Extend(objective_.graph(), done,
           std::span(leader.nodes).first(std::min(above, std::ssize(leader.nodes))));
    return {done.begin() + count, done.end()};
  }

  // Objective::Polish on each thread. Gives the best that they find.
  Removal Round(const std::vector<NodeId>& order, bool rough) {
    const Work work = WorkOf(rough ? kArranging : kPolishing) / runner_.threads();
    Removal best;
    const TrialPlan plan{[&](Trial& trial, Workspace& /*workspace*/) {
                           objective_.Polish(problem_, everything_, order, rough, work, trial);
                         },
                         [&](const Trial& trial) {
                           if (trial.best().value < best.value) best = trial.best();
                         }};
    runner_.RunAll(std::vector(runner_.threads(), plan));
    return best;
  }

  [[nodiscard]] Work WorkOf(StepSize size) const {
    const auto one =
        static_cast<double>(std::max(objective_.count_work(), objective_.shape().pass));
    return std::min(schedule_.WorkFor(size.share),
                    static_cast<Work>(size.counts * one) * runner_.threads());
  }

  const Order& goal_;
  Driver& driver_;
  const Problem& problem_;
  const Objective& objective_;
  Schedule& schedule_;
  Incumbent incumbent_;
  TrialRunner runner_;
  Random& random_ = runner_.random();
  std::vector<NodeId> everything_;  // All that may be removed, in a fair order.
};

}  // namespace

absl::Status Pursue(const Order& order, Driver& driver) { return OrderSearch(order, driver).Run(); }

}  // namespace k2ga
