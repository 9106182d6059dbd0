#include "server/search/problem/starts.h"

#include <algorithm>

namespace k2ga {

void Starts::CountFirst(BestSolution& best, Meter& meter) {
  constexpr size_t kAlways = 2;
  constexpr Work kQuick = 1'000'000;
  const Work until = meter.spent() + kQuick;
  while (uncounted() > 0 && (counted_ < kAlways || meter.spent() < until)) CountNext(best, meter);
}

void Starts::CountRest(BestSolution& best, Meter& meter) {
  while (uncounted() > 0) CountNext(best, meter);
}

void Starts::CountNext(BestSolution& best, Meter& meter) {
  std::vector<NodeId>& nodes = sets_[counted_];
  meter.Spend(1 + std::ssize(nodes));
  std::erase_if(nodes, [&](NodeId node) { return problem_.costs.IsProtected(node); });
  const bool repeat = std::ranges::find(counted(), nodes) != counted().end();
  if (!repeat && best.Admits(problem_.costs.Of(nodes)) && best.Offer(nodes, meter))
    nodes = best.get()->nodes;
  ++counted_;
}

}  // namespace k2ga
