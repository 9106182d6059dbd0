#pragma once

#include <optional>
#include <utility>

#include "server/runtime/random.h"

namespace k2ga {

// How much an episode holds.
struct HoldSettings {
  // The depth above which a parent's node is held while the rest is clustered anew.
  double depth = 2.5;
  // The share of the budget that goes to the model's surest nodes.
  double trust = 0.4;
};

// Learns during one solve how much to hold, and the price to cluster at. Each trial takes a copy.
class HoldTuner {
 public:
  // What an episode has to tell.
  struct Record {
    // The setting that it used and its value, if it improved on its parent.
    std::optional<std::pair<double HoldSettings::*, double>> paid;
    // The price at which its clustering would have met the budget, if it made one.
    std::optional<double> price;
  };

  // Near the last settings that paid.
  [[nodiscard]] HoldSettings Propose(Random& random) const;
  void Learn(const Record& record);

  // Nothing until a clustering has been recorded.
  [[nodiscard]] std::optional<double> price() const { return price_; }

 private:
  HoldSettings settings_;
  std::optional<double> price_;
};

}  // namespace k2ga
