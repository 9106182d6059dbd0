#include <algorithm>
#include <cmath>

#include "server/search/objectives/components/multilevel/border_annealer.h"
#include "server/search/objectives/components/multilevel/joins.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "server/search/objectives/components/operators/multilevel/cut_search.h"

namespace k2ga {
namespace {

Bid BidForBorder(const Situation& situation) { return {situation.subproblem.links}; }

void RunBorder(Episode& episode) {
  constexpr int kRounds = 8;            // Of annealing, with joins in between.
  constexpr double kAnnealShare = 0.6;  // Of the episode; the rest is for the overlay and repair.
  constexpr double kReserve = 0.1;      // No round starts with less of the episode left.
  constexpr double kWorkPerMove = 40;   // An estimate, to turn the share into moves.
  constexpr size_t kExtraNets = 8;      // As many as AnnealBorders adds to the cut.
  constexpr double kMostMovesPerNet = 1000;  // A small cut is soon exhausted.
  constexpr Range kHeat{0.2, 0.7};           // From polishing the borders to moving them far.
  constexpr double kLastHeat = 0.1;          // Nearly frozen; a cool Settle follows.
  constexpr Range kStiffness{2, 10};         // How far the cut may stray from the goal.
  constexpr Range kPriceFactor{0.4, 1.2};    // Wide: for components the price is only a guess.
  episode.Keep(episode.parent(0));
  const Subproblem& subproblem = episode.subproblem();
  const FoldedGraph& folded = *episode.plan().folded;
  const Hypergraph& graph = folded.hypergraph();
  Random& random = episode.random();
  Meter& meter = episode.meter();
  CutSearch search(episode);
  Split start = search.StartFrom(*episode.plan().parents[0]);
  CutGoal goal = search.goal();
  const bool counting = subproblem.measure.counts_components();
  if (counting) {
    // With links, each vertex has mass, and so each part is a component.
    goal = {{goal.budget, subproblem.limit}, subproblem.measure, goal.node_cost};
    start.price = episode.plan().price_guess * random.LogUniform(kPriceFactor);
  }
  Partition partition(graph, goal.measure, start.parts, meter);
  // Nodes without a link have no vertex.
  if (goal.limit && counting) *goal.limit += partition.standing().tally - episode.parent(0).tally;

  const double moves_per_net = static_cast<double>(episode.Share(kAnnealShare / kRounds)) /
                               kWorkPerMove /
                               static_cast<double>(kExtraNets + partition.cut_nets().size());
  const double heat = random.LogUniform(kHeat);
  const double cooling = std::pow(kLastHeat / heat, 1.0 / kRounds);
  Energy energy(goal, start.price, std::max(goal.budget, partition.standing().cut),
                random.LogUniform(kStiffness));
  for (int round = 0; round < kRounds && episode.HasLeft(kReserve); ++round) {
    const double temperature = heat * std::pow(cooling, round);
    AnnealBorders(partition, energy,
                  {temperature, temperature * cooling, std::min(moves_per_net, kMostMovesPerNet)},
                  random, meter);
    JoinWherePaying(partition, energy, meter);
  }
  const Split annealed{partition.parts(), partition.standing(), start.price};
  if (counting) {
    const Split settled = Settle(graph, goal, annealed, {.heat = 0.15, .width = 0}, random, meter);
    const std::vector<NodeId> nodes = folded.CutNodes(settled.parts, meter);
    return episode.Keep(episode.Mixed(episode.Repaired(nodes), nodes));
  }
  search.Keep(annealed);
  search.Conclude(search.Recombine(start));
}

}  // namespace

// Anneals the finest level for long. Where links are removed this is the local search, since a node
// changes sides in one move.
extern const ComponentOperator kBorderOperator{
    {.name = "border", .prior = 1, .family = Family::kMultilevel}, RunBorder, BidForBorder};

}  // namespace k2ga
