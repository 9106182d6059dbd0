#include "server/search/objectives/components/holding/remainder.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

enum class Presence : uint8_t { kKept, kLoose, kGone };

// Folds leaves into their neighbours for as long as they are light, and gives all nodes' weights.
// A leaf that is cheaper to remove than its neighbour stays.
std::vector<Weight> FoldTrees(const Subproblem& whole, std::span<const NodeId> held, double light,
                              std::vector<Presence>& presences, Meter& meter) {
  const Graph& graph = whole.graph;
  std::vector<Weight> weights(graph.node_count());
  std::vector<int32_t> degrees(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    weights[node] = graph.WeightOf(node);
    degrees[node] = graph.Degree(node);
  }
  for (const NodeId node : held) {
    meter.Spend(1 + graph.Degree(node));
    for (const NodeId neighbour : graph.Neighbours(node)) --degrees[neighbour];
  }
  const auto is_there = [&](NodeId node) { return presences[node] != Presence::kGone; };
  for (NodeId start = 0; start < graph.node_count(); ++start) {
    meter.Spend(4);
    // A later node has its own turn.
    for (NodeId leaf = start; leaf <= start && degrees[leaf] <= 1 &&
                              presences[leaf] == Presence::kKept && weights[leaf] <= light;) {
      if (degrees[leaf] == 0) {
        presences[leaf] = Presence::kGone;
        break;
      }
      const NodeId stem = *std::ranges::find_if(graph.Neighbours(leaf), is_there);
      if (whole.costs.Of(leaf) < whole.costs.Of(stem)) break;
      presences[leaf] = Presence::kGone;
      weights[stem] += weights[leaf];
      --degrees[stem];
      leaf = stem;
    }
  }
  return weights;
}

}  // namespace

Remainder::Remainder(const Subproblem& whole, Holding holding, double price, Meter& meter)
    : holding_(std::move(holding)) {
  // The pairs within a light tree are worth a twentieth of a node at most.
  const double light = std::sqrt(price / 10);
  std::vector<Presence> presences(whole.graph.node_count(), Presence::kKept);
  for (const NodeId node : holding_.held) presences[node] = Presence::kGone;
  for (const NodeId node : holding_.loose) presences[node] = Presence::kLoose;
  const std::vector<Weight> folded = FoldTrees(whole, holding_.held, light, presences, meter);
  std::vector<Weight> weights;
  holding_.loose.clear();
  for (NodeId node = 0; node < whole.graph.node_count(); ++node) {
    if (presences[node] == Presence::kGone) continue;
    if (presences[node] == Presence::kLoose)
      holding_.loose.push_back(static_cast<NodeId>(weights.size()));
    original_.push_back(node);
    weights.push_back(folded[node]);
  }
  graph_ = whole.graph.Among(original_, meter).Weighted(std::move(weights));
  costs_ = whole.costs.Among(original_);
  subproblem_.emplace(
      Subproblem{{whole.budget - whole.costs.Of(holding_.held)}, *graph_, *costs_, Measure()});
}

std::vector<NodeId> Remainder::ToWhole(std::span<const NodeId> nodes) const {
  std::vector<NodeId> whole = holding_.held;
  for (const NodeId node : nodes) whole.push_back(original_[node]);
  return whole;
}

}  // namespace k2ga
