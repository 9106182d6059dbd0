#include "server/search/stages/timetable.h"

#include <algorithm>

namespace k2ga {

double Timetable::WorkPerSecond() const {
  constexpr double kUsual = 2e8;
  constexpr Work kEnoughToTell = 5'000'000;
  return runner_.threads() *
         (runner_.work() < kEnoughToTell ? kUsual : 1 / runner_.TimeOfWork().count());
}

Work Timetable::WorkFor(double share) const {
  constexpr double kShortSolve = 5e9;
  const auto done = static_cast<double>(spent());
  double left = static_cast<double>(options_.work_limit) - done;
  if (!runner_.repeatable())
    left = std::min(left, Seconds(options_.deadline - Clock::now()).count() * WorkPerSecond());
  const double whole = std::min(done + left, std::max(kShortSolve, 4 * done));
  return static_cast<Work>(std::max(1.0, std::min(left, share * whole)));
}

std::optional<std::vector<NodeId>> Timetable::Stage(const Graph& graph, const Problem& problem,
                                                    Work work,
                                                    std::vector<std::vector<NodeId>> starts) {
  SearchOptions options{.seed = runner_.random().Next(),
                        .starts = std::move(starts),
                        .enumeration_work = std::min(options_.enumeration_work, work / 4),
                        .proving = Proving::kNone};
  if (runner_.repeatable()) {
    options.work_limit = work;
  } else {
    options.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                          Seconds(static_cast<double>(work) / WorkPerSecond()));
  }
  // Once the solve is over, there would be no time to use what the stage has found.
  TimedExecutor executor(executor_, options.deadline, Demand::kAbandon);
  std::atomic<Work> counted = 0;
  std::optional<std::vector<NodeId>> nodes;
  try {
    absl::StatusOr<SearchOutcome> outcome =
        search_(graph, problem, options, {.work = &counted}, executor);
    if (outcome.ok()) nodes = std::move(outcome->best.nodes);
    // How far the trials got before a proof ended them does not repeat.
    if (runner_.repeatable() || !outcome.ok() || outcome->end != SearchEnd::kProvenOptimum)
      counted = work;
  } catch (const Interrupted&) {
    // The caller learns why from the executor.
  }
  staged_ += counted;
  if (hooks_.work != nullptr) *hooks_.work += counted;
  return nodes;
}

}  // namespace k2ga
