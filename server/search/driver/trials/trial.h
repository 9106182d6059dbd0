#pragma once

#include <span>

#include "server/runtime/random.h"
#include "server/search/driver/trials/incumbent.h"

namespace k2ga {

// One worker's attempt at one offspring: its random numbers, its work and the best it has found.
class Trial {
 public:
  // With `live` set, improvements reach the incumbent while the trial still runs.
  Trial(Meter meter, uint64_t seed, Incumbent& incumbent, bool live)
      : meter_(meter), random_(seed), incumbent_(incumbent), live_(live) {}

  // Takes note of a feasible removal and its exact value. Cheap enough to call after every
  // move. Throws Interrupted once the value is low enough for the attempt.
  void Offer(const Removal& removal) {
    if (removal.value < best_.value) {
      best_.curve = removal.curve;
      best_.estimate = removal.estimate;
    }
    Offer(removal.nodes, removal.value, removal.tally);
  }
  void Offer(std::span<const NodeId> nodes, Value value, Value tally) {
    if (value < best_.value) {
      best_.nodes.assign(nodes.begin(), nodes.end());
      best_.value = value;
      best_.tally = tally;
      if (value <= incumbent_.enough()) throw Interrupted();
    }
    if (live_ && meter_.spent() >= next_report_) Report();
  }

  // As Offer, for a removal after which the trial may make no other offer for a while.
  void OfferAtOnce(const Removal& removal) {
    next_report_ = 0;
    Offer(removal);
  }

  // Hands the best removal and the work so far to the incumbent.
  void Report() {
    incumbent_.Offer(best_);
    incumbent_.AddWork(meter_.spent() - reported_work_);
    reported_work_ = meter_.spent();
    next_report_ = reported_work_ + kReportInterval + kReportWorkPerNode * std::ssize(best_.nodes);
  }

  [[nodiscard]] Meter& meter() { return meter_; }
  [[nodiscard]] Random& random() { return random_; }
  [[nodiscard]] const Removal& best() const { return best_; }
  [[nodiscard]] Work work() const { return meter_.spent(); }

 private:
  // Each report may be copied, encoded and printed, so a steep descent reports only now and then.
  static constexpr Work kReportInterval = 5'000'000;
  static constexpr Work kReportWorkPerNode = 1'000;

  Meter meter_;
  Random random_;
  Incumbent& incumbent_;
  bool live_;
  Removal best_;
  Work reported_work_ = 0;
  Work next_report_ = 0;
};

}  // namespace k2ga
