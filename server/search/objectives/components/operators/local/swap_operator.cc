#include "server/search/objectives/components/crossover/region_crossover.h"
#include "server/search/objectives/components/local_search/swap_search.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// Short walks of the paper's swap search. The end of each gives up its better regions.
class SwapOperator final : public ComponentOperator {
 public:
  SwapOperator() : ComponentOperator({.name = "swap", .prior = 0.25}) {}

  [[nodiscard]] Bid BidFor(const Situation& situation) const override {
    return {situation.subproblem.plain()};
  }

  void Run(Episode& episode) const override {
    constexpr Work kWalkPasses = 20;
    episode.Keep(episode.parent(0));
    const Subproblem& subproblem = episode.subproblem();
    const Work walk =
        std::min(kWalkPasses * CutTree::PassWork(subproblem.graph), episode.Share(0.25));
    Random& random = episode.random();
    Meter& meter = episode.meter();
    auto& search = episode.Tool<SwapSearch>();
    const Residual& residual = search.residual();
    while (episode.HasLeft(0.5) && episode.current().value > 0) {
      search.Reset(episode.current().nodes, meter);
      const CutRule rule = random.Chance(0.5) ? CutRule::kBest : CutRule::kRandom;
      const Work end = meter.spent() + walk;
      while (meter.spent() < end && residual.value() > 0) {
        search.Swap(random.Chance(0.2) ? CutRule::kNone : rule, random, meter);
        if (residual.value() >= episode.current().value) continue;
        episode.Keep(subproblem.MakeRemoval({residual.removed().begin(), residual.removed().end()},
                                            residual.value()));
      }
      episode.Keep(CrossRegions(subproblem, episode.current(), residual.removed(), meter));
    }
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeSwapOperator() { return std::make_unique<SwapOperator>(); }

}  // namespace k2ga
