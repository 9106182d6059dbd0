#include "server/search/objectives/components/construction/greedy_removal.h"

#include <algorithm>

#include "server/graph/components.h"
#include "server/search/objectives/components/construction/reinsertion.h"

namespace k2ga {
namespace {

struct Candidate {
  double merit;
  int32_t degree;
  NodeId node;

  // Better ones first, in a total order.
  bool operator<(const Candidate& other) const {
    return std::tuple(other.merit, other.degree, node) < std::tuple(merit, degree, other.node);
  }
};

// Drops all but the best `count` of the candidates from position `first` on.
void KeepBest(std::vector<Candidate>& candidates, int64_t first, int64_t count) {
  if (first + count >= std::ssize(candidates)) return;
  const auto begin = candidates.begin() + first;
  std::nth_element(begin, begin + count, candidates.end());
  candidates.resize(first + count);
}

// About `batch` nodes, best first, as far as they cost at most `spare` together.
std::vector<NodeId> ChooseBatch(const Subproblem& subproblem, const Components& left, int64_t batch,
                                Cost spare, CutTree& cuts, Meter& meter) {
  double pairs = 0;
  for (const Weight size : left.sizes) {
    if (subproblem.measure.CanImprove(size)) pairs += static_cast<double>(Pairs(size));
  }
  std::vector<Candidate> candidates;
  for (NodeId root = 0; root < subproblem.graph.node_count(); ++root) {
    if (!cuts.IsOpen(root)) continue;
    const int64_t size = left.sizes[left.of_node[root]];
    if (!subproblem.measure.CanImprove(size)) continue;
    const int64_t first = std::ssize(candidates);
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter);
    for (const CutTree::Visit& visit : walk) {
      const Cost cost = subproblem.costs.Of(visit.node);
      if (cost > spare) continue;
      meter.Spend(2);
      const Value gain =
          visit.Gain(size, subproblem.measure, subproblem.graph.WeightOf(visit.node));
      if (gain == 0 && subproblem.graph.weighted() && !subproblem.limit) continue;
      // The offsets rank cheap nodes first where none gains, and keep a free node's merit finite.
      const double merit = (static_cast<double>(gain) + 1e-3) / (static_cast<double>(cost) + 1e-6);
      candidates.push_back({merit, subproblem.graph.Degree(visit.node), visit.node});
    }
    // Gains within a component overlap, so it gives only its share of the batch.
    const double share = static_cast<double>(Pairs(size)) / std::max(pairs, 1.0);
    const auto quota = static_cast<int64_t>(share * static_cast<double>(batch));
    KeepBest(candidates, first,
             std::clamp<int64_t>(quota, 1, std::max<int64_t>(1, std::ssize(walk) - 1)));
  }
  KeepBest(candidates, 0, batch);
  std::sort(candidates.begin(), candidates.end());
  std::vector<NodeId> nodes;
  for (const Candidate& candidate : candidates) nodes.push_back(candidate.node);
  subproblem.costs.KeepAffordable(nodes, spare);
  return nodes;
}

}  // namespace

Removal RemoveGreedily(const Subproblem& subproblem, std::vector<NodeId> removed, CutTree& cuts,
                       Meter& meter) {
  const Costs& costs = subproblem.costs;
  Cost spare = subproblem.MostCost(costs.total()) - costs.Of(removed);
  // Under a budget each pass spends half of what is left. Where the end is unknown, batches grow.
  constexpr double kGrowth = 1.5;  // Faster takes fewer passes, but overshoots further.
  constexpr double kLag = 1000;    // Under a budget, batches grow only once passes drag on.
  for (double growing = 1;; growing = std::min(kGrowth * growing, 1e9)) {
    const Components left = FindComponents(subproblem.graph, removed, meter);
    const Value tally = left.Tally(subproblem.measure);
    const bool done = subproblem.limit ? tally <= *subproblem.limit : spare == 0 && costs.uniform();
    std::vector<NodeId> chosen;
    if (!done) {
      const double half = static_cast<double>(spare) / costs.mean() / 2;
      const double batch = subproblem.limit ? growing : std::max({1.0, half, growing / kLag});
      cuts.Reset(removed);
      chosen = ChooseBatch(subproblem, left, static_cast<int64_t>(batch), spare, cuts, meter);
    }
    if (chosen.empty()) return subproblem.MakeRemoval(std::move(removed), tally);
    spare -= costs.Of(chosen);
    removed.insert(removed.end(), chosen.begin(), chosen.end());
  }
}

std::vector<NodeId> RemoveOneBatch(const Subproblem& subproblem, std::vector<NodeId> removed,
                                   NodeId count, CutTree& cuts, Meter& meter) {
  const Components left = FindComponents(subproblem.graph, removed, meter);
  const Cost spare = subproblem.budget - subproblem.costs.Of(removed);
  cuts.Reset(removed);
  const std::vector<NodeId> chosen = ChooseBatch(subproblem, left, count, spare, cuts, meter);
  removed.insert(removed.end(), chosen.begin(), chosen.end());
  return removed;
}

std::vector<NodeId> SpendInOneBatch(const Subproblem& subproblem, std::vector<NodeId> removed,
                                    CutTree& cuts, Meter& meter) {
  const Costs& costs = subproblem.costs;
  const double spare = static_cast<double>(subproblem.budget - costs.Of(removed)) / costs.mean();
  const auto count = static_cast<NodeId>(std::min<double>(spare, subproblem.graph.node_count()));
  return count > 0 ? RemoveOneBatch(subproblem, std::move(removed), count, cuts, meter) : removed;
}

Removal Repair(const Subproblem& subproblem, std::vector<NodeId> removed, CutTree& cuts,
               Random& random, Meter& meter) {
  std::erase_if(removed, [&](NodeId node) { return subproblem.costs.IsProtected(node); });
  if (subproblem.limit) {
    const Removal enough = RemoveGreedily(subproblem, std::move(removed), cuts, meter);
    return RestoreGreedily(subproblem, enough.nodes, random, meter);
  }
  if (!subproblem.plain() || std::ssize(removed) > subproblem.budget) {
    Removal within = RestoreGreedily(subproblem, removed, random, meter);
    if (subproblem.plain()) return within;
    removed = std::move(within.nodes);
  }
  return RemoveGreedily(subproblem, std::move(removed), cuts, meter);
}

}  // namespace k2ga
