#include "server/search/distance/branching.h"

#include <algorithm>
#include <limits>

#include "server/search/distance/path_loads.h"

namespace k2ga {

void Branching::Begin() {
  pairs_.Reset({});
  removed_.clear();
  spared_.assign(subproblem_.graph.node_count(), 0);
}

Value Branching::Bound(Value initial) {
  Begin();
  return std::max<Value>(0,
                         initial - MostParted(Candidates(subproblem_.budget), subproblem_.budget));
}

void Branching::Exhaust(Value initial, Value to_beat) {
  Begin();
  to_beat_ = to_beat;
  Branch(initial, subproblem_.budget);
}

std::vector<Branching::Candidate> Branching::Candidates(Cost budget) {
  const std::vector<Value> loads = FindPathLoads(subproblem_.graph, distance_, pairs_,
                                                 kUnlimitedWork, trial_.random(), trial_.meter());
  std::vector<Candidate> candidates;
  for (NodeId node = 0; node < subproblem_.graph.node_count(); ++node) {
    const Cost cost = subproblem_.costs.Of(node);
    if (spared_[node] == 0 && cost <= budget && loads[node] > 0)
      candidates.push_back({node, loads[node], cost});
  }
  std::ranges::stable_sort(candidates, [&](const Candidate& a, const Candidate& b) {
    trial_.meter().Spend(2);
    return static_cast<__int128_t>(a.load) * b.cost > static_cast<__int128_t>(b.load) * a.cost;
  });
  return candidates;
}

// A knapsack in which the last node may be split.
Value Branching::MostParted(std::span<const Candidate> candidates, Cost budget) {
  __int128_t load = 0;
  for (const Candidate& candidate : candidates) {
    if (candidate.cost > budget) {
      load += static_cast<__int128_t>(candidate.load) * budget / candidate.cost;
      break;
    }
    load += candidate.load;
    budget -= candidate.cost;
  }
  return static_cast<Value>(std::min<__int128_t>(load / 2, std::numeric_limits<Value>::max()));
}

// NOLINTNEXTLINE(misc-no-recursion): its depth is bounded.
void Branching::Branch(Value left, Cost budget) {
  // Each level holds a list of nodes, and no search that deep would end anyway.
  constexpr size_t kDeepest = 40;
  if (removed_.size() > kDeepest) throw Interrupted();
  const std::vector<Candidate> candidates = Candidates(budget);
  const Cost cheapest =
      candidates.empty() ? 0 : std::ranges::min(candidates, {}, &Candidate::cost).cost;
  std::span<const Candidate> open = candidates;
  for (; !open.empty() && to_beat_ > 0 && left - MostParted(open, budget) < to_beat_;
       open = open.subspan(1)) {
    const auto [node, load, cost] = open[0];
    const Value after = left - pairs_.Effect(node, trial_.meter());
    pairs_.Remove(node);
    removed_.push_back(node);
    if (after < to_beat_) {
      to_beat_ = after;
      trial_.Offer(removed_, after, after);
    }
    if (budget - cost >= cheapest) Branch(after, budget - cost);
    removed_.pop_back();
    pairs_.Restore(node);
    spared_[node] = 1;
  }
  for (size_t i = 0; i < candidates.size() - open.size(); ++i) spared_[candidates[i].node] = 0;
}

}  // namespace k2ga
