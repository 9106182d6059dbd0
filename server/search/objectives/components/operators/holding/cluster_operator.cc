#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/construction/reinsertion.h"
#include "server/search/objectives/components/holding/cluster_cut.h"
#include "server/search/objectives/components/operators/holding/held_search.h"

namespace k2ga {
namespace {

// The other holding operators wait for its price. Links need it only for long cuts
// until the multilevel search can make them.
Bid BidForCluster(const Situation& situation) {
  if (situation.subproblem.links)
    return {.suits = situation.holds && !(situation.clustered && situation.folded), .early = 3};
  return {.suits = HeldSearch::CanCluster(situation), .early = situation.clustered ? 0 : 2};
}

// The ties are the links themselves, so there is no border to anneal.
void ClusterByLinks(Episode& episode) {
  constexpr Range kShare{0.9, 1};  // Of the budget. A cut that passes it loses a whole border.
  const Subproblem& subproblem = episode.subproblem();
  const EpisodePlan& plan = episode.plan();
  const double links = static_cast<double>(subproblem.budget) / subproblem.costs.mean();
  const ClusterCut::Result cut =
      ClusterCut(subproblem, {}, plan.price_guess, episode.meter())
          .Cut({kShare.low * links, kShare.high * links}, {}, episode.random(), episode.meter());
  episode.outcome().holding.price = episode.outcome().offspring.cut_price = cut.price;
  episode.outcome().settings.price = cut.price;
  episode.Keep(RestoreGreedily(subproblem, cut.nodes, episode.random(), episode.meter()));
  episode.Keep(subproblem.Count(
      SpendInOneBatch(subproblem, episode.current().nodes, episode.cuts(), episode.meter()),
      episode.meter()));
}

void RunCluster(Episode& episode) {
  if (episode.subproblem().links) return ClusterByLinks(episode);
  HeldSearch(episode).Cluster({}, {});
}

}  // namespace

// Clusters the whole graph from scratch, and anneals the borders with their deepest nodes held.
extern const ComponentOperator kClusterOperator{{.name = "cluster",
                                                 .prior = 0.1,
                                                 .family = Family::kHolding,
                                                 .parents = Parents::kNone,
                                                 .succeeds_parent = false},
                                                RunCluster,
                                                BidForCluster};

}  // namespace k2ga
