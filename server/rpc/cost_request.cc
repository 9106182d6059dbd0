#include "server/rpc/cost_request.h"

#include <absl/strings/str_format.h>

#include <cmath>
#include <limits>

#include "common/status_macros.h"
#include "server/problem/costs.h"
#include "server/rpc/objective_request.h"
#include "server/rpc/require.h"

namespace k2ga {
namespace {

absl::StatusOr<std::vector<double>> ReadNodeCosts(const v1::NodeCosts& given,
                                                  const v1::NodeList& protect,
                                                  const GraphRequest& graph, const Network& network,
                                                  Meter& meter) {
  if (given.ByteSizeLong() == 0 && protect.ByteSizeLong() == 0 && !network.sources)
    return std::vector<double>();
  K2GA_ASSIGN_OR_RETURN(std::vector<double> costs, ReadNodeAmounts(given.nodes(), given.costs(),
                                                                   "costs", graph, network, meter));
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> guarded,
                        graph.Resolve(protect, "protected_nodes", meter));
  for (const NodeId node : graph.Kept(guarded)) costs[node] = Costs::kProtected;
  return costs;
}

// The costs that are listed for one link.
struct Listings {
  long double sum = 0;
  double first = 1;
  int32_t count = 0;
  bool agree = true;
};

absl::StatusOr<std::vector<Listings>> ReadListings(const v1::EdgeCosts& costs,
                                                   const GraphRequest& graph, const Links& links,
                                                   Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(const auto listed,
                        graph.Resolve(costs.edges(), "remove_edges.costs.edges", links, meter));
  K2GA_RETURN_IF_ERROR(Require(costs.costs_size() == (listed.empty() ? 0 : listed.back().entry + 1),
                               "the length of remove_edges.costs.costs", costs.costs_size(),
                               "that of remove_edges.costs.edges"));
  std::vector<Listings> all(links.edges().size());
  for (const auto [i, link] : listed) {
    const double cost = costs.costs(i);
    if (!std::isfinite(cost) || cost < 0) {
      return Require(false, absl::StrCat("remove_edges.costs.costs[", i, "]"), cost,
                     "finite and not negative");
    }
    if (link == GraphRequest::kGone) continue;
    Listings& own = all[link];
    if (own.count++ == 0) own.first = cost;
    own.agree &= cost == own.first;
    own.sum += cost;
  }
  return all;
}

absl::StatusOr<std::vector<double>> ReadLinkCosts(const v1::EdgeRemoval& removal,
                                                  const GraphRequest& graph, const Network& network,
                                                  const Links& links, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(const auto listings, ReadListings(removal.costs(), graph, links, meter));
  const std::vector<int32_t> parallel = removal.keep_parallel()
                                            ? graph.Multiplicities(links, meter)
                                            : std::vector<int32_t>(listings.size(), 1);
  const NodeId n = network.graph.node_count();
  std::vector<double> costs(n, Costs::kProtected);
  for (size_t link = 0; link < listings.size(); ++link) {
    meter.Spend(2);
    const Listings& own = listings[link];
    if (!own.agree && own.count != parallel[link]) {
      const auto [source, target] = links.edges()[link];
      return absl::InvalidArgumentError(absl::StrFormat(
          "the edge %s has %d costs that differ, and counts as %d; give one cost, or one for each "
          "parallel edge%s",
          graph.Describe(Edge{network.GivenIndex(source), network.GivenIndex(target)}), own.count,
          parallel[link],
          network.wiring && (network.flow || removal.keep_parallel())
              ? " by its id or its position"
              : " and keep those (--keep-parallel)"));
    }
    const long double sum =
        own.agree ? static_cast<long double>(own.first) * parallel[link] : own.sum;
    costs.push_back(
        static_cast<double>(std::min<long double>(sum, std::numeric_limits<double>::max())));
  }
  K2GA_ASSIGN_OR_RETURN(
      const auto guarded,
      graph.Resolve(removal.protected_edges(), "remove_edges.protected_edges", links, meter));
  for (const auto [entry, link] : guarded) {
    if (link != GraphRequest::kGone) costs[n + link] = Costs::kProtected;
  }
  return costs;
}

}  // namespace

absl::StatusOr<std::vector<double>> ReadCosts(const v1::NodeCosts& of_nodes,
                                              const v1::NodeList& protect,
                                              const v1::EdgeRemoval& of_links,
                                              const GraphRequest& graph, const Instance& instance,
                                              Meter& meter) {
  const Network& network = instance.network;
  K2GA_ASSIGN_OR_RETURN(std::vector<double> costs,
                        network.links
                            ? ReadLinkCosts(of_links, graph, network, *network.links, meter)
                            : ReadNodeCosts(of_nodes, protect, graph, network, meter));
  if (!network.sources) return costs;
  costs.push_back(Costs::kProtected);  // The super-source.
  if (instance.outbreak) {
    for (const NodeId first_case : *network.sources) costs[first_case] = Costs::kProtected;
  }
  return costs;
}

}  // namespace k2ga
