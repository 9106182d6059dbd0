#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

void RunCycle(Episode& episode) {
  constexpr int kMaxRuns = 2;          // They share one hierarchy, so more would differ little.
  constexpr double kReserve = 0.4;     // No run starts with less of the episode left.
  constexpr Range kOverdraft{1, 1.3};  // Room for new borders, which start out long.
  constexpr Range kHeat{0.25, 0.8};    // From polishing the parent's borders to moving them far.
  constexpr Range kPriceFactor{0.6, 1.3};  // Other prices make other borders pay.
  episode.Keep(episode.parent(0));
  CutSearch search(episode);
  Random& random = episode.random();
  const Split start = search.StartFrom(*episode.plan().parents[0]);
  const Hierarchy hierarchy(search.graph(), start.parts,
                            DrawCoarsening(search.graph(), search.goal(), random), random,
                            episode.meter());
  for (int run = 0; run == 0 || (run < kMaxRuns && episode.HasLeft(kReserve)); ++run) {
    DescentSettings settings = DrawDescent(search.graph(), episode.plan().length.deadline, random);
    settings.overdraft = random.LogUniform(kOverdraft);
    settings.heat = random.LogUniform(kHeat);
    const Split top{hierarchy.top_parts(), {}, start.price * random.LogUniform(kPriceFactor)};
    search.Collect(Descend(hierarchy, top, search.goal(), settings, random, episode.meter()));
  }
  search.Conclude(search.Recombine(start));
}

}  // namespace

// Coarsens without crossing a parent's borders, and refines the borders again on every level.
extern const ComponentOperator kCycleOperator{
    {.name = "cycle", .prior = 1, .family = Family::kMultilevel}, RunCycle};

}  // namespace k2ga
