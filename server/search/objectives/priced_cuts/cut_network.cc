#include "server/search/objectives/priced_cuts/cut_network.h"

#include <algorithm>

namespace k2ga {
namespace {

// More than can flow from the one fixed vertex or to the other.
constexpr Value kBoundless = MinCut::kInfinite / 2;

}  // namespace

NetworkCut::NetworkCut(const CutNetwork& network, Meter& meter) : network_(&network) {
  flow_.Reset(network.size());
  flow_.AddSupply(CutNetwork::kSupplied, kBoundless);
  flow_.AddSupply(CutNetwork::kShort, -kBoundless);
  for (int32_t vertex = 0; vertex < network.size(); ++vertex)
    flow_.AddSupply(vertex, network.balances[vertex]);
  for (const CutNetwork::Arc& arc : network.arcs) {
    meter.Spend(3);
    flow_.AddArcs(arc.from, arc.to, arc.forward, arc.backward);
  }
  flow_.Solve(meter);
}

void NetworkCut::Narrow(int32_t arc, Value most) {
  const CutNetwork::Arc& whole = network_->arcs[arc];
  flow_.SetArcs(arc, std::min(whole.forward, most), std::min(whole.backward, most));
}

Value NetworkCut::Solve(Meter& meter) {
  flow_.Resume(meter);
  meter.Spend(20 + network_->size() / 2);
  Value unmet = -kBoundless;
  for (int32_t vertex = 0; vertex < network_->size(); ++vertex) unmet += flow_.Shortfall(vertex);
  return network_->demand - unmet;
}

Value NetworkCut::Crossing(int32_t arc) const {
  const CutNetwork::Arc& whole = network_->arcs[arc];
  if (IsShort(whole.from) == IsShort(whole.to)) return 0;
  return IsShort(whole.to) ? whole.forward : whole.backward;
}

}  // namespace k2ga
