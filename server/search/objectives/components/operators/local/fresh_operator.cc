#include "server/search/objectives/components/crossover/contraction.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

// The contraction to the nodes that are not folded, or null to anneal the whole graph.
std::unique_ptr<Contraction> ChooseFolded(Episode& episode) {
  constexpr int64_t kMostTenths = 7;  // Of the nodes may be left, or too little is saved.
  constexpr size_t kLeastChoice = 3;  // Nodes left for each that the leader removes.
  constexpr double kFolding = 0.75;   // Not always: among tiny parts a folded node may have to go.
  const Subproblem& subproblem = episode.subproblem();
  const FoldedGraph* const folded = episode.plan().folded;
  if (folded == nullptr || subproblem.measure.counts_components()) return nullptr;
  const std::vector<NodeId> nodes = folded->UnfoldedNodes();
  const bool few = 10 * std::ssize(nodes) < kMostTenths * subproblem.graph.node_count();
  const bool enough = nodes.size() > kLeastChoice * episode.plan().leader->removal.nodes.size();
  if (!few || !enough || !episode.random().Chance(kFolding)) return nullptr;
  return std::make_unique<Contraction>(subproblem, std::span<const NodeId>(), nodes,
                                       episode.meter());
}

Bid BidForFresh(const Situation& situation) {
  const Subproblem& subproblem = situation.subproblem;
  return {(!situation.folded && !situation.holds) ||
          !subproblem.HasLongCutsOfLinks(situation.shape, subproblem.UsualCount(situation.leader))};
}

void RunFresh(Episode& episode) {
  const std::vector<NodeId> everything = episode.subproblem().costs.Removable();
  const std::unique_ptr<Contraction> folded = ChooseFolded(episode);
  EpisodeOutcome& outcome = episode.outcome();
  do {
    AnnealSettings settings =
        episode.tuner().ProposeFresh(episode.plan().price_guess, episode.random());
    const RunLength length = episode.Lasting(episode.plan().run_work);
    const PartAnnealer::Result result =
        folded ? folded->Anneal(everything, settings, length, episode.random(), episode.meter())
               : episode.Tool<PartAnnealer>().Run(everything, settings, length, episode.random(),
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

}  // namespace

// Anneals from every node removed.
extern const ComponentOperator kFreshOperator{
    {.name = "fresh", .prior = 1, .parents = Parents::kNone, .succeeds_parent = false},
    RunFresh,
    BidForFresh,
    /*makes_runs=*/true};

}  // namespace k2ga
