#include "server/scheduling/instance.h"

#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/near_pairs/near_pairs_objective.h"

namespace k2ga {
namespace {

std::shared_ptr<Objective> MakeObjective(const Network& network, Statistic statistic,
                                         std::optional<int32_t> distance) {
  if (distance) return std::make_shared<NearPairsObjective>(network.graph, *distance);
  return std::make_shared<ComponentObjective>(network.searched(), statistic, network.weights,
                                              network.graph.node_count(),
                                              network.links.has_value());
}

}  // namespace

Instance::Instance(Network network, Statistic statistic, std::optional<int32_t> distance)
    : network(std::move(network)),
      statistic(statistic),
      distance(distance),
      objective(MakeObjective(this->network, statistic, distance)) {}

}  // namespace k2ga
