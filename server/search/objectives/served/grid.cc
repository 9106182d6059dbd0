#include "server/search/objectives/served/grid.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace k2ga {
namespace {

Digraph IncidenceOf(const Wiring& wiring, NodeId nodes, Meter& meter) {
  std::vector<Edge> arcs;
  for (int32_t link = 0; link < wiring.size(); ++link)
    arcs.insert(arcs.end(), {{wiring.links[link].source, link}, {wiring.links[link].target, link}});
  return {std::max(nodes, wiring.size()), arcs, meter};
}

Amount UnitFor(std::span<const double> demands, std::span<const double> supplies) {
  constexpr int kDigits = 13;
  constexpr Amount kSupplyRoom = 1e4;  // With it, all supplies together stay below 1e17 units.
  const Amount demand = std::accumulate(demands.begin(), demands.end(), Amount{0});
  Amount supply = 0;
  for (const double each : supplies) supply += std::min<Amount>(each, demand);
  if (demand == 0) return 1;
  return std::pow(10.0L,
                  std::floor(std::log10(std::max(demand, supply / kSupplyRoom))) + 1 - kDigits);
}

}  // namespace

Grid::Grid(const Wiring& wiring, const FlowTerms& terms, std::span<const double> demands,
           Meter& meter)
    : wiring_(wiring),
      terms_(terms),
      incidence_(IncidenceOf(wiring, static_cast<NodeId>(demands.size()), meter)),
      unit_(UnitFor(demands, terms.supplies)) {
  network_.grain = 0;
  for (const double demand : demands) {
    meter.Spend(20);
    network_.demand += demands_.emplace_back(ToUnits(demand, MinCut::kInfinite));
  }
  for (NodeId node = 0; node < node_count(); ++node) {
    meter.Spend(20);
    supplies_.push_back(ToUnits(terms.supplies[node], network_.demand));
    network_.AddVertex(supplies_[node] - demands_[node]);
  }
  for (int32_t link = 0; link < wiring.size(); ++link) {
    meter.Spend(20);
    const Value capacity = ToUnits(terms.capacities[link], network_.demand);
    const auto [from, to] = wiring.Leading(link);
    network_.arcs.push_back({CutNetwork::kFirstFree + from, CutNetwork::kFirstFree + to, capacity,
                             wiring.two_way[link] != 0 ? capacity : 0, node_count() + link});
  }
  network_.grain = std::max<Value>(1, network_.grain);
}

Value Grid::ToUnits(double amount, Value most) {
  const Amount exact = std::min<Amount>(amount / unit_, most);
  const Value units = std::llround(exact);
  // A double is off from its decimal by less than this.
  rounded_ |= std::abs(exact - units) > 1e-15L * exact;
  network_.grain = std::gcd(network_.grain, units);
  return units;
}

CutNetwork Grid::Split(Meter& meter) const {
  meter.Spend(pass());
  CutNetwork split{.demand = network_.demand, .grain = network_.grain};
  for (NodeId node = 0; node < node_count(); ++node) {
    const int32_t inlet = split.AddVertex(supplies_[node]);
    split.arcs.push_back({inlet, split.AddVertex(-demands_[node]), network_.demand, 0, node});
  }
  const auto inlet_of = [](int32_t vertex) { return 2 * vertex - CutNetwork::kFirstFree; };
  for (const CutNetwork::Arc& arc : network_.arcs) {
    split.arcs.push_back({inlet_of(arc.from) + 1, inlet_of(arc.to), arc.forward});
    if (arc.backward > 0)
      split.arcs.push_back({inlet_of(arc.to) + 1, inlet_of(arc.from), arc.backward});
  }
  return split;
}

}  // namespace k2ga
