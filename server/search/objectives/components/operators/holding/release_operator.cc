#include <algorithm>
#include <iterator>

#include "server/search/objectives/components/operators/holding/held_search.h"

namespace k2ga {
namespace {

Bid BidForRelease(const Situation& situation) {
  return {situation.clustered && !situation.subproblem.links && situation.holds};
}

void RunRelease(Episode& episode) {
  constexpr double kAgreeing = 0.6;  // Otherwise it only holds the first parent's deepest nodes.
  HeldSearch search(episode);
  const std::vector<Member>& parents = episode.plan().parents;
  std::vector<NodeId> agreed;
  if (parents[1] != parents[0] && episode.random().Chance(kAgreeing)) {
    std::ranges::set_intersection(episode.parent(0).nodes, episode.parent(1).nodes,
                                  std::back_inserter(agreed));
  }
  search.Reheat(search.DraftOf(*parents[0]), agreed);
  search.Conclude();
}

}  // namespace

// Anneals a parent with the nodes held that another member removes too, and then with all but its
// deepest released.
extern const ComponentOperator kReleaseOperator{
    {.name = "release", .prior = 0.4, .family = Family::kHolding}, RunRelease, BidForRelease};

}  // namespace k2ga
