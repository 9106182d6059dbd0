#include "server/search/objectives/components/local_search/residual.h"

#include <algorithm>
#include <limits>

namespace k2ga {

Residual::Residual(const Graph& graph)
    : graph_(graph),
      component_(graph.node_count()),
      next_(graph.node_count()),
      previous_(graph.node_count()),
      first_(graph.node_count()),
      size_(graph.node_count()),
      nontrivial_(graph.node_count()),
      removed_(graph.node_count()),
      lists_(graph.node_count()),
      beside_(2 * graph.edge_count()),
      probe_of_(graph.node_count()),
      is_listed_(graph.node_count()) {
  unused_.reserve(size_.size());
  probes_.reserve(size_.size());
  queue_.reserve(size_.size());
}

void Residual::Reset(std::span<const NodeId> removed, Meter& meter) {
  const Components found = FindComponents(graph_, removed, meter);
  std::ranges::fill(first_, kNoNode);
  std::ranges::fill(size_, 0);
  std::ranges::fill(probe_of_, kUnreached);
  nontrivial_.Clear();
  singletons_ = 0;
  value_ = 0;
  int32_t start = 0;
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    meter.Spend(4);
    lists_[node] = {start, kStale};
    start += graph_.Degree(node);
    component_[node] = kRemoved;
    if (found.of_node[node] != kRemoved) Link(node, found.of_node[node]);
  }
  unused_.clear();
  for (ComponentId id = graph_.node_count() - 1; id >= std::ssize(found.sizes); --id) {
    unused_.push_back(id);
  }
  removed_.Clear();
  for (const NodeId node : removed) removed_.Insert(node);
}

void Residual::Remove(NodeId node, Meter& meter) {
  MarkStaleAround(node, meter);
  lists_[node].length = kStale;
  Unlink(node);
  removed_.Insert(node);
  SplitAround(node, meter);
}

void Residual::Restore(NodeId node, Meter& meter) {
  const std::span<const ComponentId> beside = Beside(node, meter);
  const ComponentId target =
      beside.empty() ? NewComponent()
                     : std::ranges::max(beside, {}, [&](ComponentId id) { return size_[id]; });
  for (const ComponentId component : beside) {
    while (component != target && size_[component] > 0) Move(first_[component], target, meter);
  }
  removed_.Erase(node);
  Link(node, target);
  MarkStaleAround(node, meter);
}

Value Residual::RestoreCost(NodeId node, Meter& meter) {
  return CostUpTo(node, std::numeric_limits<Value>::max(), meter);
}

NodeId Residual::CheapestToRestore(NodeId except, Random& random, Meter& meter) {
  if (removed().empty()) return kNoNode;
  meter.Spend(3 * Work{removed_.size()});
  NodeId best = kNoNode;
  Value best_cost = std::numeric_limits<Value>::max();
  // A random start breaks ties.
  const size_t start = random.Below(removed_.size());
  for (const std::span<const NodeId> part : {removed().subspan(start), removed().first(start)}) {
    for (const NodeId node : part) {
      const Value cost = CostUpTo(node, best_cost, meter);
      if (cost < best_cost && node != except) {
        best_cost = cost;
        best = node;
      }
    }
  }
  return best;
}

Residual::ComponentId Residual::PickLargeComponent(Random& random, Meter& meter) {
  meter.Spend(nontrivial_.size());
  NodeId smallest = singletons_ > 0 ? 1 : graph_.node_count();
  NodeId largest = 0;
  for (const ComponentId component : nontrivial_.items()) {
    smallest = std::min(smallest, size_[component]);
    largest = std::max(largest, size_[component]);
  }
  const NodeId threshold = std::min(largest, (smallest + largest) / 2 + 1);
  while (true) {
    const ComponentId component = random.Pick(nontrivial_.items());
    meter.Spend(1);
    if (size_[component] >= threshold) return component;
  }
}

Residual::ComponentId Residual::NewComponent() {
  const ComponentId component = unused_.back();
  unused_.pop_back();
  return component;
}

void Residual::Link(NodeId node, ComponentId component) {
  component_[node] = component;
  previous_[node] = kNoNode;
  next_[node] = first_[component];
  if (next_[node] != kNoNode) previous_[next_[node]] = node;
  first_[component] = node;
  value_ += size_[component]++;
  if (size_[component] == 1) {
    ++singletons_;
  } else if (size_[component] == 2) {
    --singletons_;
    nontrivial_.Insert(component);
  }
}

void Residual::Unlink(NodeId node) {
  const ComponentId component = component_[node];
  component_[node] = kRemoved;
  (previous_[node] == kNoNode ? first_[component] : next_[previous_[node]]) = next_[node];
  if (next_[node] != kNoNode) previous_[next_[node]] = previous_[node];
  value_ -= --size_[component];
  if (size_[component] == 1) {
    ++singletons_;
    nontrivial_.Erase(component);
  } else if (size_[component] == 0) {
    --singletons_;
    unused_.push_back(component);
  }
}

void Residual::SplitAround(NodeId node, Meter& meter) {
  queue_.clear();
  probes_.clear();
  for (const NodeId neighbour : graph_.Neighbours(node)) {
    if (IsRemoved(neighbour)) continue;
    probe_of_[neighbour] = static_cast<int32_t>(probes_.size());
    probes_.push_back({probe_of_[neighbour], 1, kRemoved});
    queue_.push_back(neighbour);
  }
  size_t running = probes_.size();
  for (size_t head = 0; running > 1; ++head) {
    meter.Spend(6 + graph_.Degree(queue_[head]));
    const int32_t probe = FindProbe(probe_of_[queue_[head]]);
    for (const NodeId neighbour : graph_.Neighbours(queue_[head])) {
      if (IsRemoved(neighbour) || probe_of_[neighbour] == probe) continue;
      if (probe_of_[neighbour] == kUnreached) {
        probe_of_[neighbour] = probe;
        ++probes_[probe].frontier;
        queue_.push_back(neighbour);
      } else if (const int32_t other = FindProbe(probe_of_[neighbour]); other != probe) {
        probes_[other].united_with = probe;
        probes_[probe].frontier += probes_[other].frontier;
        --running;
      }
    }
    // The last search to run keeps the component, even if it is exhausted too.
    if (--probes_[probe].frontier == 0 && running > 1) {
      probes_[probe].piece = NewComponent();
      --running;
    }
  }
  for (const NodeId reached : queue_) {
    const ComponentId piece = probes_[FindProbe(probe_of_[reached])].piece;
    probe_of_[reached] = kUnreached;
    if (piece != kRemoved) Move(reached, piece, meter);
  }
}

int32_t Residual::FindProbe(int32_t probe) {
  while (probes_[probe].united_with != probe) {
    probe = probes_[probe].united_with = probes_[probes_[probe].united_with].united_with;
  }
  return probe;
}

void Residual::Move(NodeId node, ComponentId to, Meter& meter) {
  Unlink(node);
  Link(node, to);
  MarkStaleAround(node, meter);
}

void Residual::MarkStaleAround(NodeId node, Meter& meter) {
  meter.Spend(6 + graph_.Degree(node));
  // Kept neighbours have no list, and marking them too saves a branch.
  for (const NodeId neighbour : graph_.Neighbours(node)) lists_[neighbour].length = kStale;
}

inline std::span<const Residual::ComponentId> Residual::Beside(NodeId node, Meter& meter) {
  if (lists_[node].length == kStale) Refresh(node, meter);
  return {beside_.data() + lists_[node].start, static_cast<size_t>(lists_[node].length)};
}

void Residual::Refresh(NodeId node, Meter& meter) {
  meter.Spend(4 + 2 * Work{graph_.Degree(node)});
  ComponentId* const list = beside_.data() + lists_[node].start;
  int32_t length = 0;
  for (const NodeId neighbour : graph_.Neighbours(node)) {
    const ComponentId component = component_[neighbour];
    if (component == kRemoved || is_listed_[component] != 0) continue;
    is_listed_[component] = 1;
    list[length++] = component;
    // With a large one in front, most costs are seen to be too high at the first look.
    if (size_[component] > size_[list[0]]) std::swap(list[0], list[length - 1]);
  }
  for (int32_t i = 0; i < length; ++i) is_listed_[list[i]] = 0;
  lists_[node].length = length;
}

inline Value Residual::CostUpTo(NodeId node, Value enough, Meter& meter) {
  int64_t joined = 1;
  Value cost = 0;
  for (const ComponentId component : Beside(node, meter)) {
    cost += joined * size_[component];
    if (cost >= enough) break;
    joined += size_[component];
  }
  return cost;
}

}  // namespace k2ga
