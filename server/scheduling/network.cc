#include "server/scheduling/network.h"

#include <algorithm>

namespace k2ga {

int64_t Network::Bytes() const {
  size_t bytes = sizeof(NodeId) * (graph.traversal_work() + given_index.size());
  for (const std::string& name : names) bytes += sizeof(std::string) + name.size();
  return static_cast<int64_t>(bytes);
}

Connectivity Summarise(const Components& components) {
  Connectivity summary{components.ConnectedPairs(), std::ssize(components.sizes), {}};
  summary.largest.resize(std::min<int64_t>(summary.components, Connectivity::kListed));
  std::ranges::partial_sort_copy(components.sizes, summary.largest, std::greater());
  return summary;
}

}  // namespace k2ga
