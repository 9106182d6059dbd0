#include "server/search/objectives/components/multilevel/overlay.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// Searches from scratch, up to three times, and mixes the results.
class MultilevelOperator final : public ComponentOperator {
 public:
  MultilevelOperator()
      : ComponentOperator({.name = "multilevel",
                           .prior = 1,
                           .family = Family::kMultilevel,
                           .parents = Parents::kNone,
                           .succeeds_parent = false}) {}

  // Its joins go by pairs, which say nothing of supply.
  [[nodiscard]] Bid BidFor(const Situation& situation) const override {
    return {situation.subproblem.measure.super_source() == 0};
  }

  void Run(Episode& episode) const override {
    CutSearch search(episode);
    const CutGoal& goal = search.goal();
    constexpr size_t kMaxRuns = 3;
    std::vector<Split> splits;
    Random& random = episode.random();
    const Individual& leader = *episode.plan().leader;
    std::optional<double> aim;
    if (leader.cut_price && leader.removal.tally > 0 && random.Chance(0.6))
      aim = static_cast<double>(leader.removal.tally);
    do {
      Split split = search.FromScratch(search.graph(), goal, aim);
      aim = TallyAtBudget(split, goal);
      splits.push_back(std::move(split));
    } while (splits.size() < kMaxRuns && episode.HasLeft(0.5));
    search.Keep(splits.size() == 1 ? splits[0]
                                   : MixSplits(search.graph(), goal, splits, episode.Share(0.1),
                                               random, episode.meter()));
    search.OfferToLeader();
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeMultilevelOperator() {
  return std::make_unique<MultilevelOperator>();
}

}  // namespace k2ga
