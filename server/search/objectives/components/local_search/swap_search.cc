#include "server/search/objectives/components/local_search/swap_search.h"

#include <limits>

namespace k2ga {

SwapSearch::SwapSearch(const Graph& graph, Residual& residual, CutTree& cuts)
    : residual_(residual), cuts_(cuts), last_moved_(graph.node_count()) {}

void SwapSearch::Reset(std::span<const NodeId> removed, Meter& meter) {
  residual_.Reset(removed, meter);
  cuts_.Reset(removed);
  swaps_ = 0;
}

void SwapSearch::Improve(const SwapOptions& options, Trial& trial) {
  Value best = residual_.value();
  trial.Offer(residual_.removed(), best, best);
  if (residual_.removed().empty()) return;
  for (int64_t idle = 0; idle < options.max_idle_swaps && best > 0; ++idle) {
    Swap(idle > options.cut_node_swaps ? CutRule::kNone : options.cut_rule, trial.random(),
         trial.meter());
    trial.Offer(residual_.removed(), residual_.value(), residual_.value());
    if (residual_.value() < best) {
      best = residual_.value();
      idle = -1;
    }
  }
}

void SwapSearch::Swap(CutRule rule, Random& random, Meter& meter) {
  if (swaps_++ == 0) {
    // Nodes that never moved have equal priority; random times in the past break those ties.
    for (int64_t& time : last_moved_) time = -random.Below(std::numeric_limits<int32_t>::max());
  }
  const Residual::ComponentId component = residual_.PickLargeComponent(random, meter);
  NodeId chosen = ChooseCutNode(residual_.FirstMember(component), rule, random, meter);
  if (chosen == kNoNode) chosen = LongestWaiting(component, meter);
  Remove(chosen, meter);
  const NodeId restored = residual_.CheapestToRestore(chosen, random, meter);
  Restore(restored == kNoNode ? chosen : restored, meter);
}

void SwapSearch::Repair(NodeId budget, Random& random, Meter& meter) {
  while (std::ssize(residual_.removed()) > budget) {
    Restore(residual_.CheapestToRestore(kNoNode, random, meter), meter);
  }
  while (std::ssize(residual_.removed()) < budget && residual_.value() > 0) {
    const Residual::ComponentId component = residual_.PickLargeComponent(random, meter);
    NodeId node = residual_.FirstMember(component);
    const NodeId steps = random.Below(residual_.Size(component));
    meter.Spend(steps);
    for (NodeId step = 0; step < steps; ++step) node = residual_.NextMember(node);
    Remove(node, meter);
  }
}

void SwapSearch::Remove(NodeId node, Meter& meter) {
  residual_.Remove(node, meter);
  cuts_.Close(node);
  last_moved_[node] = swaps_;
}

void SwapSearch::Restore(NodeId node, Meter& meter) {
  residual_.Restore(node, meter);
  cuts_.Open(node);
  last_moved_[node] = swaps_;
}

NodeId SwapSearch::ChooseCutNode(NodeId member, CutRule rule, Random& random, Meter& meter) {
  if (rule == CutRule::kNone) return kNoNode;
  const std::span<const CutTree::Visit> walk = cuts_.Walk(member, meter);
  NodeId chosen = kNoNode;
  Value best_gain = 0;
  int32_t ties = 0;
  for (size_t i = 0; i < walk.size(); ++i) {
    const NodeId node = walk[i].node;
    cuts_.Open(node);
    if (!CutTree::IsCut(walk, i)) continue;
    if (rule == CutRule::kBest) {
      constexpr int64_t kWait = 4;  // Swaps. Or the node just restored would be removed again.
      if (last_moved_[node] > 0 && last_moved_[node] + kWait > swaps_) continue;
      const Value gain = walk[i].Gain(std::ssize(walk));
      if (gain < best_gain) continue;
      if (gain > best_gain) ties = 0;
      best_gain = gain;
    }
    if (random.Below(++ties) == 0) chosen = node;
  }
  return chosen;
}

NodeId SwapSearch::LongestWaiting(Residual::ComponentId component, Meter& meter) {
  meter.Spend(residual_.Size(component));
  NodeId chosen = residual_.FirstMember(component);
  for (NodeId node = chosen; node != kNoNode; node = residual_.NextMember(node)) {
    if (last_moved_[node] < last_moved_[chosen]) chosen = node;
  }
  return chosen;
}

}  // namespace k2ga
