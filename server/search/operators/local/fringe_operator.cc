#include "server/search/annealing/fringe_annealer.h"
#include "server/search/operators/operator.h"

namespace k2ga {
namespace {

// Anneals what a parent cuts off from its giant component.
class FringeOperator final : public Operator {
 public:
  FringeOperator() : Operator({.name = "fringe", .prior = 4, .makes_runs = true}) {}

  // If the leader has the pairs of one component of two fifths of what it leaves.
  [[nodiscard]] bool Suits(const Situation& situation) const override {
    const int64_t left = std::max<int64_t>(0, situation.linked_nodes - situation.subproblem.budget);
    return situation.subproblem.plain() && situation.leader.tally > Pairs(2 * left / 5);
  }

  void Run(Episode& episode) const override {
    episode.Keep(episode.parent(0));
    std::vector<FringeRecord>& records = episode.outcome().fringe_runs;
    do {
      FringeSettings settings = episode.tuner().ProposeFringe(episode.random());
      const FringeResult result =
          AnnealFringe(episode.subproblem(), episode.current().nodes, settings,
                       episode.Lasting(episode.plan().run_work),
                       episode.workspace().Get<Residual>(), episode.random(), episode.meter());
      const Removal annealed = episode.Repaired(result.removed);
      settings.worth = result.worth;
      records.push_back({settings, annealed.value < episode.current().value});
      episode.tuner().RecordFringe(records.back());
      episode.Keep(episode.Mixed(annealed, annealed.nodes));
    } while (episode.HasAnotherRun());
  }
};

}  // namespace

std::unique_ptr<Operator> MakeFringeOperator() { return std::make_unique<FringeOperator>(); }

}  // namespace k2ga
