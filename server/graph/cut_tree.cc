#include "server/graph/cut_tree.h"

namespace k2ga {

std::span<const CutTree::Visit> CutTree::Walk(NodeId root, Meter& meter) {
  int32_t count = 0;
  const auto enter = [&](NodeId node, int32_t parent) {
    meter.Spend(kVisitWork + graph_->Degree(node));
    index_[node] = count;
    visits_[count] = {node, parent, graph_->WeightOf(node), 0, 0, count, 0};
    return count++;
  };

  int32_t current = enter(root, -1);
  while (true) {
    Visit& visit = visits_[current];
    const std::span<const NodeId> neighbours = graph_->Neighbours(visit.node);
    size_t next = visit.edges_looked;
    int32_t low = visit.low;
    for (; next < neighbours.size() && index_[neighbours[next]] != kUnseen; ++next) {
      low = std::min(low, index_[neighbours[next]]);
    }
    visit.low = low;
    if (next < neighbours.size()) {
      visit.edges_looked = static_cast<int32_t>(next + 1);
      current = enter(neighbours[next], current);
      continue;
    }
    if (visit.parent < 0) return {visits_.data(), static_cast<size_t>(count)};

    Visit& parent = visits_[visit.parent];
    const Weight hanging = visit.hangs_on_parent() ? visit.subtree : 0;
    parent.subtree += visit.subtree;
    parent.low = std::min(parent.low, low);
    parent.cut_off += hanging;
    parent.cut_tally += measure_.Of(hanging);
    current = visit.parent;
  }
}

}  // namespace k2ga
