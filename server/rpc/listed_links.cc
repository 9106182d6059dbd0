#include "server/rpc/listed_links.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace k2ga {

ListedLinks::ListedLinks(NodeId node_count, std::vector<Edge> edges, std::vector<uint8_t> two_way,
                         bool keep_parallel, Meter& meter)
    : edges_(std::move(edges)),
      two_way_(std::move(two_way)),
      first_of_(edges_.size()),
      by_ends_(edges_.size()),
      rows_(node_count + 1) {
  const auto lower_end = [](Edge edge) { return std::min(edge.source, edge.target); };
  for (const Edge edge : edges_) ++rows_[lower_end(edge)];
  std::partial_sum(rows_.begin(), rows_.end(), rows_.begin());
  // Sorting pairs is much quicker than looking each listing's end up.
  std::vector<std::pair<NodeId, int32_t>> sorted(edges_.size());
  for (int32_t listing = size(); listing-- > 0;) {
    meter.Spend(4);
    sorted[--rows_[lower_end(edges_[listing])]] = {HigherEnd(listing), listing};
  }
  std::iota(first_of_.begin(), first_of_.end(), 0);
  for (NodeId node = 0; node < node_count; ++node) {
    meter.Spend(2 + 8 * Work{rows_[node + 1] - rows_[node]});
    std::sort(sorted.begin() + rows_[node], sorted.begin() + rows_[node + 1]);
    for (int32_t at = rows_[node]; at < rows_[node + 1];) {
      // The first of those that lead up, down and both ways between the two nodes.
      std::array first{-1, -1, -1};
      const NodeId other = sorted[at].first;
      const bool several = at + 1 < rows_[node + 1] && sorted[at + 1].first == other;
      for (; at < rows_[node + 1] && sorted[at].first == other; ++at) {
        const int32_t listing = by_ends_[at] = sorted[at].second;
        if (keep_parallel || !several) continue;
        int32_t& alike = first.at(IsTwoWay(listing) ? 2 : edges_[listing].source == node ? 0 : 1);
        if (alike < 0) alike = listing;
        first_of_[listing] = alike;
      }
    }
  }
}

bool ListedLinks::Matches(int32_t listing, Edge ends) const {
  const auto [source, target] = edges_[listing];
  return (source == ends.source && target == ends.target) ||
         (IsTwoWay(listing) && source == ends.target && target == ends.source);
}

std::vector<int32_t> ListedLinks::Between(Edge ends) const {
  const NodeId low = std::min(ends.source, ends.target);
  const NodeId high = std::max(ends.source, ends.target);
  const auto row = std::span(by_ends_).first(rows_[low + 1]).subspan(rows_[low]);
  std::vector<int32_t> listings;
  for (auto at =
           std::ranges::lower_bound(row, high, {}, [&](int32_t each) { return HigherEnd(each); });
       at != row.end() && HigherEnd(*at) == high && low != high; ++at) {
    if (FirstOf(*at) == *at && Matches(*at, ends)) listings.push_back(*at);
  }
  return listings;
}

}  // namespace k2ga
