#include "server/search/objectives/components/holding/hold_tuner.h"

#include <algorithm>
#include <cmath>

namespace k2ga {

HoldSettings HoldTuner::Propose(Random& random) const {
  constexpr double kSpread = 0.3;  // Of the factor's logarithm.
  constexpr Range kDepth{1.5, 8};
  constexpr Range kTrust{0.1, 0.8};
  HoldSettings settings = settings_;
  random.Vary(settings.depth, kSpread, kDepth);
  random.Vary(settings.trust, kSpread, kTrust);
  return settings;
}

void HoldTuner::Learn(const Record& record) {
  constexpr double kLearningRate = 0.7;   // High, since the right price falls as answers improve.
  constexpr Range kAnyPrice{0.01, 1e20};  // Near a vertex cover, it would fall without end.
  if (record.paid) settings_.*(record.paid->first) = record.paid->second;
  if (!record.price) return;
  const double old = price_.value_or(*record.price);
  price_ =
      std::clamp(old * std::pow(*record.price / old, kLearningRate), kAnyPrice.low, kAnyPrice.high);
}

}  // namespace k2ga
