#include "server/search/objectives/outbreak/usual_orders.h"

#include <algorithm>

#include "server/problem/by_degree.h"

namespace k2ga {
namespace {

// Of equals, those of higher degree come first.
std::vector<NodeId> OrderByScore(std::span<const double> scores, const Graph& searched,
                                 const Costs& costs, Meter& meter) {
  std::vector<NodeId> order = OrderByDegree(searched, costs, /*links=*/false, meter);
  std::ranges::stable_sort(order, [&](NodeId first, NodeId second) {
    meter.Spend(1);
    return scores[first] > scores[second];
  });
  return order;
}

std::vector<double> SumsOfChances(const Percolation& percolation, Meter& meter) {
  std::vector<double> sums(percolation.graph().node_count());
  for (int32_t link = 0; link < std::ssize(percolation.links()); ++link) {
    meter.Spend(2);
    const auto [source, target] = percolation.links()[link];
    for (const NodeId end : {source, target}) sums[end] += percolation.draw().chances().Of(link);
  }
  return sums;
}

}  // namespace

std::vector<UsualOrder> UsualOrders(const Percolation& percolation, const Graph& searched,
                                    const Costs& costs) {
  const Spread& spread = percolation.spread();
  std::vector<UsualOrder> orders{{"degree", [&](Meter& meter) {
                                    return OrderByDegree(searched, costs, spread.links, meter);
                                  }}};
  if (spread.links) return orders;
  orders.push_back({"adaptive degree",
                    [&](Meter& meter) { return OrderByAdaptiveDegree(searched, costs, meter); }});
  if (!percolation.draw().chances().own.empty()) {
    orders.push_back({"sum of chances", [&](Meter& meter) {
                        return OrderByScore(SumsOfChances(percolation, meter), searched, costs,
                                            meter);
                      }});
  }
  if (spread.weights.given()) {
    orders.push_back({"weight", [&](Meter& meter) {
                        return OrderByScore(spread.weights.amounts(), searched, costs, meter);
                      }});
  }
  return orders;
}

}  // namespace k2ga
