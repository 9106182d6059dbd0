#include "server/search/objectives/components/annealing/fringe_annealer.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// Suits if a giant survives: the leader has the pairs of one component of 2/5 of the kept nodes.
Bid BidForFringe(const Situation& situation) {
  const int64_t left =
      std::max<int64_t>(0, situation.shape.linked_nodes - situation.subproblem.budget);
  return {.suits = situation.subproblem.plain() && situation.leader.tally > Pairs(2 * left / 5),
          .first = situation.wants_long_cuts() ? 0 : 1,
          .early = Bid::kAll,
          .last = Bid::kAll};
}

void RunFringe(Episode& episode) {
  episode.Keep(episode.parent(0));
  std::vector<FringeRecord>& records = episode.outcome().fringe_runs;
  do {
    FringeSettings settings = episode.tuner().ProposeFringe(episode.random());
    const FringeResult result =
        AnnealFringe(episode.subproblem(), episode.current().nodes, settings,
                     episode.Lasting(episode.plan().run_work), episode.Tool<Residual>(),
                     episode.random(), episode.meter());
    const Removal annealed = episode.Repaired(result.removed);
    settings.worth = result.worth;
    records.push_back({settings, annealed.value < episode.current().value});
    episode.tuner().RecordFringe(records.back());
    episode.Keep(episode.Mixed(annealed, annealed.nodes));
  } while (episode.HasAnotherRun());
}

}  // namespace

// Anneals what a parent cuts off from its giant component.
extern const ComponentOperator kFringeOperator{
    {.name = "fringe", .prior = 4}, RunFringe, BidForFringe, /*makes_runs=*/true};

}  // namespace k2ga
