#include "server/search/goals/goals.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>

#include "server/search/driver/attempt.h"

namespace k2ga {
namespace {

// A goal as a series of probes, for a solver that takes only the other constraint.
struct Bisection {
  // What the goal minimises, of a solution.
  int64_t Solution::*lowered;
  // The probe that asks whether it can be this low.
  std::function<Constraint(int64_t)> probe;
  // What the goal holds down, and so what a probe has to reach.
  Value enough;
  // Hears of each value below which it is proven that it cannot go.
  std::function<void(int64_t)> on_floor;
  // The share of one usual node in it. Steps far below that are not worth a probe each.
  double grain;
};

// Probes below the best solution. The step grows on success and shrinks on failure. A round ends
// when the very next value down has failed, and the next round has twice the effort.
void Bisect(const Bisection& bisection, int64_t floor, Solver& solver, Driver& driver) {
  const auto best = [&] { return (*driver.best().get()).*bisection.lowered; };
  floor = std::max(floor, solver.Guide(0));
  Aim aim{{}, Aim::Role::kProbe, 0, bisection.enough, solver.FirstEffort()};
  const Work least_effort = 2'000'000 + 8 * driver.objective().count_work();
  while (!driver.Over()) {
    floor = std::max(floor, solver.Guide(aim.work));
    // Probes that do not search are cheap and start far off, so their steps are long.
    const int64_t longest = aim.work == 0 ? 2 : 4;
    int64_t step = 1 + best() / (aim.work == 0 ? 2 : 8);
    std::optional<Value> likely = solver.Likely();
    while (step > 0 && !driver.Over()) {
      // A leap to what is likely lands near the end, so short steps follow it.
      const bool leaps = likely && *likely < best() - step;
      const int64_t tried = std::max(floor, leaps ? *likely : best() - step);
      likely.reset();
      const bool next_below = tried >= best() - 1;
      static_cast<Constraint&>(aim) = bisection.probe(tried);
      AttemptResult result = solver.Try(aim);
      const bool met = best() <= tried;
      if (!met && result.bound > aim.enough) bisection.on_floor(floor = tried + 1);
      aim.near_miss = met ? Removal() : std::move(result.best);
      if (leaps && !met) continue;
      step = met ? 1 + std::min(2 * step, best() / (leaps ? 32 : longest)) : (step + 2) / 4;
      if (!met && 4 * static_cast<double>(step) < bisection.grain) step = next_below ? 0 : 1;
    }
    aim.work = aim.work == 0 ? least_effort : std::min(2 * aim.work, kUnlimitedWork / 2);
  }
}

std::string Spelled(Amount amount) {
  if (amount < 1e19 && amount == std::floor(amount)) return absl::StrFormat("%.0f", amount);
  return absl::StrFormat("%.15g", amount);
}

// The error for a target that nothing better than `best` was found for.
absl::Status OutOfReach(const Target& target, const Problem& problem, bool certain, Amount best) {
  return absl::FailedPreconditionError(absl::StrCat(
      "the target ", Spelled(target.figure), " is out of reach", DescribeProtection(problem),
      certain ? ": no removal does better than "
              : " so far: the best found before the search ended is ",
      Spelled(best)));
}

}  // namespace

const char* DescribeProtection(const Problem& problem) {
  const Objective::Traits& traits = problem.objective->traits();
  const int64_t choices = problem.objective->shape().nodes - traits.never_removed;
  if (std::ssize(problem.costs.Removable()) == choices) return "";
  return traits.links ? " with these protected links" : " with these protected nodes";
}

absl::Status Pursue(const Budget& budget, Driver& driver) {
  const Objective& objective = driver.objective();
  const Costs& costs = driver.problem().costs;
  const auto on_floor = [&](Value floor) { driver.best().Tighten(objective.BoundOf(floor)); };
  if (!objective.traits().maximised) on_floor(0);
  const std::unique_ptr<Solver> solver = objective.NewSolver(driver);
  Meter meter = Meter::Essential(driver.schedule());
  const Value floor = objective.Floor(driver.problem(), meter);
  on_floor(floor);
  driver.CountFirstStarts();
  const auto is_affordable = [&](NodeId node) { return costs.Of(node) <= budget.most; };
  if (costs.CanProve(0) && std::ranges::none_of(costs.Removable(), is_affordable)) {
    driver.Offer({}, std::nullopt);
    driver.best().Prove();
  } else if (solver->TakesBudget()) {
    solver->Try(
        {{budget.most}, Aim::Role::kWhole, floor, driver.options().good_enough.value_or(floor)});
  } else {
    Bisect({&Solution::value,
            [](Value value) {
              return Constraint{0, value};
            },
            budget.most, on_floor, objective.graph().usual_weight()},
           floor, *solver, driver);
  }
  return absl::OkStatus();
}

absl::Status Pursue(const Target& target, Driver& driver) {
  const Problem& problem = driver.problem();
  const Objective& objective = driver.objective();
  const Costs& costs = problem.costs;
  BestSolution& best = driver.best();
  best.Tighten(0);
  const std::unique_ptr<Solver> solver = objective.NewSolver(driver);
  Meter meter = Meter::Essential(driver.schedule());
  const Value floor = objective.Floor(problem, meter);
  driver.CountFirstStarts();
  if (floor > target.value && !best.get()) {
    if (objective.traits().estimated) {
      return absl::FailedPreconditionError(absl::StrFormat(
          "the target %s is out of reach: with all removed that may be, the mean may still be %.4g",
          Spelled(target.figure), objective.FigureOf(floor)));
    }
    if (objective.weights().exact())
      return OutOfReach(target, problem, /*certain=*/true, objective.FigureOf(floor));
    // Weights that were rounded up may hide that it is within reach.
    const Solution all = objective.Appraise(problem, costs.Removable(), {}, {}, meter);
    if (!best.Offer(all.nodes, std::nullopt, meter))
      return OutOfReach(target, problem, /*certain=*/true, all.figure);
  }
  const Value limit = std::max(floor, target.value);
  if (!objective.traits().monotone && !best.get()) {
    // Whether any removal reaches the target is itself a hard question.
    const auto [found, bound] = solver->Try({{costs.total()}, Aim::Role::kProbe, floor, limit});
    if (!best.get()) {
      const bool certain = bound > limit;
      return OutOfReach(target, problem, certain,
                        objective.FigureOf(certain ? bound : found.tally));
    }
  }
  if (solver->TakesLimit()) {
    solver->Try({{costs.total(), limit}});
    return absl::OkStatus();
  }
  if (!best.get()) driver.Offer(costs.Removable(), floor);
  const auto on_floor = [&](Cost cost) {
    if (costs.CanProve(cost)) best.Tighten(costs.AmountOf(cost));
  };
  Bisect(
      {&Solution::cost, [](Cost cost) { return Constraint{cost}; }, limit, on_floor, costs.mean()},
      0, *solver, driver);
  return absl::OkStatus();
}

}  // namespace k2ga
