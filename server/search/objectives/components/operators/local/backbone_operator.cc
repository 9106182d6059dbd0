#include "server/search/objectives/components/crossover/backbone_crossover.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

void RunBackbone(Episode& episode) {
  constexpr double kInheritance = 0.9;  // The paper's p, for a node of only one parent.
  episode.Keep(
      episode.Repaired(CrossBackbones(episode.subproblem().graph, episode.parent(0).nodes,
                                      episode.parent(1).nodes, kInheritance, episode.random())));
}

}  // namespace

// The paper's crossover.
extern const ComponentOperator kBackboneOperator{
    {.name = "backbone", .prior = 0.1, .succeeds_parent = false}, RunBackbone};

}  // namespace k2ga
