#include "server/search/objectives/components/exact/floors.h"

#include <numeric>

#include "server/graph/cut_tree.h"
#include "server/search/objectives/general/ceilings.h"

namespace k2ga {
namespace {

// Disjoint connected sets, cut from a spanning forest from the leaves up.
class Packing {
 public:
  Packing(const Graph& graph, const Costs& costs, Meter& meter) : total_(costs.total()) {
    CutTree cuts(graph);
    for (NodeId root = 0; root < graph.node_count(); ++root) {
      if (!cuts.IsOpen(root)) continue;
      const auto first = static_cast<int32_t>(forest_.size());
      for (const CutTree::Visit& visit : cuts.Walk(root, meter))
        forest_.push_back({visit.parent < 0 ? -1 : first + visit.parent, graph.WeightOf(visit.node),
                           costs.Of(visit.node)});
    }
  }

  // A bound on the cost of leaving no component above the cap; above the total if none can.
  [[nodiscard]] Cost CostOf(Value cap, Meter& meter) const {
    std::vector<Piece> pieces = forest_;
    Cost cost = 0;
    for (size_t i = pieces.size(); i-- > 0 && cost <= total_;) {
      meter.Spend(2);
      const auto [parent, weight, cheapest] = pieces[i];
      if (weight > cap) {
        cost += cheapest;
      } else if (parent >= 0) {
        pieces[parent].weight += weight;
        pieces[parent].cheapest = std::min(pieces[parent].cheapest, cheapest);
      }
    }
    return std::min(cost, total_ + 1);
  }

 private:
  struct Piece {
    int32_t parent;
    Weight weight;
    Cost cheapest;
  };

  const Cost total_;
  std::vector<Piece> forest_;
};

Value BoundByDegrees(const Subproblem& subproblem, Meter& meter) {
  const Graph& graph = subproblem.graph;
  const bool counting = subproblem.measure.counts_components();
  long double total = counting ? FindComponents(graph, {}, meter).Tally(subproblem.measure) : 0;
  std::vector<double> ceilings;
  std::vector<Cost> costs;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(4 + graph.Degree(node));
    double ceiling = std::max(0, graph.Degree(node) - 1);
    if (!counting) {
      Value beside = 0;
      for (const NodeId neighbour : graph.Neighbours(node)) beside += graph.WeightOf(neighbour);
      ceiling = static_cast<double>(beside * graph.WeightOf(node));
      total += ceiling / 2;
    }
    if (subproblem.costs.IsProtected(node)) continue;
    ceilings.push_back(ceiling);
    costs.push_back(subproblem.costs.Of(node));
  }
  return Ceilings(total, ceilings, costs, meter).Bound(subproblem);
}

}  // namespace

Value QuickBound(const Subproblem& subproblem, Meter& meter) {
  switch (subproblem.measure.kind()) {
    case Measure::Kind::kPairs:
    case Measure::Kind::kComponents:
      return BoundByDegrees(subproblem, meter);
    case Measure::Kind::kOverflow:
      if (subproblem.limit != 0) return 0;
      return Packing(subproblem.graph, subproblem.costs, meter)
          .CostOf(subproblem.measure.cap().value_or(0), meter);
    case Measure::Kind::kSupply:
      return 0;
  }
  Unreachable();
}

Value LargestComponentBound(const Graph& graph, const Costs& costs, Cost budget, Meter& meter) {
  const Packing packing(graph, costs, meter);
  Value known = 0;
  for (Value high = graph.total_weight(); known < high;) {
    const Value cap = std::midpoint(known, high);
    if (packing.CostOf(cap, meter) > budget) {
      known = cap + 1;
    } else {
      high = cap;
    }
  }
  return known;
}

}  // namespace k2ga
