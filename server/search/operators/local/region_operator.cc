#include "server/search/crossover/region_crossover.h"
#include "server/search/operators/operator.h"

namespace k2ga {
namespace {

// Takes each region from the parent that does better there.
class RegionOperator final : public Operator {
 public:
  RegionOperator() : Operator({.name = "region", .prior = 0.4, .parents = Parents::kBetterFirst}) {}

  void Run(Episode& episode) const override {
    episode.Keep(CrossRegions(episode.subproblem(), episode.parent(0), episode.parent(1).nodes,
                              episode.meter()));
  }
};

}  // namespace

std::unique_ptr<Operator> MakeRegionOperator() { return std::make_unique<RegionOperator>(); }

}  // namespace k2ga
