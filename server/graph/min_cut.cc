#include "server/graph/min_cut.h"

#include <algorithm>
#include <numeric>

namespace k2ga {

void MinCut::Reset(int32_t nodes) {
  links_.clear();
  excess_.assign(nodes, 0);
}

int32_t MinCut::AddNode() {
  excess_.push_back(0);
  return size() - 1;
}

void MinCut::Solve(Meter& meter) {
  BuildArcs(meter);
  Resume(meter);
}

void MinCut::SetArcs(int32_t link, Capacity forward, Capacity backward) {
  const Capacity before = FlowOn(link);
  const Capacity flow = std::clamp(before, -backward, forward);
  Link& changed = links_[link];
  changed.forward = forward;
  changed.backward = backward;
  excess_[changed.from] += before - flow;
  excess_[changed.to] -= before - flow;
  Arc& arc = arcs_[first_of_link_[link]];
  arc.room = forward - flow;
  arcs_[arc.reverse].room = backward + flow;
}

void MinCut::Resume(Meter& meter) {
  const auto between_relabellings = static_cast<Work>(4 * Work{size()} + std::ssize(arcs_));
  for (RelabelAll(meter); !active_.empty(); RelabelAll(meter)) {
    const Work end = meter.spent() + between_relabellings;
    while (!active_.empty() && meter.spent() < end) {
      next_.clear();
      for (const int32_t node : active_) meter.Spend(Discharge(node));
      active_.swap(next_);
    }
  }
}

void MinCut::BuildArcs(Meter& meter) {
  first_arc_.assign(size() + 1, 0);
  for (const Link& link : links_) {
    meter.Spend(2);
    ++first_arc_[link.from];
    ++first_arc_[link.to];
  }
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  arcs_.resize(2 * links_.size());
  first_of_link_.clear();
  for (const Link& link : links_) {
    meter.Spend(4);
    const int32_t there = --first_arc_[link.from];
    const int32_t back = --first_arc_[link.to];
    first_of_link_.push_back(there);
    arcs_[there] = {link.to, back, link.forward};
    arcs_[back] = {link.from, there, link.backward};
  }
}

void MinCut::RelabelAll(Meter& meter) {
  height_.assign(size(), size());
  active_.clear();
  std::vector<int32_t>& queue = next_;
  queue.clear();
  for (int32_t node = 0; node < size(); ++node) {
    if (excess_[node] >= 0) continue;
    height_[node] = 0;
    queue.push_back(node);
  }
  meter.Spend(size());
  for (size_t head = 0; head < queue.size(); ++head) {
    const int32_t node = queue[head];
    meter.Spend(5 + 2 * Work{first_arc_[node + 1] - first_arc_[node]});
    if (excess_[node] > 0) active_.push_back(node);
    for (int32_t i = first_arc_[node]; i < first_arc_[node + 1]; ++i) {
      const Arc& arc = arcs_[i];
      if (height_[arc.head] < size() || arcs_[arc.reverse].room == 0) continue;
      height_[arc.head] = height_[node] + 1;
      queue.push_back(arc.head);
    }
  }
  // From the farthest, so that small supplies gather on their way and travel together.
  std::ranges::reverse(active_);
}

inline Work MinCut::Discharge(int32_t node) {
  const int32_t height = height_[node];
  Capacity excess = excess_[node];
  int32_t lowest = size();
  int32_t i = first_arc_[node];
  for (; i < first_arc_[node + 1] && excess > 0; ++i) {
    Arc& arc = arcs_[i];
    if (arc.room == 0) continue;
    if (height_[arc.head] >= height) {
      lowest = std::min(lowest, height_[arc.head]);
      continue;
    }
    const Capacity amount = std::min(excess, arc.room);
    arc.room -= amount;
    arcs_[arc.reverse].room += amount;
    excess -= amount;
    Capacity& theirs = excess_[arc.head];
    if (theirs <= 0 && theirs + amount > 0) next_.push_back(arc.head);
    theirs += amount;
  }
  excess_[node] = excess;
  if (excess > 0) {
    height_[node] = std::min(size(), lowest + 1);
    if (height_[node] < size()) next_.push_back(node);
  }
  return 8 + 2 * Work{i - first_arc_[node]};
}

}  // namespace k2ga
