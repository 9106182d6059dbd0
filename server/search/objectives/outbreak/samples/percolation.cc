#include "server/search/objectives/outbreak/samples/percolation.h"

#include <algorithm>

#include "server/runtime/random.h"

namespace k2ga {

Percolation::Percolation(const Graph& graph, Chances chances, Spread spread, Meter& meter)
    : graph_(graph),
      spread_(std::move(spread)),
      draw_(graph, std::move(chances), spread_.sources, meter),
      link_work_(graph.node_count() > 300'000 ? 6 : 3) {
  const std::span<const double> weights = spread_.weights.amounts();
  const bool pairs = spread_.kind == Spread::Kind::kPairs;
  if (!weights.empty() || sourced()) {
    contents_.resize(graph.node_count(), {sourced() ? 0.0 : 1.0, 1});
    for (NodeId node = 0; node < std::ssize(weights); ++node) {
      contents_[node].weight = weights[node];
      if (pairs) contents_[node].origins = weights[node];
    }
    for (const NodeId source : spread_.sources) contents_[source].origins = 1;
  }
  Content all;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(1);
    most_ += Alone(node) + Joined(all, ContentOf(node));
    all += ContentOf(node);
  }
  // A tally has each pair in both orders.
  if (!sourced()) scale_ = 1 / static_cast<Amount>(pairs ? 2 : std::max(1, spread_.population));
}

Estimate Percolation::EstimateOf(const RunningMean& tallies) const {
  return {static_cast<double>(scale_ * tallies.mean()),
          static_cast<double>(scale_ * tallies.standard_error()), tallies.count()};
}

NodeId Percolation::large_size() const {
  // A twentieth of all. In a small network a handful of cases is that many, so there it is ten, or
  // half of all.
  const NodeId all = spread_.population;
  return std::max({2, (all + 19) / 20, std::min(10, (all + 1) / 2)});
}

Work Percolation::sample_work() const {
  constexpr Work kOverhead = 20;
  return kOverhead + static_cast<Work>(draw_.mean_work() +
                                       static_cast<double>(link_work_) * draw_.mean_links());
}

uint64_t FirstSeed(uint64_t solve_seed, SampleSet set) {
  // The sets lie a quarter of the range of seeds apart. The constant sets them apart from the
  // search's own random numbers, which begin at the solve's seed too.
  return Random(solve_seed ^ 0x5a3b1e5ULL).Next() + (static_cast<uint64_t>(set) << 62);
}

}  // namespace k2ga
