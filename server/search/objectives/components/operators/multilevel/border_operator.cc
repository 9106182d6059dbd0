#include <algorithm>
#include <cmath>

#include "server/search/objectives/components/multilevel/border_annealer.h"
#include "server/search/objectives/components/multilevel/joins.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

// Anneals the finest level for long. Where links are removed this is the local search, since a node
// changes sides in one move.
class BorderOperator final : public ComponentOperator {
 public:
  BorderOperator()
      : ComponentOperator({.name = "border", .prior = 1, .family = Family::kMultilevel}) {}

  [[nodiscard]] Bid BidFor(const Situation& situation) const override {
    return {situation.subproblem.links};
  }

  void Run(Episode& episode) const override {
    episode.Keep(episode.parent(0));
    const Subproblem& subproblem = episode.subproblem();
    const FoldedGraph& folded = *episode.plan().folded;
    const Hypergraph& graph = folded.hypergraph();
    Random& random = episode.random();
    Meter& meter = episode.meter();
    CutSearch search(episode);
    Split start = search.SplitOf(*episode.plan().parents[0]);
    CutGoal goal = search.goal();
    const bool counting = subproblem.measure.counts_components();
    if (counting) {
      // With links, each vertex has mass, and so each part is a component.
      goal = {{goal.budget, subproblem.limit}, subproblem.measure, goal.node_cost};
      start.price = episode.plan().price_guess * random.LogUniform(0.4, 1.2);
    }
    Partition partition(graph, goal.measure, start.parts, meter);
    // Nodes without a link have no vertex.
    if (goal.limit && counting) *goal.limit += partition.standing().tally - episode.parent(0).tally;

    constexpr int kRounds = 8;
    constexpr double kWorkPerMove = 40;
    const double moves_per_net = static_cast<double>(episode.Share(0.6 / kRounds)) / kWorkPerMove /
                                 static_cast<double>(8 + partition.cut_nets().size());
    const double heat = random.LogUniform(0.2, 0.7);
    const double cooling = std::pow(0.1 / heat, 1.0 / kRounds);
    Energy energy(goal, start.price, std::max(goal.budget, partition.standing().cut),
                  random.LogUniform(2, 10));
    for (int round = 0; round < kRounds && episode.HasLeft(0.1); ++round) {
      const double temperature = heat * std::pow(cooling, round);
      AnnealBorders(partition, energy,
                    {temperature, temperature * cooling, std::min(moves_per_net, 1000.0)}, random,
                    meter);
      const auto pays = [&](const Join& join, Standing now) {
        return energy(now + join.change) < energy(now);
      };
      MakeJoins(partition, ListJoins(partition, meter), pays, meter);
    }
    const Split annealed{partition.parts(), partition.standing(), start.price};
    if (counting) {
      const Split settled =
          Settle(graph, goal, annealed, {.heat = 0.15, .width = 0}, random, meter);
      const std::vector<NodeId> nodes = folded.CutNodes(settled.parts, meter);
      return episode.Keep(episode.Mixed(episode.Repaired(nodes), nodes));
    }
    search.Collect(episode.parent(0).nodes);
    search.Keep(annealed);
    search.Keep(search.Recombine(start, episode.Share(0.2)));
    search.OfferToLeader();
  }
};

}  // namespace

std::unique_ptr<ComponentOperator> MakeBorderOperator() {
  return std::make_unique<BorderOperator>();
}

}  // namespace k2ga
