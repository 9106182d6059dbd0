#include <gtest/gtest.h>

#include <future>
#include <numeric>
#include <thread>
#include <utility>

#include "server/search/driver/trials/removal.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

// A cycle that is large enough to be renumbered, and numbered at random.
Graph ShuffledCycle() {
  std::vector<NodeId> nodes(60'000);
  std::iota(nodes.begin(), nodes.end(), 0);
  Random(1).Shuffle(nodes);
  std::vector<Edge> edges{{nodes.back(), nodes.front()}};
  for (size_t place = 1; place < nodes.size(); ++place)
    edges.push_back({nodes[place - 1], nodes[place]});
  return reference::MakeGraph(60'000, edges);
}

// Ten nodes at equal distances around a cycle, however it is numbered.
std::vector<NodeId> Every6000th(const Graph& cycle) {
  std::vector<NodeId> nodes;
  NodeId last = cycle.Neighbours(0)[0];
  for (NodeId node = 0, step = 0; step < cycle.node_count(); ++step) {
    if (step % 6000 == 0) nodes.push_back(node);
    node = cycle.Neighbours(node)[0] ^ cycle.Neighbours(node)[1] ^ std::exchange(last, node);
  }
  return nodes;
}

// One thread and little work: the prior's trial comes first, and no episode gets as far as it does.
Value PairsWith(const SearchHooks& hooks, NodeId budget = 10) {
  InlineExecutor executor;
  const Graph cycle = ShuffledCycle();
  return Search(FewestPairs(cycle, budget), {.limits = {30'000'000}}, hooks, executor)->best.value;
}

TEST(Prior, IsAskedOnceInTheSearchsNumberingAndItsTopNodesAreOffered) {
  int calls = 0;
  const auto prior = [&](const PriorRequest& request) {
    ++calls;
    std::vector<float> scores(request.graph.node_count(), 0);
    for (const NodeId node : Every6000th(request.graph)) scores[node] = 1;
    return scores;
  };
  EXPECT_GT(PairsWith({}), 10 * Pairs(5999));
  EXPECT_EQ(PairsWith({.prior = prior}), 10 * Pairs(5999));
  EXPECT_EQ(calls, 1);
  // With one node to remove, every set is tried first.
  EXPECT_EQ(PairsWith({.prior = prior}, 1), Pairs(59'999));
  EXPECT_EQ(calls, 1);
}

// Runs each task on a thread of its own, and asks for a finish when it is told to.
class Threads final : public Executor {
 public:
  [[nodiscard]] int threads() const override { return 2; }
  [[nodiscard]] std::unique_ptr<Task> Spawn(std::function<void()> body) override {
    struct Running final : Task {
      void Join() override { done.get(); }
      std::future<void> done;
    };
    auto task = std::make_unique<Running>();
    task->done = std::async(std::launch::async, std::move(body));
    return task;
  }
  [[nodiscard]] Demand Yield() override { return finish ? Demand::kFinish : Demand::kContinue; }

  std::atomic<bool> finish = false;
};

TEST(Prior, ThatNeverEndsHoldsUpNeitherTheSearchNorItsSketches) {
  Threads executor;
  std::atomic<Work> work = 0;
  std::atomic<Value> heard = Removal::kNone;
  Value heard_at_once = 0;
  const auto endless = [&](const PriorRequest& request) -> std::vector<float> {
    // Only another thread's episodes can add to the work.
    for (const Work before = work; work < before + 10'000'000;) std::this_thread::yield();
    request.offer(Every6000th(request.graph));
    heard_at_once = heard;
    executor.finish = true;
    throw Interrupted();
  };
  const Graph cycle = ShuffledCycle();
  const SearchHooks hooks{.prior = endless,
                          .on_solution = [&](const Solution& solution) { heard = solution.value; },
                          .work = &work};
  EXPECT_EQ(
      Search(FewestPairs(cycle, 10), {.proving = Proving::kNone}, hooks, executor)->best.value,
      10 * Pairs(5999));
  EXPECT_EQ(heard_at_once, 10 * Pairs(5999));
}

}  // namespace
}  // namespace k2ga
