#include "server/search/objectives/components/crossover/region_crossover.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// Takes each region from the parent that does better there.
class RegionOperator final : public ComponentOperator {
 public:
  RegionOperator()
      : ComponentOperator({.name = "region", .prior = 0.4, .parents = Parents::kBetterFirst}) {}

  void Run(Episode& episode) const override {
    episode.Keep(CrossRegions(episode.subproblem(), episode.parent(0), episode.parent(1).nodes,
                              episode.meter()));
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeRegionOperator() {
  return std::make_unique<RegionOperator>();
}

}  // namespace k2ga
