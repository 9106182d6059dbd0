#include "server/search/objectives/components/annealing/fringe.h"

#include <algorithm>

namespace k2ga {

Fringe::Fringe(const Graph& graph) : graph_(graph), entries_(graph.node_count()) {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    entries_[node].reach = graph.Degree(node) + 1;
    Enlist(node);
  }
}

void Fringe::Flip(NodeId node, Meter& meter) {
  // The way back has the same reach, so only the group changes.
  Delist(node);
  entries_[node].member = !Has(node);
  Enlist(node);
  const int step = Has(node) ? 1 : -1;
  size_ += step;
  Work work = Cover(node, node, step);
  for (const NodeId neighbour : graph_.Neighbours(node)) work += Cover(neighbour, node, step);
  meter.Spend(work);
}

inline Work Fringe::Cover(NodeId node, NodeId by, int step) {
  Entry& entry = entries_[node];
  const int32_t others = step > 0 ? entry.covers : entry.covers - 1;
  const NodeId other = step > 0 ? entry.coverers : entry.coverers ^ by;
  entry.covers += step;
  entry.coverers ^= by;
  if (others == 1) ChangeReach(other, -step);
  if (others > 0) return 3;
  covered_ += step;
  if (node != by) ChangeReach(node, -step);
  for (const NodeId neighbour : graph_.Neighbours(node)) {
    if (neighbour != by) ChangeReach(neighbour, -step);
  }
  return 6 + 3 * Work{graph_.Degree(node)};
}

inline void Fringe::ChangeReach(NodeId node, int change) {
  const int32_t before = entries_[node].reach;
  entries_[node].reach += change;
  if (std::min(before, before + change) >= kReaches - 1) return;
  Delist(node);
  Enlist(node);
}

inline void Fringe::Enlist(NodeId node) {
  Entry& entry = entries_[node];
  entry.group = (entry.member ? kReaches : 0) + std::min(entry.reach, kReaches - 1);
  entry.position = static_cast<int32_t>(groups_[entry.group].size());
  groups_[entry.group].push_back(node);
}

inline void Fringe::Delist(NodeId node) {
  const Entry& entry = entries_[node];
  std::vector<NodeId>& group = groups_[entry.group];
  entries_[group.back()].position = entry.position;
  group[entry.position] = group.back();
  group.pop_back();
}

}  // namespace k2ga
