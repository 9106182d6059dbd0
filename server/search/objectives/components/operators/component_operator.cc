#include "server/search/objectives/components/operators/component_operator.h"

#include <array>

namespace k2ga {

// Each ends a file of its own.
extern const ComponentOperator kFreshOperator, kReheatOperator, kRegionOperator, kBackboneOperator,
    kSwapOperator, kContractionOperator, kFringeOperator, kMultilevelOperator, kCycleOperator,
    kRebuildOperator, kOverlayOperator, kShaveOperator, kForestOperator, kSeverOperator,
    kBorderOperator, kClusterOperator, kHoldOperator, kReclusterOperator, kReleaseOperator;

std::span<const ComponentOperator* const> AllOperators() {
  static constexpr std::array kAll{
      &kFreshOperator,  &kReheatOperator,      &kRegionOperator,  &kBackboneOperator,
      &kSwapOperator,   &kContractionOperator, &kFringeOperator,  &kMultilevelOperator,
      &kCycleOperator,  &kRebuildOperator,     &kOverlayOperator, &kShaveOperator,
      &kForestOperator, &kSeverOperator,       &kBorderOperator,  &kClusterOperator,
      &kHoldOperator,   &kReclusterOperator,   &kReleaseOperator};
  return kAll;
}

}  // namespace k2ga
