#include "server/scheduling/instance.h"

#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/directed/intact_objective.h"
#include "server/search/objectives/directed/reach_objective.h"
#include "server/search/objectives/directed/strong/strong_objective.h"
#include "server/search/objectives/near_pairs/near_pairs_objective.h"

namespace k2ga {
namespace {

// With every link live.
std::shared_ptr<Objective> MakeExactObjective(const Instance& instance, Meter& meter) {
  const Network& network = instance.network;
  const Graph& graph = network.searched();
  const NodeId n = network.graph.node_count();
  const bool links = network.links.has_value();
  if (network.flow) {
    return std::make_shared<ServedObjective>(
        graph, links,
        std::make_shared<const Grid>(*network.wiring, *network.flow, network.weights.amounts(),
                                     meter),
        network.flow->model);
  }
  if (instance.distance)
    return std::make_shared<NearPairsObjective>(network.graph, *instance.distance);
  if (!network.arrows)
    return std::make_shared<ComponentObjective>(graph, instance.statistic, network.weights, n,
                                                links);
  if (instance.intact)
    return std::make_shared<IntactObjective>(graph, network.arrows, network.weights, n, links);
  if (network.sources && instance.statistic == Statistic::kSupplied) {
    return std::make_shared<ReachObjective>(graph, network.arrows, network.weights, n, links,
                                            *network.sources);
  }
  return std::make_shared<StrongObjective>(graph, CoreOf(*network.arrows, graph, {}, meter),
                                           instance.statistic, network.weights, n, links);
}

std::shared_ptr<Objective> MakeObjective(const Instance& instance, Meter& meter) {
  std::shared_ptr<Objective> exact = MakeExactObjective(instance, meter);
  const Percolation* const percolation = instance.percolation.get();
  // With every link live, only an outbreak from anyone is a figure of its own.
  if (percolation == nullptr ||
      (percolation->draw().all_live() && percolation->spread().kind != Spread::Kind::kFromAnyone))
    return exact;
  return std::make_shared<OutbreakObjective>(instance.percolation, exact, instance.sampling);
}

}  // namespace

Instance::Instance(Network network, Question question, Meter& meter)
    : network(std::move(network)),
      statistic(question.statistic),
      distance(question.distance),
      outbreak(question.outbreak),
      intact(question.intact),
      sampling(question.sampling),
      percolation(question.chances ? PercolationWith(*std::move(question.chances), meter)
                                   : nullptr),
      objective(MakeObjective(*this, meter)) {}

Connectivity Instance::Describe(std::span<const NodeId> removed, Components left,
                                Meter& meter) const {
  Connectivity summary = Summarise(network, std::move(left), meter);
  if (intact) {
    summary.intact = WeighFlagged(network.weights, network.graph.node_count(),
                                  Intact(*network.arrows, removed, meter), meter)
                         .amount;
  }
  return summary;
}

std::shared_ptr<const Percolation> Instance::PercolationWith(Chances chances, Meter& meter) const {
  Spread spread{outbreak ? Spread::Kind::kFromAnyone : Spread::Kind::kPairs, network.weights,
                network.sources.value_or(std::vector<NodeId>()), network.given_count,
                network.links.has_value()};
  if (network.sources) spread.kind = Spread::Kind::kFromSources;
  return std::make_shared<Percolation>(network.graph, std::move(chances), std::move(spread), meter);
}

}  // namespace k2ga
