#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// Leaves all of its episode to the reheats that follow an operator.
class ReheatOperator final : public ComponentOperator {
 public:
  ReheatOperator() : ComponentOperator({.name = "reheat", .prior = 0.8}) {}

  // Among hubs it soon improves a greedy removal, while the first long cuts take a while.
  [[nodiscard]] Bid BidFor(const Situation& situation) const override {
    const bool first = situation.wants_long_cuts() && situation.shape.hangs_on_hubs;
    return {.first = first ? 2 : 0, .early = 1, .last = Bid::kAll};
  }

  void Run(Episode& episode) const override { episode.Keep(episode.parent(0)); }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeReheatOperator() {
  return std::make_unique<ReheatOperator>();
}

}  // namespace k2ga
