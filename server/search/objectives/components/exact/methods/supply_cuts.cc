#include "server/search/objectives/components/exact/methods/supply_cuts.h"

#include <functional>

#include "server/graph/min_cut.h"
#include "server/search/objectives/components/construction/greedy_removal.h"

namespace k2ga {
namespace {

// Each node is an entry and an exit, with an arc between them that is cut if it is removed. Its
// exit has an arc to the sink, which is cut if it is supplied.
class SupplyNetwork {
 public:
  using Capacities = std::function<MinCut::Capacity(NodeId)>;

  // The super-source sends `flow`.
  SupplyNetwork(const Subproblem& subproblem, MinCut::Capacity flow, const Capacities& removing,
                const Capacities& supplying, Meter& meter) {
    const Graph& graph = subproblem.graph;
    const int32_t sink = 2 * graph.node_count();
    network_.Reset(sink + 1);
    network_.AddSupply(sink, -flow - 1);
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      meter.Spend(6 + 3 * Work{graph.Degree(node)});
      for (const NodeId neighbour : graph.Neighbours(node))
        network_.AddArcs(2 * node + 1, 2 * neighbour, MinCut::kInfinite, 0);
      if (graph.WeightOf(node) >= subproblem.measure.super_source()) {
        network_.AddSupply(2 * (super_source_ = node) + 1, flow);
        continue;
      }
      network_.AddArcs(2 * node, 2 * node + 1,
                       subproblem.costs.IsProtected(node) ? MinCut::kInfinite : removing(node), 0);
      if (const MinCut::Capacity capacity = supplying(node); capacity > 0)
        network_.AddArcs(2 * node + 1, sink, capacity, 0);
    }
    network_.Solve(meter);
  }

  // Whether any cut is smaller than the flow.
  [[nodiscard]] bool IsCut() const { return IsSupplied(super_source_); }
  [[nodiscard]] bool IsSupplied(NodeId node) const { return !network_.OnSinkSide(2 * node + 1); }
  [[nodiscard]] bool IsRemoved(NodeId node) const {
    return !network_.OnSinkSide(2 * node) && !IsSupplied(node);
  }

 private:
  MinCut network_;
  NodeId super_source_ = 0;
};

class PricedCuts final : public SerialMethod {
 public:
  explicit PricedCuts(const Subproblem& subproblem) : subproblem_(subproblem) {}

 private:
  struct Point {
    Cost cost;
    Value tally;

    bool operator==(const Point&) const = default;
  };

  // Newton's method: the next price is the slope between the nearest cuts on either side.
  Headway Advance(Challenge challenge, Work slice, Trial& trial, Workspace& workspace) override {
    const Subproblem& subproblem = subproblem_;
    if (cheap_.tally < 0) {
      cheap_ = {0, subproblem.RealWeight()};
      dear_ = {subproblem.costs.total() + 1, 0};
    }
    const long double price =
        static_cast<long double>(cheap_.tally - dear_.tally) / (dear_.cost - cheap_.cost);
    // A cut cannot pause, so each try may take four times as long as the last.
    allowance_ = std::max(allowance_, 4 * slice);
    trial.meter().Restrict(allowance_);
    std::vector<NodeId> nodes;
    long double least = 0;
    Removal cut;
    Removal repaired;
    try {
      least = CutAt(price, subproblem, nodes, trial.meter());
      cut = subproblem.Count(nodes, trial.meter());
      repaired =
          Repair(subproblem, nodes, subproblem.CutsIn(workspace), trial.random(), trial.meter());
    } catch (const Interrupted&) {
      allowance_ *= 4;
      return {};
    }
    challenge.Offer(repaired, trial);

    const Point point{subproblem.costs.Of(nodes), cut.tally};
    Point& side = cut.found() == subproblem.limit.has_value() ? dear_ : cheap_;
    const Point before = std::exchange(side, point);
    constexpr int kMostCuts = 40;  // In case rounding keeps the two sides from meeting.
    const bool done = before == point || cheap_.cost >= dear_.cost || cheap_.tally <= dear_.tally ||
                      ++cuts_ == kMostCuts;
    // Every removal has a tally of at least `least` less the price of its cost.
    least *= 1 - 1e-15L;
    if (!subproblem.limit) return {RoundedUp(least - price * subproblem.budget), done};
    return {price > 0 ? RoundedUp((least - *subproblem.limit) / price) : 0, done};
  }

  // Gives the tally plus the price of the cost, with each price rounded down.
  static long double CutAt(long double price, const Subproblem& subproblem,
                           std::vector<NodeId>& nodes, Meter& meter) {
    constexpr MinCut::Capacity kScale = 1 << 28;  // Capacities are whole numbers.
    const MinCut::Capacity flow = kScale * (subproblem.RealWeight() + 1);
    const auto removing = [&](NodeId node) {
      return static_cast<MinCut::Capacity>(
          std::min<long double>(flow, price * kScale * subproblem.costs.Of(node)));
    };
    const auto supplying = [&](NodeId node) {
      const Weight weight = subproblem.graph.WeightOf(node);
      return weight < subproblem.measure.super_source() ? kScale * weight : 0;
    };
    const SupplyNetwork network(subproblem, flow, removing, supplying, meter);
    MinCut::Capacity capacity = 0;
    for (NodeId node = 0; node < subproblem.graph.node_count(); ++node) {
      if (network.IsSupplied(node)) capacity += supplying(node);
      if (!network.IsRemoved(node)) continue;
      capacity += removing(node);
      nodes.push_back(node);
    }
    return static_cast<long double>(capacity) / kScale;
  }

  const Subproblem& subproblem_;
  Point cheap_{0, -1};
  Point dear_{};
  Work allowance_ = 0;
  int cuts_ = 0;
};

}  // namespace

SupplyCut CutAllSupply(const Subproblem& subproblem, Cost most, Meter& meter) {
  const Graph& graph = subproblem.graph;
  const Components certain = FindComponents(graph, subproblem.costs.Removable(), meter);
  Weight lightest = graph.total_weight();
  const auto supplying = [&](NodeId node) -> MinCut::Capacity {
    const int32_t component = certain.of_node[node];
    if (graph.WeightOf(node) == 0 ||
        (component != Components::kRemoved &&
         certain.sizes[component] >= subproblem.measure.super_source()))
      return 0;
    lightest = std::min(lightest, graph.WeightOf(node));
    return MinCut::kInfinite;
  };
  const SupplyNetwork network(
      subproblem, most + 1, [&](NodeId node) { return subproblem.costs.Of(node); }, supplying,
      meter);
  SupplyCut cut{.next_tally = certain.Tally(subproblem.measure) + lightest};
  if (!network.IsCut()) return cut;
  cut.nodes = AllNodes(graph);
  std::erase_if(*cut.nodes, [&](NodeId node) { return !network.IsRemoved(node); });
  return cut;
}

std::unique_ptr<Method> BoundByPricedCuts(const Subproblem& subproblem) {
  return std::make_unique<PricedCuts>(subproblem);
}

}  // namespace k2ga
