#include "server/model/features.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>

#include "server/graph/centrality.h"
#include "server/graph/cut_tree.h"
#include "server/graph/peeling.h"
#include "server/model/sketch/sketch_columns.h"

namespace k2ga {
namespace {

using Column = std::vector<float>;

// Computes columns, and keeps what several of them share.
class Extractor {
 public:
  Extractor(const Graph& graph, NodeId budget, Executor& executor, SketchListener listener = {})
      : budget_(budget),
        listener_(std::move(listener)),
        executor_(executor),
        meter_(executor),
        unweighted_(graph.weighted() ? std::optional(graph.Among(AllNodes(graph), meter_))
                                     : std::nullopt),
        graph_(unweighted_ ? *unweighted_ : graph) {}

  Column Closeness() { return NormaliseByRank(Paths().closeness, meter_); }
  Column Betweenness() { return NormaliseByRank(Paths().betweenness, meter_); }
  Column Clustering() { return NormaliseByRank(ComputeClustering(graph_, meter_), meter_); }

  Column Degree() {
    std::vector<double> degrees(graph_.node_count());
    for (NodeId node = 0; node < graph_.node_count(); ++node) degrees[node] = graph_.Degree(node);
    return NormaliseByRank(degrees, meter_);
  }

  Column LogDegree() {
    return Map([&](NodeId node) { return std::log1p(graph_.Degree(node)) / 3 - 0.5; });
  }

  Column RawClustering() {
    const std::vector<double> clustering = ComputeClustering(graph_, meter_);
    return Map([&](NodeId node) { return 2 * clustering[node] - 0.5; });
  }

  Column Budget() {
    return Map([&](NodeId /*node*/) { return std::log(Share()) / 2 + 1; });
  }

  // How early adaptive highest-degree removal takes the node: 0 where it just spends the budget.
  Column RemovalOrder() {
    constexpr double kRange = 3;
    Column column(graph_.node_count(), -1);
    double position = 0;
    for (const NodeId node : Order()) {
      const double lead = std::log((budget_ + 1) / ++position);
      column[node] = static_cast<float>(std::clamp(lead / kRange, -1.0, 1.0));
    }
    return column;
  }

  // The nodes that hang on this one alone.
  Column CutOff() {
    return FromWalks({}, [](const CutTree::Visit& visit, int64_t size) {
      return std::log1p(static_cast<double>(visit.Gain(size)) / static_cast<double>(size)) / 2;
    });
  }

  // After adaptive highest-degree removal of the budget, the size of the node's component on a
  // logarithmic scale from 0 to 1; -1 for the removed.
  Column PartSize() {
    const std::span<const NodeId> order = Order();
    const double scale = std::log1p(graph_.node_count());
    return FromWalks(order.first(std::min<size_t>(order.size(), budget_)),
                     [&](const CutTree::Visit& /*visit*/, int64_t size) {
                       return std::log(static_cast<double>(size)) / scale;
                     });
  }

  SketchColumns& Sketches() {
    return sketches_ ? *sketches_ : sketches_.emplace(graph_, budget_, executor_, listener_);
  }

 private:
  [[nodiscard]] double Share() const { return (budget_ + 1.0) / (graph_.node_count() + 1.0); }

  const PathCentralities& Paths() {
    return paths_ ? *paths_ : paths_.emplace(ComputePathCentralities(graph_, executor_));
  }

  const std::vector<NodeId>& Order() {
    // No feature tells the later ones apart.
    const auto count = std::min<int64_t>(graph_.node_count(), 21 * (int64_t{budget_} + 1));
    if (!order_) order_ = RemoveByAdaptiveDegree(graph_, static_cast<NodeId>(count), meter_);
    return *order_;
  }

  template <typename Value>
  Column Map(const Value& value) {
    Column column(graph_.node_count());
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      meter_.Spend(4);
      column[node] = static_cast<float>(value(node));
    }
    return column;
  }

  template <typename Value>
  Column FromWalks(std::span<const NodeId> removed, const Value& value) {
    Column column(graph_.node_count(), -1);
    VisitAll(graph_, removed, meter_, [&](const CutTree::Visit& visit, int64_t size) {
      column[visit.node] = static_cast<float>(value(visit, size));
    });
    return column;
  }

  NodeId budget_;
  SketchListener listener_;
  Executor& executor_;
  Meter meter_;
  std::optional<Graph> unweighted_;  // No feature knows of weights.
  const Graph& graph_;
  std::optional<PathCentralities> paths_;
  std::optional<std::vector<NodeId>> order_;
  std::optional<SketchColumns> sketches_;
};

const std::map<std::string, Column (Extractor::*)()> kColumns{
    {"closeness", &Extractor::Closeness},  {"betweenness", &Extractor::Betweenness},
    {"degree", &Extractor::Degree},        {"clustering", &Extractor::Clustering},
    {"log_degree", &Extractor::LogDegree}, {"raw_clustering", &Extractor::RawClustering},
    {"budget", &Extractor::Budget},        {"removal_order", &Extractor::RemovalOrder},
    {"cut_off", &Extractor::CutOff},       {"part_size", &Extractor::PartSize}};

std::vector<float> RowsOf(std::span<const NodeId> nodes, std::span<const std::string> names,
                          Extractor& extractor) {
  std::vector<float> rows(nodes.size() * names.size());
  for (size_t index = 0; index < names.size(); ++index) {
    const auto put = [&](const auto& value) {
      for (size_t row = 0; row < nodes.size(); ++row) rows[row * names.size() + index] = value(row);
    };
    if (SketchColumns::Has(names[index])) {
      const Column column = extractor.Sketches().Compute(names[index], nodes);
      put([&](size_t row) { return column[row]; });
    } else {
      const Column column = std::invoke(kColumns.at(names[index]), extractor);
      put([&](size_t row) { return column[nodes[row]]; });
    }
  }
  return rows;
}

}  // namespace

std::vector<std::string> PaperFeatures() {
  return {"closeness", "betweenness", "degree", "clustering"};
}

std::vector<std::string> FastFeatures() {
  return {"log_degree", "raw_clustering", "budget", "removal_order", "cut_off", "part_size"};
}

std::vector<std::string> SketchFeatures() {
  return {"log_degree",   "budget",      "first_sketch", "second_sketch", "degree_sketch",
          "border_share", "degree_lead", "sketch_gain",  "sketch_degree", "sketch_part"};
}

bool IsFeature(const std::string& name) {
  return kColumns.contains(name) || SketchColumns::Has(name);
}

std::vector<float> NormaliseByRank(std::span<const double> values, Meter& meter) {
  std::vector<std::pair<double, NodeId>> sorted;
  sorted.reserve(values.size());
  for (const double value : values) sorted.emplace_back(value, sorted.size());
  std::ranges::sort(sorted, [&](const auto& a, const auto& b) {
    meter.Spend(1);
    return a.first < b.first;
  });
  // Sums taken in another order differ in their last bits, and must still count as equal.
  constexpr double kTolerance = 1e-10;
  std::vector<float> ranks(values.size());
  for (size_t first = 0, end = 0; first < sorted.size(); first = end) {
    const double limit = sorted[first].first + kTolerance * std::abs(sorted[first].first);
    for (++end; end < sorted.size() && sorted[end].first <= limit;) ++end;
    const double rank = static_cast<double>(first + 1 + end) / 2;
    for (size_t i = first; i < end; ++i) {
      ranks[sorted[i].second] = static_cast<float>(rank / static_cast<double>(sorted.size()) - 0.5);
    }
  }
  return ranks;
}

std::vector<float> ComputeFeatures(const Graph& graph, NodeId budget,
                                   std::span<const std::string> names, Executor& executor) {
  Extractor extractor(graph, budget, executor);
  return RowsOf(AllNodes(graph), names, extractor);
}

std::vector<float> Inputs::ToAllNodes(std::vector<float> scores, const Graph& graph) const {
  if (!among) return scores;
  const float lowest = std::ranges::min(scores);
  std::vector<float> all(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node)
    all[node] = lowest * (1 - 1 / static_cast<float>(1 + graph.Degree(node)));
  for (size_t row = 0; row < nodes.size(); ++row) all[nodes[row]] = scores[row];
  return all;
}

Inputs ComputeInputs(const Graph& graph, NodeId budget, const Architecture& architecture,
                     Executor& executor, const SketchListener& listener) {
  Extractor extractor(graph, budget, executor, listener);
  Inputs inputs{architecture.shortlist ? extractor.Sketches().Shortlist() : AllNodes(graph)};
  inputs.rows = RowsOf(inputs.nodes, architecture.features, extractor);
  Meter meter(executor);
  if (std::ssize(inputs.nodes) < graph.node_count())
    inputs.among = graph.Among(inputs.nodes, meter);
  return inputs;
}

Work EstimateFeatureWork(const Graph& graph, NodeId budget, std::span<const std::string> names,
                         int threads) {
  const bool paths = std::ranges::any_of(
      names, [](const std::string& name) { return name == "closeness" || name == "betweenness"; });
  Work passes = 2 * std::ssize(names) + (paths ? 2 * PivotCount(graph) : 0);
  if (std::ranges::any_of(names, SketchColumns::Has)) {
    const int coarsenings = CountCoarsenings(graph, budget);
    passes += coarsenings > 0 ? 50 + 80 / std::min(threads, coarsenings) : 20;
  }
  return graph.traversal_work() * passes;
}

}  // namespace k2ga
