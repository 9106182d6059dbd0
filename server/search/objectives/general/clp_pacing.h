#pragma once

#include <ClpEventHandler.hpp>

#include "server/runtime/meter.h"

namespace k2ga {

// Counts CLP's work, lets other tasks run, and stops it once the meter is at `end`. No exception
// may pass through CLP, so an interruption only sets a flag.
class ClpPacing final : public ClpEventHandler {
 public:
  ClpPacing(Work per_pivot, Work end, Meter& meter, bool& interrupted)
      : per_pivot_(per_pivot), end_(end), meter_(&meter), interrupted_(&interrupted) {}

  int event(Event kind) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    if (kind != endOfIteration) return kGoOn;
    try {
      meter_->Spend(per_pivot_);
    } catch (const Interrupted&) {
      *interrupted_ = true;
    }
    return *interrupted_ || meter_->spent() >= end_ ? kStop : kGoOn;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new ClpPacing(*this); }

 private:
  Work per_pivot_;
  Work end_;
  Meter* meter_;
  bool* interrupted_;
};

}  // namespace k2ga
