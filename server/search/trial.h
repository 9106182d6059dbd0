#pragma once

#include <span>

#include "server/runtime/random.h"
#include "server/search/incumbent.h"

namespace k2ga {

// One worker's attempt at one offspring: its random numbers, its work and the best it has found.
class Trial {
 public:
  // With `live` set, improvements reach the incumbent while the trial still runs.
  Trial(Meter meter, uint64_t seed, Incumbent& incumbent, bool live)
      : meter_(meter), random_(seed), incumbent_(incumbent), live_(live) {}

  // Takes note of a feasible solution and its exact objective. Cheap enough to call after every
  // move. Throws Interrupted once the solve's target is reached.
  void Offer(const Solution& solution) {
    Offer(solution.nodes, solution.objective, solution.score);
  }
  void Offer(std::span<const NodeId> nodes, Objective objective, Objective score) {
    if (objective < best_.objective) {
      best_.nodes.assign(nodes.begin(), nodes.end());
      best_.objective = objective;
      best_.score = score;
      if (objective <= incumbent_.target()) throw Interrupted();
    }
    if (live_ && meter_.spent() >= next_report_) Report();
  }

  // Hands the best solution and the work so far to the incumbent.
  void Report() {
    incumbent_.Offer(best_);
    incumbent_.AddWork(meter_.spent() - reported_work_);
    reported_work_ = meter_.spent();
    next_report_ = reported_work_ + kReportInterval + kReportWorkPerNode * std::ssize(best_.nodes);
  }

  [[nodiscard]] Meter& meter() { return meter_; }
  [[nodiscard]] Random& random() { return random_; }
  [[nodiscard]] const Solution& best() const { return best_; }
  [[nodiscard]] Work work() const { return meter_.spent(); }

 private:
  // Each report may be copied, encoded and printed, so a steep descent reports only now and then.
  static constexpr Work kReportInterval = 5'000'000;
  static constexpr Work kReportWorkPerNode = 1'000;

  Meter meter_;
  Random random_;
  Incumbent& incumbent_;
  bool live_;
  Solution best_;
  Work reported_work_ = 0;
  Work next_report_ = 0;
};

}  // namespace k2ga
