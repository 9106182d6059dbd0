#include "server/search/objectives/components/multilevel/overlay.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// Agglomeration joins parts by pairs, which say nothing of supply.
Bid BidForMultilevel(const Situation& situation) {
  return {situation.subproblem.measure.super_source() == 0};
}

void RunMultilevel(Episode& episode) {
  constexpr size_t kMaxRuns = 3;      // Each run corrects the aim of the next.
  constexpr double kReserve = 0.5;    // No run starts with less of the episode left.
  constexpr double kAimChance = 0.6;  // At the leader's tally; otherwise free, for variety.
  constexpr double kMixShare = 0.1;   // So few splits make a small overlay.
  CutSearch search(episode);
  const CutGoal& goal = search.goal();
  std::vector<Split> splits;
  Random& random = episode.random();
  const Individual& leader = *episode.plan().leader;
  std::optional<double> aim;
  if (leader.cut_price && leader.removal.tally > 0 && random.Chance(kAimChance))
    aim = static_cast<double>(leader.removal.tally);
  do {
    splits.push_back(search.FromScratch(search.graph(), goal, aim));
    aim = TallyAtBudget(splits.back(), goal);
  } while (splits.size() < kMaxRuns && episode.HasLeft(kReserve));
  search.Conclude(splits.size() == 1
                      ? splits[0]
                      : MixSplits(search.graph(), goal, splits, episode.Share(kMixShare), random,
                                  episode.meter()));
}

}  // namespace

// Searches from scratch, up to three times, and mixes the results.
extern const ComponentOperator kMultilevelOperator{{.name = "multilevel",
                                                    .prior = 1,
                                                    .family = Family::kMultilevel,
                                                    .parents = Parents::kNone,
                                                    .succeeds_parent = false},
                                                   RunMultilevel,
                                                   BidForMultilevel};

}  // namespace k2ga
