#include "server/graph/peeling.h"
#include "server/search/objectives/components/operators/holding/held_search.h"

namespace k2ga {
namespace {

Bid BidForHold(const Situation& situation) {
  return {
      .suits = situation.scored && !situation.subproblem.links && HeldSearch::CanCluster(situation),
      .early = 1};
}

void RunHold(Episode& episode) {
  HeldSearch search(episode);
  const Subproblem& subproblem = episode.subproblem();
  const std::span<const float> scores = episode.plan().scores;
  const auto trusted =
      static_cast<Cost>(search.settings().trust * static_cast<double>(subproblem.budget));
  episode.meter().Spend(4 * std::ssize(scores));
  std::vector<NodeId> held =
      Likeliest(scores, subproblem.UsualCount(episode.plan().leader->removal));
  subproblem.costs.KeepAffordable(held, trusted);
  search.Cluster({std::move(held)}, {});
  search.Conclude(&HoldSettings::trust);
}

}  // namespace

// Holds the model's surest nodes while it clusters the rest. Annealing then releases those that
// have turned out not to be deep.
extern const ComponentOperator kHoldOperator{{.name = "hold",
                                              .prior = 0.1,
                                              .family = Family::kHolding,
                                              .parents = Parents::kNone,
                                              .succeeds_parent = false},
                                             RunHold,
                                             BidForHold};

}  // namespace k2ga
