#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// Among hubs it soon improves a greedy removal, while the first long cuts take a while.
Bid BidForReheat(const Situation& situation) {
  const bool first = situation.wants_long_cuts() && situation.shape.hangs_on_hubs;
  return {.first = first ? 2 : 0, .early = 1, .last = Bid::kAll};
}

void RunReheat(Episode& episode) { episode.Keep(episode.parent(0)); }

}  // namespace

// Leaves all of its episode to the reheats that follow an operator.
extern const ComponentOperator kReheatOperator{
    {.name = "reheat", .prior = 0.8}, RunReheat, BidForReheat};

}  // namespace k2ga
