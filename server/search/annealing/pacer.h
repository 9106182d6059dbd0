#pragma once

#include <algorithm>

#include "server/runtime/meter.h"

namespace k2ga {

// How long to anneal: `work` units, or less if that is what it takes to end by the deadline.
struct AnnealLength {
  Work work = 0;
  Clock::time_point deadline = Clock::time_point::max();
};

// Tells how far a run that begins now has come.
class Pacer {
 public:
  Pacer(AnnealLength length, const Meter& meter)
      : length_(length), meter_(meter), first_work_(meter.spent()) {}

  // From 0; the run is over at 1. It may read the clock.
  [[nodiscard]] double Progress() const {
    const double worked =
        static_cast<double>(meter_.spent() - first_work_) / static_cast<double>(length_.work);
    if (length_.deadline == Clock::time_point::max()) return worked;
    const Seconds allowed = std::max<Seconds>(length_.deadline - first_time_, Seconds(1e-9));
    return std::max(worked, (Clock::now() - first_time_) / allowed);
  }

 private:
  const AnnealLength length_;
  const Meter& meter_;
  const Work first_work_;
  const Clock::time_point first_time_ = Clock::now();
};

}  // namespace k2ga
