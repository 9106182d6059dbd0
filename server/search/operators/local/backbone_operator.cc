#include "server/search/crossover/backbone_crossover.h"
#include "server/search/operators/operator.h"

namespace k2ga {
namespace {

// The paper's crossover.
class BackboneOperator final : public Operator {
 public:
  BackboneOperator() : Operator({.name = "backbone", .prior = 0.1, .succeeds_parent = false}) {}

  void Run(Episode& episode) const override {
    constexpr double kInheritance = 0.9;
    episode.Keep(
        episode.Repaired(CrossBackbones(episode.subproblem().graph, episode.parent(0).nodes,
                                        episode.parent(1).nodes, kInheritance, episode.random())));
  }
};

}  // namespace

std::unique_ptr<Operator> MakeBackboneOperator() { return std::make_unique<BackboneOperator>(); }

}  // namespace k2ga
