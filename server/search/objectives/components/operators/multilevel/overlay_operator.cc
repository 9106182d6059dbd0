#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

void RunOverlay(Episode& episode) {
  constexpr double kMixShare = 0.7;  // Most of the episode, since the borders are given.
  episode.Keep(episode.parent(0));
  CutSearch search(episode);
  const auto& parents = episode.plan().parents;
  for (size_t i = 1; i < parents.size(); ++i) search.Collect(parents[i]->removal.nodes);
  const double share = episode.random().Unit();
  for (const Cut& cut : episode.plan().cuts) {
    if (episode.random().Chance(share)) search.Collect(*cut);
  }
  search.Conclude(search.Recombine(search.StartFrom(*parents[0]), kMixShare));
}

}  // namespace

// The multilevel crossover: of several members, and of the cuts that recent episodes made.
extern const ComponentOperator kOverlayOperator{
    {.name = "overlay", .prior = 1, .family = Family::kMultilevel, .parents = Parents::kSeveral},
    RunOverlay};

}  // namespace k2ga
