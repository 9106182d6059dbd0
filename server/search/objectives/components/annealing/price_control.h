#pragma once

#include <algorithm>
#include <cmath>

#include "server/search/objectives/components/annealing/part_annealer.h"

namespace k2ga {

// The feedback that holds an annealer at its budget or limit. The price follows the excess of
// removed nodes at once, around a base that follows it slowly.
class PriceControl {
 public:
  // With `only_up`, it does not fall for a lack of removed nodes.
  void Reset(double price, bool only_up) {
    only_up_ = only_up;
    base_ = price;
    stiffness_ = 0;
  }

  [[nodiscard]] double price() const { return price_; }
  [[nodiscard]] double base() const { return base_; }

  // Switches the feedback on, for a removal of about so many nodes.
  void Tighten(const AnnealSettings& settings, double progress, double nodes) {
    constexpr double kTightening = 4;  // The last states must be at the budget, not just near it.
    constexpr double kMaxStiffness = 0.2;  // Or one node would swing a small budget's price.
    const double firmness = settings.stiffness * (1 + kTightening * progress * progress);
    stiffness_ = std::min(kMaxStiffness, firmness / std::max(nodes, 1.0));
  }

  // `excess` is in nodes.
  void Follow(double excess) {
    constexpr Range kSwing{0.4, 2};  // Far from the budget, moves still go both ways.
    price_ = base_ * std::clamp(1 + stiffness_ * excess, only_up_ ? 1 : kSwing.low, kSwing.high);
  }

  // Moves the base towards the price that the excess calls for.
  void Adapt(const AnnealSettings& settings, double progress_made) {
    constexpr double kCorrections = 20;  // In a run, each by the whole difference.
    constexpr double kMaxStep = 0.2;     // Of the difference in one round, against overshooting.
    base_ *= std::pow(price_ / base_, std::min(kMaxStep, kCorrections * progress_made));
    base_ = std::clamp(base_, settings.price / settings.most_drift,
                       settings.price * settings.most_drift);
  }

 private:
  bool only_up_ = false;
  double base_ = 0;
  double stiffness_ = 0;  // The price's relative rise for each node of excess.
  double price_ = 0;
};

}  // namespace k2ga
