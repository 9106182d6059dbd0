#include "server/search/objectives/components/crossover/region_crossover.h"

#include <algorithm>
#include <utility>

#include "server/graph/components.h"
#include "server/search/objectives/components/crossover/knapsack.h"

namespace k2ga {
namespace {

constexpr int32_t kRemoved = Components::kRemoved;
constexpr int32_t kUnmatched = -1;

// What changes if a region takes the second parent's nodes.
struct Change {
  Value tally = 0;
  Cost cost = 0;
};

std::vector<NodeId> NodeCounts(const Graph& graph, const Components& components) {
  return graph.weighted() ? components.Populations(graph.node_count()) : components.sizes;
}

class RegionCrossover {
 public:
  RegionCrossover(const Subproblem& subproblem, const Removal& first, const Components& first_parts,
                  const Components& second_parts, Meter& meter)
      : subproblem_(subproblem),
        parent_(first),
        first_(first_parts),
        second_(second_parts),
        meter_(meter) {}

  // Sets aside the cores of the components with at least `min_size` nodes.
  Removal Run(NodeId min_size) {
    Match(min_size);
    FindRegions();
    const std::vector<bool> switched = Choose();
    std::vector<NodeId> nodes;
    for (NodeId node = 0; node < subproblem_.graph.node_count(); ++node) {
      const bool from_second = region_[node] >= 0 && switched[region_[node]];
      if ((from_second ? second_ : first_).of_node[node] == kRemoved) nodes.push_back(node);
    }
    return subproblem_.Count(std::move(nodes), meter_);
  }

 private:
  // Pairs off components that share more than half of the nodes of each.
  void Match(NodeId min_size) {
    const NodeId n = subproblem_.graph.node_count();
    meter_.Spend(6 * Work{n});
    // Boyer and Moore's majority vote, for each component of the second parent.
    match_.assign(second_.sizes.size(), kUnmatched);
    std::vector<NodeId> votes(second_.sizes.size(), 0);
    for (NodeId node = 0; node < n; ++node) {
      const int32_t part = second_.of_node[node];
      if (part == kRemoved) continue;
      if (votes[part] == 0) match_[part] = first_.of_node[node];
      votes[part] += match_[part] == first_.of_node[node] ? 1 : -1;
    }
    std::ranges::fill(votes, 0);
    for (NodeId node = 0; node < n; ++node) {
      const int32_t part = second_.of_node[node];
      if (part != kRemoved && match_[part] == first_.of_node[node]) ++votes[part];
    }
    const std::vector<NodeId> in_first = NodeCounts(subproblem_.graph, first_);
    const std::vector<NodeId> in_second = NodeCounts(subproblem_.graph, second_);
    for (size_t part = 0; part < match_.size(); ++part) {
      if (match_[part] == kRemoved) continue;
      const NodeId size = std::max(in_second[part], in_first[match_[part]]);
      if (size < min_size || 2 * votes[part] <= size) match_[part] = kUnmatched;
    }
  }

  // Whether both parents remove the node, or it is in a core.
  [[nodiscard]] bool IsAgreed(NodeId node) const {
    const int32_t first = first_.of_node[node];
    const int32_t second = second_.of_node[node];
    if (first == kRemoved || second == kRemoved) return first == second;
    return match_[second] == first;
  }

  void FindRegions() {
    const Graph& graph = subproblem_.graph;
    region_.assign(graph.node_count(), -1);
    changes_.clear();
    shift_.assign(first_.sizes.size() + second_.sizes.size(), 0);
    std::vector<NodeId> members;
    for (NodeId start = 0; start < graph.node_count(); ++start) {
      const bool differs =
          (first_.of_node[start] == kRemoved) != (second_.of_node[start] == kRemoved);
      if (!differs || region_[start] >= 0) continue;
      members = {start};
      region_[start] = static_cast<int32_t>(changes_.size());
      for (size_t head = 0; head < members.size(); ++head) {
        meter_.Spend(20 + 2 * Work{graph.Degree(members[head])});
        for (const NodeId neighbour : graph.Neighbours(members[head])) {
          if (region_[neighbour] >= 0 || IsAgreed(neighbour)) continue;
          region_[neighbour] = region_[start];
          members.push_back(neighbour);
        }
      }
      changes_.push_back(Weigh(members));
    }
  }

  // The change if this region alone is switched.
  Change Weigh(std::span<const NodeId> members) {
    // Parts are numbered as in the first parent, followed by the second's unmatched ones.
    const auto offset = static_cast<int32_t>(first_.sizes.size());
    Change change;
    touched_.clear();
    const auto add = [&](int32_t part, Weight amount) {
      shift_[part] += amount;
      touched_.push_back(part);
    };
    for (const NodeId node : members) {
      const Weight weight = subproblem_.graph.WeightOf(node);
      if (const int32_t part = first_.of_node[node]; part == kRemoved) {
        change.cost -= subproblem_.costs.Of(node);
        change.tally -= subproblem_.measure.Own(weight);
      } else {
        add(part, -weight);
      }
      if (const int32_t part = second_.of_node[node]; part == kRemoved) {
        change.cost += subproblem_.costs.Of(node);
        change.tally += subproblem_.measure.Own(weight);
      } else {
        add(match_[part] == kUnmatched ? offset + part : match_[part], weight);
      }
    }
    for (const int32_t part : touched_) {
      const Weight size = part < offset ? first_.sizes[part] : 0;
      change.tally += subproblem_.measure.Of(size + std::exchange(shift_[part], 0)) -
                      subproblem_.measure.Of(size);
    }
    return change;
  }

  // Each region starts on the side that uses less of the constraint; the other side is an item.
  std::vector<bool> Choose() {
    int64_t capacity = subproblem_.Slack(parent_.tally, subproblem_.costs.Of(parent_.nodes));
    std::vector<bool> switched(changes_.size());
    std::vector<KnapsackItem> items;
    std::vector<size_t> regions;
    for (size_t region = 0; region < changes_.size(); ++region) {
      const auto [value, weight] =
          subproblem_.Sorted(changes_[region].tally, changes_[region].cost);
      switched[region] = weight < 0 || (weight == 0 && value <= 0);
      if (switched[region]) capacity -= weight;
      const int64_t profit = switched[region] ? value : -value;
      if (weight == 0 || profit <= 0) continue;
      items.push_back({std::abs(weight), profit});
      regions.push_back(region);
    }
    const std::vector<bool> taken = SolveKnapsack(items, capacity, meter_);
    for (size_t item = 0; item < items.size(); ++item) {
      if (taken[item]) switched[regions[item]].flip();
    }
    return switched;
  }

  const Subproblem& subproblem_;
  const Removal& parent_;
  const Components& first_;
  const Components& second_;
  Meter& meter_;

  std::vector<int32_t> match_;   // For each component of the second parent.
  std::vector<int32_t> region_;  // For each node; -1 outside the regions in which they differ.
  std::vector<Change> changes_;
  std::vector<Weight> shift_;
  std::vector<int32_t> touched_;
};

}  // namespace

Removal CrossRegions(const Subproblem& subproblem, const Removal& first,
                     std::span<const NodeId> second, Meter& meter) {
  const Components second_parts = FindComponents(subproblem.graph, second, meter);
  Removal child = first;
  Components child_parts = FindComponents(subproblem.graph, child.nodes, meter);
  const NodeId largest =
      child_parts.sizes.empty() ? 0 : std::ranges::max(NodeCounts(subproblem.graph, child_parts));
  // Cores in all components, then in those above a quarter of the largest, then in none (exact).
  for (const NodeId min_size : {1, largest / 4 + 2, subproblem.graph.node_count() + 1}) {
    Removal next =
        RegionCrossover(subproblem, child, child_parts, second_parts, meter).Run(min_size);
    if (next.value > child.value) continue;
    child = std::move(next);
    child_parts = FindComponents(subproblem.graph, child.nodes, meter);
  }
  return child;
}

}  // namespace k2ga
