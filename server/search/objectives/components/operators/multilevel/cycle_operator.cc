#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// Coarsens without crossing a parent's borders, and refines those again on every level.
class CycleOperator final : public ComponentOperator {
 public:
  CycleOperator()
      : ComponentOperator({.name = "cycle", .prior = 1, .family = Family::kMultilevel}) {}

  void Run(Episode& episode) const override {
    episode.Keep(episode.parent(0));
    CutSearch search(episode);
    Random& random = episode.random();
    const Split start = search.SplitOf(*episode.plan().parents[0]);
    search.Collect(episode.parent(0).nodes);
    const Hierarchy hierarchy(search.graph(), start.parts,
                              DrawCoarsening(search.graph(), search.goal(), random), random,
                              episode.meter());
    constexpr int kMaxRuns = 2;
    int runs = 0;
    do {
      DescentSettings settings =
          DrawDescent(search.graph(), episode.plan().length.deadline, random);
      settings.overdraft = random.LogUniform(1, 1.3);
      settings.heat = random.LogUniform(0.25, 0.8);
      const Split top{hierarchy.top_parts(), {}, start.price * random.LogUniform(0.6, 1.3)};
      search.Collect(Descend(hierarchy, top, search.goal(), settings, random, episode.meter()));
    } while (++runs < kMaxRuns && episode.HasLeft(0.4));
    search.Keep(search.Recombine(start, episode.Share(0.2)));
    search.OfferToLeader();
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeCycleOperator() { return std::make_unique<CycleOperator>(); }

}  // namespace k2ga
