#include "server/search/objectives/components/crossover/contraction.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {
namespace {

Bid BidForContraction(const Situation& /*situation*/) { return {.last = Bid::kAll}; }

void RunContraction(Episode& episode) {
  constexpr double kFixAll = 0.6;  // Or some agreed nodes are freed: all parents may be wrong.
  constexpr Range kRunShare{0.03, 0.4};  // Of the episode: many quick runs, or a few good ones.
  constexpr double kForReheats = 0.25;   // Of the episode, since reheats can move any node.
  episode.Keep(episode.parent(0));
  const Subproblem& subproblem = episode.subproblem();
  const std::vector<Member>& parents = episode.plan().parents;
  Random& random = episode.random();
  std::vector<int> votes(subproblem.graph.node_count(), 0);
  for (const Member& parent : parents) {
    for (const NodeId node : parent->removal.nodes) ++votes[node];
  }
  const double fixing = random.Chance(kFixAll) ? 1 : random.Unit();
  std::vector<NodeId> fixed;
  std::vector<NodeId> candidates;
  for (NodeId node = 0; node < subproblem.graph.node_count(); ++node) {
    if (votes[node] == 0) continue;
    const bool agreed = votes[node] == std::ssize(parents) && random.Chance(fixing);
    (agreed ? fixed : candidates).push_back(node);
  }
  if (candidates.empty()) return;
  Contraction contraction(subproblem, fixed, candidates, episode.meter());
  while (episode.HasLeft(kForReheats)) {
    const AnnealSettings settings = ProposeForContraction(episode.outcome().settings, random);
    const RunLength length = episode.Lasting(episode.Share(random.LogUniform(kRunShare)));
    const PartAnnealer::Result result =
        contraction.Anneal(episode.current().nodes, settings, length, random, episode.meter());
    episode.Keep(episode.Mixed(episode.BestOf(result), result.last));
  }
}

}  // namespace

// Anneals only the nodes that some parents remove, and at times some that all do.
extern const ComponentOperator kContractionOperator{
    {.name = "contraction", .prior = 2.5, .parents = Parents::kSeveral},
    RunContraction,
    BidForContraction};

}  // namespace k2ga
