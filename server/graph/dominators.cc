#include "server/graph/dominators.h"

#include <algorithm>

namespace k2ga {

void Dominators::Begin(std::span<const NodeId> roots) {
  for (int32_t place = 1; place < size(); ++place) place_[NodeAt(place)] = 0;
  entries_.assign(1, {kNoNode, 0, 0, 0, -1});
  arcs_.clear();
  waiting_.clear();
  for (const NodeId root : roots) waiting_.push_back({root, 0});
}

bool Dominators::Arrive(Arrival arrival, Meter& meter) {
  meter.Spend(3);
  if (const int32_t known = place_[arrival.node]; known != 0) {
    arcs_.push_back({arrival.from, entries_[known].last_arc});
    entries_[known].last_arc = static_cast<int32_t>(arcs_.size() - 1);
    return false;
  }
  entries_.push_back({arrival.node, arrival.from, arrival.from, size(), -1});
  place_[arrival.node] = size() - 1;
  return true;
}

int32_t Dominators::LeastAbove(int32_t place, int32_t current) {
  if (place <= current) return place;
  path_.clear();
  for (int32_t at = place; entries_[at].ancestor > current; at = entries_[at].ancestor)
    path_.push_back(at);
  for (size_t i = path_.size(); i-- > 0;) {
    Entry& entry = entries_[path_[i]];
    const Entry& above = entries_[entry.ancestor];
    entry.least = std::min(entry.least, above.least);
    entry.ancestor = above.ancestor;
  }
  return entries_[place].least;
}

void Dominators::Link(Meter& meter) {
  semidominators_.resize(entries_.size());
  for (int32_t place = size() - 1; place > 0; --place) {
    int32_t least = ParentOf(place);
    for (int32_t arc = entries_[place].last_arc; arc >= 0; arc = arcs_[arc].next) {
      meter.Spend(3);
      least = std::min(least, LeastAbove(arcs_[arc].from, place));
    }
    semidominators_[place] = entries_[place].least = least;
  }
  for (int32_t place = 1; place < size(); ++place) {
    int32_t& parent = entries_[place].parent;
    for (meter.Spend(6); parent > semidominators_[place]; meter.Spend(1)) parent = ParentOf(parent);
  }
}

}  // namespace k2ga
