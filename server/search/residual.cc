#include "server/search/residual.h"

#include <algorithm>
#include <limits>

namespace k2ga {

Residual::Residual(const Graph& graph)
    : graph_(graph),
      component_(graph.node_count()),
      next_(graph.node_count()),
      previous_(graph.node_count()),
      // One more than the nodes, for an anchor that is empty.
      first_(graph.node_count() + 1),
      size_(graph.node_count() + 1),
      nontrivial_(graph.node_count() + 1),
      removed_(graph.node_count()),
      probe_of_(graph.node_count()),
      is_adjacent_(graph.node_count() + 1) {
  unused_.reserve(size_.size());
  costs_.reserve(size_.size());
  probes_.reserve(size_.size());
  queue_.reserve(size_.size());
  adjacent_.reserve(size_.size());
}

void Residual::Reset(std::span<const NodeId> removed, Meter& meter) {
  const Components found = FindComponents(graph_, removed, meter);
  std::ranges::fill(first_, kNoNode);
  std::ranges::fill(size_, 0);
  std::ranges::fill(probe_of_, kUnreached);
  nontrivial_.Clear();
  singletons_ = 0;
  objective_ = 0;
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    meter.Spend(4);
    component_[node] = kRemoved;
    if (found.of_node[node] != kRemoved) Link(node, found.of_node[node]);
  }
  anchor_ = static_cast<ComponentId>(std::ranges::max_element(size_) - size_.begin());
  unused_.clear();
  for (ComponentId id = graph_.node_count(); id >= 0; --id) {
    if (size_[id] == 0 && id != anchor_) unused_.push_back(id);
  }
  removed_.Clear();
  for (const NodeId node : removed) removed_.Insert(node);
  costs_.assign(removed.size(), {});
}

void Residual::Remove(NodeId node, Meter& meter) {
  const ComponentId component = component_[node];
  if (component == anchor_) {
    MarkStaleAround(node, meter);
  } else if (size_[component] > 2 * size_[anchor_] + removed_.size() / 4) {
    // Walking this component at each change would now cost more than refreshing every cost once.
    if (size_[anchor_] == 0) unused_.push_back(anchor_);
    anchor_ = component;
    std::ranges::fill(costs_, CachedCost{});
  } else {
    MarkStaleAroundComponent(component, meter);
  }
  Unlink(node);
  removed_.Insert(node);
  costs_.emplace_back();
  SplitAround(node, component, meter);
}

void Residual::Restore(NodeId node, Meter& meter) {
  costs_[removed_.PositionOf(node)] = costs_.back();
  costs_.pop_back();
  removed_.Erase(node);
  MarkStaleAround(node, meter);
  FindAdjacent(node, meter);
  ComponentId target = adjacent_.empty() ? NewComponent() : adjacent_.front();
  for (const ComponentId component : adjacent_) {
    if (component == anchor_ || (target != anchor_ && size_[component] > size_[target])) {
      target = component;
    }
  }
  Link(node, target);
  for (const ComponentId component : adjacent_) {
    if (component != anchor_) MarkStaleAroundComponent(component, meter);
  }
  for (const ComponentId component : adjacent_) {
    while (component != target && size_[component] > 0) {
      const NodeId member = first_[component];
      Unlink(member);
      Link(member, target);
    }
  }
}

Objective Residual::RestoreCost(NodeId node, Meter& meter) {
  return CostAt(removed_.PositionOf(node), meter);
}

NodeId Residual::CheapestToRestore(NodeId except, Random& random, Meter& meter) {
  const int32_t count = removed_.size();
  if (count == 0) return kNoNode;
  meter.Spend(count);
  NodeId best = kNoNode;
  Objective best_cost = std::numeric_limits<Objective>::max();
  const auto scan = [&](int32_t begin, int32_t end) {
    for (int32_t position = begin; position < end; ++position) {
      const Objective cost = CostAt(position, meter);
      if (cost < best_cost && removed()[position] != except) {
        best_cost = cost;
        best = removed()[position];
      }
    }
  };
  // A random start breaks ties.
  const int32_t start = random.Below(count);
  scan(start, count);
  scan(0, start);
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
  objective_ += size_[component]++;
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
  objective_ -= --size_[component];
  if (size_[component] == 1) {
    ++singletons_;
    nontrivial_.Erase(component);
  } else if (size_[component] == 0) {
    --singletons_;
    if (component != anchor_) unused_.push_back(component);
  }
}

void Residual::SplitAround(NodeId node, ComponentId component, Meter& meter) {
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
    if (piece == kRemoved) continue;
    Unlink(reached);
    Link(reached, piece);
    if (component == anchor_) MarkStaleAround(reached, meter);
  }
}

int32_t Residual::FindProbe(int32_t probe) {
  while (probes_[probe].united_with != probe) {
    probe = probes_[probe].united_with = probes_[probes_[probe].united_with].united_with;
  }
  return probe;
}

void Residual::MarkStaleAround(NodeId node, Meter& meter) {
  meter.Spend(4 + graph_.Degree(node));
  for (const NodeId neighbour : graph_.Neighbours(node)) {
    if (IsRemoved(neighbour)) costs_[removed_.PositionOf(neighbour)].base = kStale;
  }
}

void Residual::MarkStaleAroundComponent(ComponentId component, Meter& meter) {
  for (NodeId node = first_[component]; node != kNoNode; node = next_[node]) {
    MarkStaleAround(node, meter);
  }
}

inline Objective Residual::CostAt(int32_t position, Meter& meter) {
  if (costs_[position].base == kStale) Refresh(position, meter);
  return costs_[position].base + costs_[position].anchor_factor * size_[anchor_];
}

void Residual::Refresh(int32_t position, Meter& meter) {
  FindAdjacent(removed()[position], meter);
  int64_t joined = 1;
  Objective base = 0;
  bool beside_anchor = false;
  for (const ComponentId component : adjacent_) {
    if (component == anchor_) {
      beside_anchor = true;
    } else {
      base += joined * size_[component];
      joined += size_[component];
    }
  }
  costs_[position] = {base, beside_anchor ? joined : 0};
}

void Residual::FindAdjacent(NodeId node, Meter& meter) {
  meter.Spend(4 + 2 * Work{graph_.Degree(node)});
  adjacent_.clear();
  for (const NodeId neighbour : graph_.Neighbours(node)) {
    const ComponentId component = component_[neighbour];
    if (component == kRemoved || is_adjacent_[component] != 0) continue;
    is_adjacent_[component] = 1;
    adjacent_.push_back(component);
  }
  for (const ComponentId component : adjacent_) is_adjacent_[component] = 0;
}

}  // namespace k2ga
