#include "server/search/driver/attempt.h"

#include <algorithm>

namespace k2ga {

Attempt::Attempt(Driver& driver, const Aim& aim, std::function<void(const Removal&)> on_removal)
    : driver_(driver),
      aim_(aim),
      incumbent_(std::max(aim.floor, aim.enough),
                 {std::move(on_removal),
                  [this](Value bound) {
                    if (aim_.role == Aim::Role::kProbe && bound > aim_.enough) incumbent_.Settle();
                    if (aim_.role != Aim::Role::kWhole || bound <= aim_.floor) return;
                    driver_.best().Tighten(aim_.limit ? driver_.problem().costs.AmountOf(bound)
                                                      : driver_.objective().FigureOf(bound));
                  },
                  driver.hooks().work}),
      runner_(driver.schedule(), incumbent_, driver.random().Next(),
              std::min(aim.work, driver.schedule().WorkAllowed())) {}

AttemptResult Attempt::Run(std::initializer_list<std::function<void()>> steps) {
  try {
    for (const std::function<void()>& step : steps) {
      step();
      if (runner_.Over()) break;
    }
  } catch (const Interrupted&) {
    // The time ran out outside a trial. If the search was abandoned, the driver finds out.
  }
  // An attempt that is over at once must still bring a work limit nearer.
  if (runner_.work() == 0 && aim_.work > 0)
    driver_.schedule().Charge(driver_.objective().count_work());
  if (incumbent_.value() <= std::max(aim_.floor, incumbent_.bound())) proven_ = true;
  if (proven_ && aim_.role == Aim::Role::kWhole && !driver_.objective().traits().estimated)
    driver_.best().Prove();
  return {incumbent_.best(), proven_ ? incumbent_.value() : incumbent_.bound()};
}

TrialPlan Attempt::Founding(TrialPlan plan, bool given) {
  return std::move(plan).Then([this, given](const Trial& trial) {
    if (trial.best().found()) population_.push_back({trial.best(), given});
  });
}

void Attempt::RepairStarts(const std::function<TrialBody(std::vector<NodeId>)>& repair) {
  // Repairing a poor start costs many passes and gains nothing. So only one that leads gets all
  // that it needs, and the others share a twentieth of what is left.
  constexpr Work kLeast = 2'000'000;
  constexpr Work kParts = 20;
  std::vector<Start> starts = driver_.TakeStarts();
  std::ranges::stable_sort(starts, std::greater(), &Start::leads);
  Work allowance = std::max(kLeast, std::min(aim_.work, driver_.schedule().WorkLeft()) / kParts);
  auto next = starts.begin();
  runner_.Run(runner_.threads(), [&]() -> std::optional<TrialPlan> {
    if (next == starts.end() || allowance <= 0) return std::nullopt;
    const bool leads = next->leads;
    const TrialPlan plan = Founding(repair(std::move(next++->nodes)), /*given=*/true);
    return TrialPlan{[run = plan.run, leads, allowance](Trial& trial, Workspace& workspace) {
                       if (!leads) trial.meter().Restrict(allowance);
                       run(trial, workspace);
                     },
                     [absorb = plan.absorb, leads, &allowance](const Trial& trial) {
                       if (!leads) allowance -= trial.work();
                       absorb(trial);
                     }};
  });
}

void Attempt::Prove() {
  proven_ = true;
  incumbent_.Settle();
}

void Attempt::Evolve(const Repertoire& repertoire, Prover::Preparer exact, Value doubt) {
  if (population_.empty()) return;
  if (aim_.role == Aim::Role::kWhole && driver_.problem().budget() != nullptr)
    driver_.outcome().first_population = incumbent_.value();
  const Proving proving = driver_.options().proving;
  const Costs& costs = driver_.problem().costs;
  if (proving == Proving::kNone || aim_.role == Aim::Role::kGuide || !costs.CanProve(0))
    exact = nullptr;
  Prover prover(aim_, costs, incumbent_, std::move(exact),
                {proving == Proving::kEager, repertoire.pass, doubt});
  RunPlanner(aim_, repertoire, population_, prover, runner_, driver_.outcome().operators);
}

}  // namespace k2ga
