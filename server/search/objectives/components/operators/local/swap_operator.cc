#include "server/search/objectives/components/crossover/region_crossover.h"
#include "server/search/objectives/components/local_search/swap_search.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

Bid BidForSwap(const Situation& situation) { return {situation.subproblem.plain()}; }

void RunSwap(Episode& episode) {
  constexpr Work kWalkPasses = 20;     // A longer walk strays too far to leave separate regions.
  constexpr double kMaxWalk = 0.25;    // Of the episode, so that there are at least two walks.
  constexpr double kForReheats = 0.5;  // Of the episode.
  constexpr double kAnyNode = 0.2;     // The chance to skip the costly search for cut nodes.
  episode.Keep(episode.parent(0));
  const Subproblem& subproblem = episode.subproblem();
  const Work walk =
      std::min(kWalkPasses * CutTree::PassWork(subproblem.graph), episode.Share(kMaxWalk));
  Random& random = episode.random();
  Meter& meter = episode.meter();
  auto& search = episode.Tool<SwapSearch>();
  const Residual& residual = search.residual();
  while (episode.HasLeft(kForReheats) && episode.current().value > 0) {
    search.Reset(episode.current().nodes, meter);
    const CutRule rule = random.Chance(0.5) ? CutRule::kBest : CutRule::kRandom;
    const Work end = meter.spent() + walk;
    while (meter.spent() < end && residual.value() > 0) {
      search.Swap(random.Chance(kAnyNode) ? CutRule::kNone : rule, random, meter);
      if (residual.value() >= episode.current().value) continue;
      episode.Keep(subproblem.MakeRemoval({residual.removed().begin(), residual.removed().end()},
                                          residual.value()));
    }
    episode.Keep(CrossRegions(subproblem, episode.current(), residual.removed(), meter));
  }
}

}  // namespace

// Short walks of the paper's swap search. Each walk's better regions are kept.
extern const ComponentOperator kSwapOperator{{.name = "swap", .prior = 0.25}, RunSwap, BidForSwap};

}  // namespace k2ga
