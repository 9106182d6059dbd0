#pragma once

#include <algorithm>
#include <limits>

#include "server/runtime/meter.h"

namespace k2ga {

// A moment by which something should have ended. The default one never comes, and reads no clock.
class Deadline {
 public:
  Deadline() = default;
  explicit Deadline(Clock::time_point moment) : moment_(moment) {}

  [[nodiscard]] static Deadline In(Seconds time) { return Deadline(Clock::now()).Earlier(-time); }

  [[nodiscard]] bool never() const { return moment_ == Clock::time_point::max(); }
  [[nodiscard]] bool Passed() const { return !never() && Clock::now() >= moment_; }
  // Negative once it has passed, and infinite if it never comes.
  [[nodiscard]] Seconds Left() const {
    return never() ? Seconds(std::numeric_limits<double>::infinity()) : moment_ - Clock::now();
  }
  // When this share of the time that is left will have gone.
  [[nodiscard]] Deadline Part(double share) const { return never() ? *this : In(share * Left()); }
  [[nodiscard]] Deadline Earlier(Seconds margin) const {
    return never() ? *this
                   : Deadline(moment_ - std::chrono::duration_cast<Clock::duration>(margin));
  }

 private:
  Clock::time_point moment_ = Clock::time_point::max();
};

// How long a run may take: `work` units, or less if that is what it takes to end by the deadline.
struct RunLength {
  Work work = 0;
  Deadline deadline;
};

// Tells how far a run that begins now has come, so that an annealer has cooled when it must end.
class Pacer {
 public:
  Pacer(RunLength length, const Meter& meter)
      : length_(length), meter_(meter), first_work_(meter.spent()) {}

  // From 0; the run is over at 1.
  [[nodiscard]] double Progress() const {
    const double worked =
        static_cast<double>(meter_.spent() - first_work_) / static_cast<double>(length_.work);
    if (length_.deadline.never()) return worked;
    return time_.count() > 0 ? std::max(worked, 1 - length_.deadline.Left() / time_) : 1;
  }

 private:
  const RunLength length_;
  const Meter& meter_;
  const Work first_work_;
  const Seconds time_ = length_.deadline.Left();
};

}  // namespace k2ga
