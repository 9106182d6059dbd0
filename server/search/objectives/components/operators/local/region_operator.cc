#include "server/search/objectives/components/crossover/region_crossover.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

void RunRegion(Episode& episode) {
  episode.Keep(CrossRegions(episode.subproblem(), episode.parent(0), episode.parent(1).nodes,
                            episode.meter()));
}

}  // namespace

// Takes each region from the parent that does better there.
extern const ComponentOperator kRegionOperator{
    {.name = "region", .prior = 0.4, .parents = Parents::kBetterFirst}, RunRegion};

}  // namespace k2ga
