// usage: micro_benchmark [Google Benchmark's flags] [SHARED_FOLDER]
#include <benchmark/benchmark.h>

#include <iostream>

#include "client/formats/read_graph.h"
#include "server/scheduling/worker_pool.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/components/local_search/swap_search.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::FreeMeter;

// Both searches time the same mix: Table III's 100 swaps at cut nodes in every 1500.
bool PrefersCutNodes(int64_t swap) { return swap % 15 == 0; }

// Where a local search spends its time: near a decent solution with a tenth of the nodes removed.
std::vector<NodeId> DecentStart(const Graph& graph) {
  InlineExecutor executor;
  const Problem problem = FewestPairs(graph, graph.node_count() / 10);
  const SearchOptions options{.algorithm = Algorithm::kPaper, .limits = {200'000'000}};
  return Search(problem, options, {}, executor)->best.nodes;
}

void TunedSwaps(benchmark::State& state, const Graph* graph, const std::vector<NodeId>& start) {
  CutTree cuts(*graph);
  Residual residual(*graph);
  SwapSearch search(*graph, residual, cuts);
  Random random(1);
  int64_t swaps = 0;
  while (state.KeepRunningBatch(1500)) {
    search.Reset(start, FreeMeter());
    for (int i = 0; i < 1500; ++i) {
      search.Swap(PrefersCutNodes(swaps++) ? CutRule::kRandom : CutRule::kNone, random,
                  FreeMeter());
    }
  }
  state.SetItemsProcessed(swaps);
}

void PlainSwaps(benchmark::State& state, const Graph* graph, const std::vector<NodeId>& start) {
  Random random(1);
  int64_t swaps = 0;
  while (state.KeepRunningBatch(1500)) {
    reference::PlainSwapSearch search(*graph, start);
    for (int i = 0; i < 1500; ++i)
      benchmark::DoNotOptimize(search.Swap(PrefersCutNodes(swaps++), random));
  }
  state.SetItemsProcessed(swaps);
}

// Units of work a second in a solve of three seconds on the pool.
void WorkOnThreads(benchmark::State& state, const Graph* graph, Algorithm algorithm) {
  WorkerPool pool(static_cast<int>(state.range(0)));
  const Problem problem = FewestPairs(*graph, graph->node_count() / 10);
  std::atomic<Work> work = 0;
  while (state.KeepRunning()) {
    pool.RunAndWait([&](Executor& executor) {
      dynamic_cast<Job&>(executor).FinishAt(Clock::now() + std::chrono::seconds(3));
      Search(problem, {.algorithm = algorithm}, {.work = &work}, executor).IgnoreError();
    });
  }
  state.SetItemsProcessed(work);
}

int Main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const std::filesystem::path shared = argc > 1 ? argv[1] : "../shared";
  std::vector<std::unique_ptr<Graph>> graphs;
  for (const std::string name : {"powergrid", "hepth", "condmat"}) {
    const auto parsed = formats::ReadGraphFile(shared / "benchmark" / (name + ".txt"), {});
    if (!parsed.ok()) {
      std::cerr << parsed.status().message() << '\n';
      return 1;
    }
    std::vector<Edge> edges;
    for (const auto [source, target] : parsed->edges) {
      edges.push_back({static_cast<NodeId>(source), static_cast<NodeId>(target)});
    }
    const Graph* graph =
        graphs.emplace_back(std::make_unique<Graph>(parsed->names.size(), edges, FreeMeter()))
            .get();
    const std::vector<NodeId> start = DecentStart(*graph);
    benchmark::RegisterBenchmark(("swaps/tuned/" + name).c_str(), TunedSwaps, graph, start);
    benchmark::RegisterBenchmark(("swaps/plain/" + name).c_str(), PlainSwaps, graph, start);
    for (const auto& [title, algorithm] :
         {std::pair("work/k2ga/", Algorithm::kPaper), std::pair("work/auto/", Algorithm::kAuto)}) {
      benchmark::RegisterBenchmark((title + name).c_str(), WorkOnThreads, graph, algorithm)
          ->ArgName("threads")
          ->DenseRange(1, 2)
          ->Iterations(1)
          ->UseRealTime();
    }
  }
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

}  // namespace
}  // namespace k2ga

int main(int argc, char** argv) { return k2ga::Main(argc, argv); }
