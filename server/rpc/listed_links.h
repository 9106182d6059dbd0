#pragma once

#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// The edges of a request as it lists them, where two nodes may have several. A *listing* is a
// position in that list.
class ListedLinks {
 public:
  // `two_way` has a flag for each edge. Unless `keep_parallel`, an edge that leads as an earlier
  // one does is a repeat of that one. O(n + m log degree).
  ListedLinks(NodeId node_count, std::vector<Edge> edges, std::vector<uint8_t> two_way,
              bool keep_parallel, Meter& meter);

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(edges_.size()); }
  [[nodiscard]] Edge EndsOf(int32_t listing) const { return edges_[listing]; }
  [[nodiscard]] bool IsTwoWay(int32_t listing) const { return two_way_[listing] != 0; }
  // The listing that this one repeats, or itself.
  [[nodiscard]] int32_t FirstOf(int32_t listing) const { return first_of_[listing]; }
  // Whether the ends name it: in their order, or in either if it leads both ways.
  [[nodiscard]] bool Matches(int32_t listing, Edge ends) const;
  // All that they name, repeats aside.
  [[nodiscard]] std::vector<int32_t> Between(Edge ends) const;

 private:
  [[nodiscard]] NodeId HigherEnd(int32_t listing) const {
    return std::max(edges_[listing].source, edges_[listing].target);
  }

  std::vector<Edge> edges_;
  std::vector<uint8_t> two_way_;
  std::vector<int32_t> first_of_;
  std::vector<int32_t> by_ends_;  // The listings by their lower end, and then by their higher.
  std::vector<int32_t> rows_;     // Where those of each lower end begin.
};

}  // namespace k2ga
