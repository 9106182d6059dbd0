#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// The multilevel crossover: of several members, and of the cuts that recent episodes made.
class OverlayOperator final : public ComponentOperator {
 public:
  OverlayOperator()
      : ComponentOperator({.name = "overlay",
                           .prior = 1,
                           .family = Family::kMultilevel,
                           .parents = Parents::kSeveral}) {}

  void Run(Episode& episode) const override {
    episode.Keep(episode.parent(0));
    CutSearch search(episode);
    for (const Member& parent : episode.plan().parents) search.Collect(parent->removal.nodes);
    const double share = episode.random().Unit();
    for (const Cut& cut : episode.plan().cuts) {
      if (episode.random().Chance(share)) search.Collect(*cut);
    }
    search.Keep(search.Recombine(search.SplitOf(*episode.plan().parents[0]), episode.Share(0.7)));
    search.OfferToLeader();
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeOverlayOperator() {
  return std::make_unique<OverlayOperator>();
}

}  // namespace k2ga
