#include "server/search/operators/operator.h"

namespace k2ga {
namespace {

// Leaves all of its episode to the reheats that follow an operator.
class ReheatOperator final : public Operator {
 public:
  ReheatOperator() : Operator({.name = "reheat", .prior = 0.8}) {}

  void Run(Episode& episode) const override { episode.Keep(episode.parent(0)); }
};

}  // namespace

std::unique_ptr<Operator> MakeReheatOperator() { return std::make_unique<ReheatOperator>(); }

}  // namespace k2ga
