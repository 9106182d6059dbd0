#include "server/search/driver/trials/removal.h"

namespace k2ga {

int64_t Difference(const Removal& a, const Removal& b) {
  int64_t missing = 0;
  auto other = b.nodes.begin();
  for (const NodeId node : a.nodes) {
    while (other != b.nodes.end() && *other < node) ++other;
    if (other == b.nodes.end() || *other != node) ++missing;
  }
  return missing;
}

}  // namespace k2ga
