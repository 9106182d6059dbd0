#include "server/search/objectives/components/holding/cluster_cut.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace k2ga {

float ShareByDegree(double degree) {
  // Not all of a removed node's edges need cutting, so the share falls more slowly than 1 / degree.
  constexpr double kFewEdges = 2.5;
  const float root = std::sqrt(static_cast<float>(kFewEdges / std::max(kFewEdges, degree)));
  return root * std::sqrt(root);
}

ClusterCut::ClusterCut(const Subproblem& subproblem, std::vector<float> shares, double price_guess,
                       Meter& meter)
    : subproblem_(subproblem), strengths_(std::move(shares)) {
  // Finite for protected nodes and above zero for free ones, in a range that floats can sum.
  constexpr Range kStrength{1e-5, 1e4};
  const Graph& graph = subproblem.graph;
  strengths_.resize(graph.node_count(), 1);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const double cost = static_cast<double>(subproblem.costs.Of(node)) / subproblem.costs.mean();
    strengths_[node] =
        static_cast<float>(std::clamp(strengths_[node] * cost, kStrength.low, kStrength.high));
  }
  // The first clusters hold a few nodes, unless the parts that are wanted are hardly larger.
  constexpr double kFirstPrice = 25;
  constexpr double kFirstOfGuess = 0.1;
  const double weight = graph.usual_weight();
  hierarchy_.emplace(subproblem.links ? TiesOfLinks(meter) : TiesOfNodes(meter),
                     std::min(kFirstPrice * weight * weight, kFirstOfGuess * price_guess), meter);
}

ClusterCut::Result ClusterCut::Cut(Range wanted, std::optional<double> price, Random& random,
                                   Meter& meter) {
  constexpr int kTries = 4;
  // Refining weakens the cut ties, but a border has more nodes than those sum to.
  constexpr double kStrengthPerNode = 0.8;
  // One merge of two large clusters can pass the aim by far, which says little of the right one.
  constexpr Range kCorrection{0.4, 1.4};
  // A miss on the wrong side counts so many times: annealing can shed nodes, and a repair add
  // links.
  constexpr double kWrongSide = 4;
  const double middle = (wanted.low + wanted.high) / 2;
  double strength = subproblem_.links ? middle : kStrengthPerNode * middle;
  Result best;
  double least_miss = HUGE_VAL;
  for (int tries = 0; tries < kTries && least_miss > 0; ++tries) {
    if (tries == 0 && price) {
      hierarchy_->AimAtPrice(*price, random, meter);
      strength = std::max(hierarchy_->strength(), strength / 2);
    } else {
      hierarchy_->AimAtStrength(strength, random, meter);
    }
    const Refined refined = hierarchy_->Refine(random, meter);
    std::vector<NodeId> nodes =
        subproblem_.links ? CutLinks(refined, meter) : CutNodes(refined, meter);
    const double found =
        static_cast<double>(subproblem_.costs.Of(nodes)) / subproblem_.costs.mean();
    const double miss = std::max({0.0, (wanted.low - found) * (subproblem_.links ? 1 : kWrongSide),
                                  (found - wanted.high) * (subproblem_.links ? kWrongSide : 1)});
    if (miss < least_miss) best = {std::move(nodes), hierarchy_->price()};
    least_miss = std::min(least_miss, miss);
    strength *= std::clamp(middle / std::max(found, 1.0), kCorrection.low, kCorrection.high);
  }
  return best;
}

TieGraph ClusterCut::TiesOfNodes(Meter& meter) const {
  const Graph& graph = subproblem_.graph;
  TieGraph ties;
  ties.ties.reserve(2 * graph.edge_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(4 + 2 * Work{graph.Degree(node)});
    ties.masses.push_back(graph.WeightOf(node));
    for (const NodeId other : graph.Neighbours(node))
      ties.ties.push_back({other, std::min(strengths_[node], strengths_[other])});
    ties.EndVertex();
  }
  return ties;
}

// A link that may be removed is a tie, and every other node a vertex.
TieGraph ClusterCut::TiesOfLinks(Meter& meter) {
  const Graph& graph = subproblem_.graph;
  TieGraph ties;
  vertex_of_.assign(graph.node_count(), kNoNode);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (!subproblem_.costs.IsProtected(node)) continue;
    vertex_of_[node] = ties.size();
    ties.masses.push_back(graph.WeightOf(node));
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (vertex_of_[node] == kNoNode) continue;
    meter.Spend(4 + 6 * Work{graph.Degree(node)});
    for (const NodeId link : graph.Neighbours(node)) {
      const std::span<const NodeId> ends = graph.Neighbours(link);
      const NodeId other = vertex_of_[link] == kNoNode ? ends[0] ^ ends[1] ^ node : link;
      ties.ties.push_back({vertex_of_[other], strengths_[link]});
    }
    ties.EndVertex();
  }
  return ties;
}

// Each cut edge loses the end that costs less for each of its cut edges, or else the weaker one.
std::vector<NodeId> ClusterCut::CutNodes(const Refined& refined, Meter& meter) const {
  const Graph& graph = subproblem_.graph;
  const auto is_cut = [&](NodeId node, NodeId other) {
    return refined.clusters[other] != refined.clusters[node];
  };
  std::vector<NodeId> nodes;
  std::vector<float> rates(graph.node_count(), HUGE_VALF);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (refined.on_border[node] == 0 || subproblem_.costs.IsProtected(node)) continue;
    meter.Spend(4 + 2 * Work{graph.Degree(node)});
    const auto edges = std::ranges::count_if(graph.Neighbours(node), std::bind_front(is_cut, node));
    if (edges == 0) continue;
    rates[node] = static_cast<float>(subproblem_.costs.Of(node)) / static_cast<float>(edges);
    nodes.push_back(node);
  }
  const auto rank = [&](NodeId node) { return std::tuple(rates[node], strengths_[node], node); };
  std::erase_if(nodes, [&](NodeId node) {
    return std::ranges::none_of(graph.Neighbours(node), [&](NodeId other) {
      return is_cut(node, other) && rank(node) < rank(other);
    });
  });
  return nodes;
}

std::vector<NodeId> ClusterCut::CutLinks(const Refined& refined, Meter& meter) const {
  const Graph& graph = subproblem_.graph;
  std::vector<NodeId> links;
  for (NodeId link = 0; link < graph.node_count(); ++link) {
    meter.Spend(4);
    if (vertex_of_[link] != kNoNode) continue;
    const std::span<const NodeId> ends = graph.Neighbours(link);
    if (refined.clusters[vertex_of_[ends[0]]] != refined.clusters[vertex_of_[ends[1]]])
      links.push_back(link);
  }
  return links;
}

}  // namespace k2ga
