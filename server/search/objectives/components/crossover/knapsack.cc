#include "server/search/objectives/components/crossover/knapsack.h"

#include <algorithm>
#include <numeric>

namespace k2ga {
namespace {

constexpr size_t kCoreItems = 64;    // Settled exactly: one for each bit of a mask.
constexpr size_t kMaxStates = 2048;  // A longer list is thinned, which trades exactness for time.

struct State {
  int64_t weight;
  int64_t profit;
  uint64_t taken;
};

// Nemhauser and Ullmann's list of undominated subsets. Gives the best as a bit mask.
uint64_t SolveCore(std::span<const KnapsackItem> items, int64_t capacity, Meter& meter) {
  std::vector<State> states{{0, 0, 0}};
  std::vector<State> with;
  std::vector<State> merged;
  for (size_t i = 0; i < items.size(); ++i) {
    meter.Spend(4 * std::ssize(states));
    with.clear();
    for (const State& state : states) {
      if (items[i].weight > capacity - state.weight) break;
      with.push_back({state.weight + items[i].weight, state.profit + items[i].profit,
                      state.taken | uint64_t{1} << i});
    }
    merged.clear();
    std::ranges::merge(states, with, std::back_inserter(merged),
                       [](const State& a, const State& b) {
                         return std::pair(a.weight, b.profit) < std::pair(b.weight, a.profit);
                       });
    const size_t stride = 1 + merged.size() / kMaxStates;
    states.clear();
    for (size_t j = 0; j < merged.size(); j += stride) {
      if (states.empty() || merged[j].profit > states.back().profit) states.push_back(merged[j]);
    }
  }
  return states.back().taken;
}

}  // namespace

std::vector<bool> SolveKnapsack(std::span<const KnapsackItem> items, int64_t capacity,
                                Meter& meter) {
  std::vector<size_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](size_t i) {
    return static_cast<double>(items[i].profit) / static_cast<double>(items[i].weight);
  });
  size_t fitting = 0;
  for (int64_t room = capacity; fitting < order.size() && items[order[fitting]].weight <= room;) {
    room -= items[order[fitting++]].weight;
  }
  const size_t end = std::min(order.size(), std::max(fitting + kCoreItems / 2, kCoreItems));
  const size_t begin = end - std::min(end, kCoreItems);

  std::vector<bool> taken(items.size());
  for (size_t i = 0; i < begin; ++i) {
    taken[order[i]] = true;
    capacity -= items[order[i]].weight;
  }
  std::vector<KnapsackItem> core;
  for (size_t i = begin; i < end; ++i) core.push_back(items[order[i]]);
  const uint64_t mask = SolveCore(core, capacity, meter);
  for (size_t i = begin; i < end; ++i) taken[order[i]] = (mask >> (i - begin) & 1) != 0;
  return taken;
}

}  // namespace k2ga
