#include "server/search/objectives/components/rescaling/rescaling_search.h"

#include "server/search/objectives/components/rescaling/rescaled_problem.h"

namespace k2ga {
namespace {

class RescalingSolver final : public Solver {
 public:
  RescalingSolver(const ComponentObjective& objective, Driver& driver)
      : objective_(objective), driver_(driver), as_it_is_(driver.problem()) {
    as_it_is_.objective = objective.AsItIs();
  }

  AttemptResult Try(const Aim& /*aim*/) override {
    // The first round is short, since a rescaled one may end in a proof at once. A better solution
    // allows lower weights, so those are chosen twice.
    constexpr double kFirstShare = 0.1;
    constexpr double kSecondShare = 0.4;
    RunRound(as_it_is_, /*faithful=*/true, driver_.schedule().WorkFor(kFirstShare));
    for (const Work work : {driver_.schedule().WorkFor(kSecondShare), kUnlimitedWork}) {
      if (driver_.Over() || !driver_.best().get()) break;
      Meter meter(driver_.schedule());
      const auto rescaled = Rescale(objective_, as_it_is_, *driver_.best().get(), meter);
      RunRound(rescaled ? rescaled->problem : as_it_is_, !rescaled || rescaled->equivalent, work);
    }
    // A rescaled problem may have been solved that was only a guide.
    if (!driver_.Over()) RunRound(as_it_is_, /*faithful=*/true, kUnlimitedWork);
    return {};
  }

 private:
  // A faithful problem's bounds are the caller's too.
  void RunRound(const Problem& problem, bool faithful, Work work) {
    const SearchOptions& given = driver_.options();
    BestSolution& best = driver_.best();
    SearchOptions options{.good_enough = &problem == &as_it_is_ ? given.good_enough : std::nullopt,
                          .enumeration_work = given.enumeration_work,
                          .proving = given.proving,
                          .proof_bytes = given.proof_bytes};
    if (best.get()) options.starts = {best.get()->nodes};
    // It is called under a lock, and so must not yield.
    const auto recount = [&](const Solution& solution) {
      InlineExecutor here;
      Meter meter(here);
      best.Offer(solution.nodes, std::nullopt, meter);
    };
    SearchHooks hooks{.on_solution = recount};
    if (faithful) hooks.on_bound = [&](Amount bound) { best.Tighten(bound); };
    if (std::exchange(first_, false)) {
      hooks.prior = driver_.hooks().prior;
    } else {
      for (Start& start : driver_.TakeStarts()) options.starts.push_back(std::move(start.nodes));
    }
    const auto outcome = driver_.SearchWithin(problem, std::move(options), hooks, work);
    if (!outcome.ok()) return;
    recount(outcome->best);
    // The true weights must judge the round's answer as the round did.
    const bool agreed = best.get()->score == outcome->best.score;
    if (faithful && agreed && outcome->end == SearchEnd::kProvenOptimum) best.Prove();
    for (const OperatorStatistics& row : outcome->operators)
      Accumulate(row, driver_.outcome().operators);
  }

  const ComponentObjective& objective_;
  Driver& driver_;
  Problem as_it_is_;
  bool first_ = true;
};

}  // namespace

std::unique_ptr<Solver> NewRescalingSolver(const ComponentObjective& objective, Driver& driver) {
  return std::make_unique<RescalingSolver>(objective, driver);
}

}  // namespace k2ga
