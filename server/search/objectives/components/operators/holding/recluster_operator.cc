#include "server/search/objectives/components/holding/depth.h"
#include "server/search/objectives/components/operators/holding/held_search.h"

namespace k2ga {
namespace {

// The first few gain most, as the price settles.
Bid BidForRecluster(const Situation& situation) {
  return {.suits = situation.clustered && !situation.subproblem.links &&
                   HeldSearch::CanCluster(situation),
          .early = 3};
}

void RunRecluster(Episode& episode) {
  constexpr double kBothParents = 0.5;  // The chance that the second one's borders attract too.
  HeldSearch search(episode);
  const Subproblem& subproblem = episode.subproblem();
  std::vector<float> depths(subproblem.graph.node_count(), 0);
  const auto add = [&](const Individual& parent) {
    const auto [nodes, price] = search.DraftOf(parent);
    std::vector<float> own = Depths(subproblem, nodes, price, episode.meter());
    for (size_t i = 0; i < nodes.size(); ++i)
      depths[nodes[i]] = std::max({1.0F, own[i], depths[nodes[i]]});
    return own;
  };
  const std::vector<Member>& parents = episode.plan().parents;
  if (parents[1] != parents[0] && parents[1]->cut_price && episode.random().Chance(kBothParents))
    add(*parents[1]);
  const std::vector<float> first = add(*parents[0]);
  search.Cluster(HoldSurest(subproblem, episode.parent(0).nodes, first, search.settings().depth),
                 depths);
  search.Conclude(&HoldSettings::depth);
}

}  // namespace

// Holds a parent's deepest nodes and clusters the rest anew. An edge is weaker at a parent's node,
// the more so the more edges that node cuts.
extern const ComponentOperator kReclusterOperator{
    {.name = "recluster", .prior = 1, .family = Family::kHolding}, RunRecluster, BidForRecluster};

}  // namespace k2ga
