#include "server/search/objectives/components/component_solver.h"

#include <algorithm>

#include "server/problem/census.h"
#include "server/search/objectives/components/exact/floors.h"
#include "server/search/objectives/components/exact/unrounded.h"
#include "server/search/objectives/components/opening.h"

namespace k2ga {
namespace {

// The fewest pairs come from uneven parts. With as many nodes removed, the large ones can be evened
// out to about this size: somewhat over that of the part in which their mean node lies.
Value EvenedOut(std::span<const Weight> sizes) {
  constexpr double kOverMean = 1.25;
  constexpr Weight kSmall = 10;  // A part that is so many times below the largest does not count.
  const Weight largest = sizes.empty() ? 0 : std::ranges::max(sizes);
  double sum = 0;
  double squares = 0;
  for (const Weight size : sizes) {
    if (size <= largest / kSmall) continue;
    sum += size;
    squares += static_cast<double>(size) * size;
  }
  return static_cast<Value>(kOverMean * squares / std::max(sum, 1.0));
}

class ComponentSolver final : public Solver {
 public:
  ComponentSolver(const ComponentObjective& objective, Driver& driver)
      : objective_(objective),
        driver_(driver),
        problem_(driver.problem()),
        // Rounded weights still tell nothing from something.
        provable_(objective.weights().exact() ||
                  (problem_.target() != nullptr && problem_.target()->figure == 0)),
        renumbers_(driver.options().algorithm == Algorithm::kAuto &&
                   objective.shape().OutgrowsCache(kBytesPerVisit) &&
                   !objective.shape().looks_random) {}

  [[nodiscard]] bool TakesBudget() const override { return !objective_.capped(); }
  [[nodiscard]] Work FirstEffort() const override {
    constexpr Work kPasses = 400;
    return kPasses * (1 + objective_.shape().pass);
  }

  AttemptResult Try(const Aim& aim) override {
    if (prepared_ || (provable_ && !renumbers_)) return Search(aim);
    // The first solution must not wait for what is done once for all attempts.
    Aim at_once = aim;
    at_once.work = 0;
    AttemptResult first = Search(at_once);
    const bool goes_on = Prepare() && first.best.value > std::max(aim.floor, aim.enough);
    return goes_on ? Search(aim) : first;
  }

  // Few connected pairs mean small components, and that search needs no guess at a cap.
  Value Guide(Work effort) override {
    const Cost budget = problem_.budget()->most;
    // Long cuts come early, and what the guide gains later says little about the largest part.
    const Subproblem pairs{{budget}, graph(), costs(), Measure(), objective_.traits().links};
    const auto count = static_cast<int64_t>(static_cast<double>(budget) / costs().mean());
    const bool brief =
        objective_.shape().large && pairs.CallsForLongCuts(objective_.shape(), count);
    const Removal found =
        Try({{budget}, Aim::Role::kGuide, 0, 0, brief ? effort / 2 : effort}).best;
    if (effort > 0 && found.found() && !driver_.Over()) {
      Meter meter = Meter::Essential(driver_.schedule());
      likely_ = EvenedOut(FindComponents(graph(), found.nodes, meter).sizes);
    }
    if (effort > 0 || driver_.Over() || !problem_.costs.CanProve(0)) return 0;
    Meter meter(driver_.schedule());
    const Value floor = LargestComponentBound(graph(), costs(), budget, meter);
    driver_.best().Tighten(objective_.BoundOf(floor));
    return provable_ ? floor : 0;
  }

  [[nodiscard]] std::optional<Value> Likely() const override { return likely_; }

 private:
  [[nodiscard]] const Graph& graph() const {
    return shared_.renumbering ? shared_.renumbering->graph() : objective_.graph();
  }
  [[nodiscard]] const Costs& costs() const {
    return shared_.renumbering ? shared_.renumbering->costs() : problem_.costs;
  }

  // Settles a small problem with rounded weights, and renumbers a large graph. False if the search
  // is over.
  bool Prepare() {
    prepared_ = true;
    Meter meter(driver_.schedule());
    if (!provable_ && !driver_.Over()) {
      const Work work = std::min(driver_.EnumerationWork(), driver_.schedule().WorkAllowed() / 4);
      driver_.Charge(EnumerateUnrounded(objective_, work, driver_));
    }
    try {
      if (renumbers_ && !driver_.Over()) shared_.renumbering.emplace(graph(), costs(), meter);
    } catch (const Interrupted&) {
      // The driver is over.
    }
    return !driver_.Over();
  }

  AttemptResult Search(Aim aim) {
    Measure measure = objective_.measure();
    if (objective_.capped() && aim.limit) {
      measure = Measure::Overflow(*aim.limit);
      static_cast<Constraint&>(aim) = {0, 0};
    }
    const Subproblem subproblem{aim,      graph(), costs(), measure, objective_.traits().links,
                                provable_};
    AttemptResult result = SearchSubproblem(subproblem, aim, shared_, [&](const Removal& removal) {
      if (!driver_.best().Admits(costs().Of(removal.nodes))) return;
      driver_.Offer(
          shared_.renumbering ? shared_.renumbering->ToOriginal(removal.nodes) : removal.nodes,
          objective_.capped() ? std::nullopt : std::optional(removal.tally));
    });
    if (!provable_ && !TakesBudget() && problem_.budget() != nullptr) CompareWithRemovingAll();
    return result;
  }

  // Where weights are rounded, no bound is exact. But nothing beats removing everything.
  void CompareWithRemovingAll() {
    Meter meter = Meter::Essential(driver_.schedule());
    if (!floor_) {
      const Components left = FindComponents(objective_.graph(), problem_.costs.Removable(), meter);
      floor_ = CountFigure(objective_.statistic(), objective_.weights(), objective_.real_nodes(),
                           left, meter);
    }
    if (driver_.best().get()->digits == floor_->digits) driver_.best().Prove();
  }

  const ComponentObjective& objective_;
  Driver& driver_;
  const Problem& problem_;
  const bool provable_;  // As in Subproblem.
  const bool renumbers_;
  bool prepared_ = false;
  Groundwork shared_{driver_};
  std::optional<Figure> floor_;
  std::optional<Value> likely_;
};

}  // namespace

std::unique_ptr<Solver> NewComponentSolver(const ComponentObjective& objective, Driver& driver) {
  return std::make_unique<ComponentSolver>(objective, driver);
}

}  // namespace k2ga
