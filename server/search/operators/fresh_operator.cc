#include "server/search/operators/operator.h"

namespace k2ga {
namespace {

// Anneals from every node removed.
class FreshOperator final : public Operator {
 public:
  FreshOperator()
      : Operator({.name = "fresh",
                  .prior = 0.3,
                  .parents = Parents::kNone,
                  .succeeds_parent = false,
                  .makes_runs = true}) {}

  void Run(Episode& episode) const override {
    const std::vector<NodeId> everything = episode.subproblem().RemovableNodes();
    EpisodeOutcome& outcome = episode.outcome();
    do {
      AnnealSettings settings =
          episode.tuner().ProposeFresh(episode.plan().price_guess, episode.random());
      const PartAnnealer::Result result = episode.workspace().Get<PartAnnealer>().Run(
          everything, settings, episode.Lasting(episode.plan().run_work), episode.random(),
          episode.meter());
      Removal removal = episode.BestOf(result);
      if (!removal.found()) continue;
      outcome.fresh_runs.push_back({settings, removal.value, result.price});
      episode.tuner().RecordFresh(outcome.fresh_runs.back());
      if (removal.value < episode.current().value) {
        settings.price = PriceAfter(settings, result);
        outcome.settings = settings;
      }
      episode.Keep(std::move(removal));
    } while (episode.HasAnotherRun());
  }
};

}  // namespace

std::unique_ptr<Operator> MakeFreshOperator() { return std::make_unique<FreshOperator>(); }

}  // namespace k2ga
