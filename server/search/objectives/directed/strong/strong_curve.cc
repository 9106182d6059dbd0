#include "server/search/objectives/directed/strong/strong_curve.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "server/graph/disjoint_sets.h"
#include "server/graph/strong_components.h"
#include "server/runtime/random.h"

namespace k2ga {
namespace {

// Two nodes are strongly connected from this time on.
struct Merger {
  int32_t time;
  Edge ends;
};

// Time runs from 0, when the whole order is removed, and one node returns at each step.
//
// A *group* is strongly connected at some time. Two searches from a random pivot tell when each of
// its nodes joins the pivot. Nodes that were connected before that join it together, so the strong
// components among those, just before, are the next round's groups.
class MergerSearch {
 public:
  MergerSearch(const Digraph& arrows, std::span<const NodeId> order, Meter& meter)
      : arrows_(arrows),
        meter_(meter),
        search_(arrows),
        returns_(arrows.node_count()),
        pivot_(returns_.size(), kNoNode),
        next_pivot_(pivot_),
        joins_(returns_.size()),
        reached_(returns_.size()) {
    for (size_t i = 0; i < order.size(); ++i)
      returns_[order[i]] = static_cast<int32_t>(order.size() - i);
    for (NodeId node = 0; node < arrows.node_count(); ++node) {
      if (returns_[node] == 0) active_.push_back(node);
    }
    active_.insert(active_.end(), order.rbegin(), order.rend());
  }

  std::vector<Merger> Run() && {
    Regroup([](NodeId /*from*/, NodeId /*to*/) { return true; });
    while (!active_.empty()) {
      for (const NodeId node : active_) joins_[node] = 0;
      Search(/*backward=*/false);
      Search(/*backward=*/true);
      std::erase_if(active_, [&](NodeId node) {
        if (returns_[node] < joins_[node]) return false;
        mergers_.push_back({joins_[node], {node, std::exchange(pivot_[node], kNoNode)}});
        return true;
      });
      Regroup([&](NodeId from, NodeId to) {
        return pivot_[from] == pivot_[to] && joins_[from] == joins_[to];
      });
    }
    return std::move(mergers_);
  }

 private:
  void Regroup(const auto& follows) {
    const auto found = [&](std::span<const NodeId> group) {
      const NodeId first = group[0];
      if (pivot_[first] != kNoNode) mergers_.push_back({joins_[first], {first, pivot_[first]}});
      // One that returns early tells most.
      const NodeId pivot = std::min(random_.Pick(group), random_.Pick(group),
                                    [&](NodeId a, NodeId b) { return returns_[a] < returns_[b]; });
      for (const NodeId node : group) next_pivot_[node] = group.size() > 1 ? pivot : kNoNode;
    };
    search_.Run(active_, follows, found, meter_);
    std::erase_if(active_,
                  [&](NodeId node) { return (pivot_[node] = next_pivot_[node]) == kNoNode; });
  }

  void Search(bool backward) {
    for (const NodeId node : active_) reached_[node] = 0;
    for (const NodeId node : active_) {
      const int32_t now = returns_[node];
      const NodeId pivot = pivot_[node];
      const auto is_reached = [&](NodeId other) {
        return pivot_[other] == pivot && reached_[other] != 0;
      };
      const std::span<const NodeId> behind = arrows_.Next(node, !backward);
      meter_.Spend(now == 0 ? 2 : Digraph::VisitWork(behind));
      if (node != pivot && (now == 0 || std::ranges::none_of(behind, is_reached))) continue;
      const auto enters = [&](NodeId next) {
        if (pivot_[next] != pivot || returns_[next] > now || reached_[next] != 0) return false;
        reached_[next] = 1;
        joins_[next] = std::max(joins_[next], now);
        return true;
      };
      if (enters(node)) Flood(arrows_, queue_ = {node}, enters, meter_, backward);
    }
  }

  const Digraph& arrows_;
  Meter& meter_;
  StrongSearch search_;
  Random random_{0};
  std::vector<int32_t> returns_;  // When each node does.
  std::vector<NodeId> active_;    // Those in a group, in that order.
  std::vector<NodeId> pivot_;     // Of each node's group.
  std::vector<NodeId> next_pivot_;
  std::vector<int32_t> joins_;  // When each node joins its pivot.
  std::vector<uint8_t> reached_;
  std::vector<NodeId> queue_;
  std::vector<Merger> mergers_;
};

std::vector<Merger> ByTime(std::span<const Merger> mergers, size_t last_time) {
  std::vector<size_t> places(last_time + 1);
  for (const Merger& merger : mergers) ++places[merger.time];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), size_t{0});
  std::vector<Merger> sorted(mergers.size());
  for (const Merger& merger : mergers) sorted[places[merger.time]++] = merger;
  return sorted;
}

}  // namespace

StrongCurve::StrongCurve(const Digraph& arrows, const Weighing& weighing,
                         std::span<const NodeId> order, Meter& meter)
    : pairs(order.size() + 1), heaviest(order.size() + 1) {
  const std::vector<Merger> mergers =
      ByTime(MergerSearch(arrows, order, meter).Run(), order.size());
  std::vector<double> weights(arrows.node_count());
  for (NodeId node = 0; node < weighing.real_nodes(); ++node) weights[node] = weighing[node];
  for (const NodeId node : order) weights[node] = 0;
  DisjointSets sets(arrows.node_count());
  double most = weights.empty() ? 0 : std::ranges::max(weights);
  Amount sum = 0;
  auto next = mergers.begin();
  for (size_t count = order.size() + 1; count-- > 0;) {
    if (count < order.size()) most = std::max(most, weights[order[count]] = weighing[order[count]]);
    for (; next != mergers.end() && next->time == std::ssize(order) - static_cast<int64_t>(count);
         ++next) {
      meter.Spend(10);
      const auto [low, high] =
          std::minmax({sets.Find(next->ends.source), sets.Find(next->ends.target)});
      if (low == high) continue;
      sets.Unite(low, high);
      sum += static_cast<Amount>(weights[low]) * weights[high];
      most = std::max(most, weights[low] += weights[high]);
    }
    pairs[count] = sum;
    heaviest[count] = most;
  }
}

}  // namespace k2ga
