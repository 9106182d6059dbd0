#include "client/formats/writers/arrows.h"

namespace k2ga::formats {

Arrows::Arrows(const ParsedGraph& graph, const std::function<bool(size_t)>& is_kept)
    : forward_(graph.names.size()), backward_(graph.names.size()) {
  for (size_t i = 0; i < graph.edges.size(); ++i) {
    if (!is_kept(i)) continue;
    ForEachArc(graph, graph.edges[i], [&](uint32_t from, uint32_t to) {
      forward_[from].push_back(to);
      backward_[to].push_back(from);
    });
  }
}

void Arrows::Search(const Rows& rows, uint32_t start, std::vector<bool>& seen,
                    std::vector<uint32_t>& finished) {
  if (seen[start]) return;
  seen[start] = true;
  std::vector<std::pair<uint32_t, size_t>> path{{start, 0}};
  while (!path.empty()) {
    auto& [node, followed] = path.back();
    if (followed == rows[node].size()) {
      finished.push_back(node);
      path.pop_back();
    } else if (const uint32_t next = rows[node][followed++]; !seen[next]) {
      seen[next] = true;
      path.emplace_back(next, 0);
    }
  }
}

std::vector<uint32_t> Arrows::Reached(std::span<const uint32_t> starts) const {
  std::vector<bool> seen(forward_.size());
  std::vector<uint32_t> reached;
  for (const uint32_t start : starts) Search(forward_, start, seen, reached);
  return reached;
}

std::vector<uint32_t> Arrows::Representatives() const {
  std::vector<bool> seen(forward_.size());
  std::vector<uint32_t> order;
  for (uint32_t node = 0; node < forward_.size(); ++node) Search(forward_, node, seen, order);
  seen.assign(seen.size(), false);
  std::vector<uint32_t> representatives(order.size());
  std::vector<uint32_t> members;
  for (size_t i = order.size(); i-- > 0; members.clear()) {
    Search(backward_, order[i], seen, members);
    for (const uint32_t member : members) representatives[member] = order[i];
  }
  return representatives;
}

}  // namespace k2ga::formats
