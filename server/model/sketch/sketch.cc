#include "server/model/sketch/sketch.h"

#include <array>
#include <optional>

#include "server/graph/locality.h"
#include "server/model/sketch/clustering.h"
#include "server/model/sketch/straightening.h"

namespace k2ga {
namespace {

// How many times the budget each coarsening's borders may hold. Straightening shortens them by a
// share that differs from graph to graph.
constexpr std::array kOverdrafts{1.0, 1.25, 1.55, 1.9};

std::vector<NodeId> Straightened(const Graph& graph, NodeId budget, std::vector<NodeId> border,
                                 Meter& meter) {
  Separator separator(graph, std::move(border), meter);
  for (const double overdraft : {1.8, 1.4}) {
    JoinParts(graph, static_cast<int64_t>(overdraft * budget), separator, meter);
    Separator within = separator;
    const double price = JoinParts(graph, budget * int64_t{9} / 10, within, meter).price;
    StraightenBorders(graph, price, graph.traversal_work() / 5, separator, meter);
  }
  return std::move(separator.nodes);
}

}  // namespace

Sketch SketchFrom(const Graph& graph, NodeId budget, std::vector<NodeId> removed, Meter& meter) {
  Separator separator(graph, std::move(removed), meter);
  const Joining joining = JoinParts(graph, budget, separator, meter);
  Sketch sketch{separator.nodes, static_cast<NodeId>(separator.nodes.size()),
                separator.parts.ConnectedPairs(), joining.price};
  const size_t spare = std::min<size_t>(joining.restored.size(), 2 * int64_t{budget} - sketch.held);
  sketch.nodes.insert(sketch.nodes.end(), joining.restored.rbegin(),
                      joining.restored.rbegin() + static_cast<int64_t>(spare));
  return sketch;
}

int CountCoarsenings(const Graph& graph, NodeId budget) {
  constexpr Work kLarge = 500'000;
  constexpr Work kHuge = 2'500'000;
  const bool short_cuts = !CallsForLongCuts(graph, budget);
  const bool huge = graph.traversal_work() > kHuge;
  if ((huge && short_cuts) || (graph.traversal_work() > kLarge && LooksRandom(graph))) return 0;
  return huge || short_cuts ? 2 : 4;
}

std::vector<Sketch> SketchByCoarsening(const Graph& graph, NodeId budget,
                                       const std::function<void(Meter&)>& meanwhile,
                                       Executor& executor, const SketchListener& listener) {
  std::vector<Sketch> sketches(CountCoarsenings(graph, budget));
  std::optional<Clustering> common;
  const auto begin = [&](size_t index) {
    Meter meter(executor);
    if (index == 1) return meanwhile(meter);
    if (sketches.empty()) return;
    Random random(0);
    common.emplace(graph, meter)
        .Coarsen(std::max<int64_t>(3 * int64_t{budget}, graph.node_count() / 25), random, meter);
  };
  RunInParallel(executor, 2, begin);
  const auto finish = [&](size_t index) {
    Meter meter(executor);
    Random random(1 + index);
    Clustering clustering = *common;
    clustering.Coarsen(
        static_cast<int64_t>(kOverdrafts[index * kOverdrafts.size() / sketches.size()] * budget),
        random, meter);
    sketches[index] = SketchFrom(
        graph, budget, Straightened(graph, budget, clustering.RefinedBorder(random, meter), meter),
        meter);
    if (listener) listener(sketches[index].fitting());
  };
  RunInParallel(executor, sketches.size(), finish);
  return sketches;
}

}  // namespace k2ga
