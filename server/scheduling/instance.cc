#include "server/scheduling/instance.h"

#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/near_pairs/near_pairs_objective.h"

namespace k2ga {
namespace {

std::shared_ptr<Objective> MakeObjective(const Instance& instance) {
  const Network& network = instance.network;
  if (instance.distance)
    return std::make_shared<NearPairsObjective>(network.graph, *instance.distance);
  auto exact =
      std::make_shared<ComponentObjective>(network.searched(), instance.statistic, network.weights,
                                           network.graph.node_count(), network.links.has_value());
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
      sampling(question.sampling),
      percolation(question.chances ? PercolationWith(*std::move(question.chances), meter)
                                   : nullptr),
      objective(MakeObjective(*this)) {}

std::shared_ptr<const Percolation> Instance::PercolationWith(Chances chances, Meter& meter) const {
  Spread spread{outbreak ? Spread::Kind::kFromAnyone : Spread::Kind::kPairs, network.weights,
                network.sources.value_or(std::vector<NodeId>()), network.given_count,
                network.links.has_value()};
  if (network.sources) spread.kind = Spread::Kind::kFromSources;
  return std::make_shared<Percolation>(network.graph, std::move(chances), std::move(spread), meter);
}

}  // namespace k2ga
