#pragma once

#include <atomic>
#include <functional>

#include "server/search/driver/evolution/statistics.h"
#include "server/search/driver/paper_options.h"
#include "server/search/driver/problem.h"
#include "server/search/schedule/schedule.h"

namespace k2ga {

// What a search is given, and what it gives back.

enum class Algorithm : uint8_t { kAuto, kPaper };

// How much of kAuto's work goes to bounds and proofs.
enum class Proving : uint8_t { kNone, kAsItPays, kEager };

struct SearchOptions {
  // kPaper takes only connected pairs under a budget, with uniform costs.
  Algorithm algorithm = Algorithm::kAuto;
  PaperOptions paper;
  uint64_t seed = 0;
  SearchLimits limits;
  // Under a budget, stop at a value this low.
  std::optional<Value> good_enough;
  // Each holds no node twice. Those that miss the goal are repaired as time allows.
  std::vector<std::vector<NodeId>> starts;
  // Every solution is tried if that takes no more than this.
  Work enumeration_work = 200'000'000;
  Proving proving = Proving::kAsItPays;
  // The memory for the exact methods whose needs do not follow from the graph's size.
  int64_t proof_bytes = int64_t{256} << 20;
};

struct PriorRequest {
  const Graph& graph;  // As the search numbers it.
  NodeId count;        // A typical number of nodes to remove.
  Executor& executor;
  bool beside = false;  // Whether other threads go on searching meanwhile.
  // If set, it takes the answers that the prior comes across, each of `count` nodes at most. It is
  // set where such a set answers the problem as it is.
  std::function<void(std::span<const NodeId>)> offer;
};

struct SearchHooks {
  // Called after the first answer, and not again once it has returned. Gives each node's
  // probability of being critical, or nothing. May throw Interrupted.
  std::function<std::vector<float>(const PriorRequest&)> prior;
  // Hears of each strictly better answer, one at a time. It must not block.
  std::function<void(const Solution&)> on_solution;
  // Hears of each tighter SearchOutcome::bound, one at a time. It must not block or yield.
  std::function<void(Amount)> on_bound;
  // Follows the work done, if given.
  std::atomic<Work>* work = nullptr;
};

enum class SearchEnd : uint8_t { kAskedToFinish, kWorkLimit, kGoodEnough, kProvenOptimum };

// A usual way to order the nodes, to compare an order with.
struct Baseline {
  std::string_view name;
  Curve curve;
};

struct SearchOutcome {
  Solution best;
  SearchEnd end = SearchEnd::kAskedToFinish;
  // No solution has a better Solution::score. An order has none.
  Amount bound = 0;
  Work work = 0;
  // Under a budget: the value of the best member of the first population.
  std::optional<Value> first_population;
  std::vector<OperatorStatistics> operators;
  // The last so many starts were not looked at for want of time.
  int starts_skipped = 0;
  // For an order: those that there was time for.
  std::vector<Baseline> baselines;
};

}  // namespace k2ga
