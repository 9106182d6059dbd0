#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/graph/graph.h"
#include "server/model/architecture.h"
#include "server/model/sketch/sketch.h"

// The model's inputs. Stored models name theirs, so a feature's definition must never change.
namespace k2ga {

// Closeness, betweenness, degree and clustering, each by equation 8.
[[nodiscard]] std::vector<std::string> PaperFeatures();

// The budget and near-linear features only: no shortest paths. See docs/model.md.
[[nodiscard]] std::vector<std::string> FastFeatures();

// Those that see far, through quick cuts of the whole graph.
[[nodiscard]] std::vector<std::string> SketchFeatures();

[[nodiscard]] bool IsFeature(const std::string& name);

// Equation 8: rank / n - 0.5, from 1 for the smallest. Equal values share their mean rank.
[[nodiscard]] std::vector<float> NormaliseByRank(std::span<const double> values, Meter& meter);

// One row for each node, one column for each name. Throws Interrupted.
[[nodiscard]] std::vector<float> ComputeFeatures(const Graph& graph, NodeId budget,
                                                 std::span<const std::string> names,
                                                 Executor& executor);

// What a network is run on.
struct Inputs {
  std::vector<NodeId> nodes;   // In ascending order.
  std::optional<Graph> among;  // The edges among them, unless they are all the nodes.
  std::vector<float> rows;

  // From a score for each row to one for each of the graph's nodes. Those off the shortlist come
  // last, by their degree.
  [[nodiscard]] std::vector<float> ToAllNodes(std::vector<float> scores, const Graph& graph) const;
};

// Throws Interrupted.
[[nodiscard]] Inputs ComputeInputs(const Graph& graph, NodeId budget,
                                   const Architecture& architecture, Executor& executor,
                                   const SketchListener& listener = {});

// About how much work ComputeFeatures does on its busiest thread.
[[nodiscard]] Work EstimateFeatureWork(const Graph& graph, NodeId budget,
                                       std::span<const std::string> names, int threads);

}  // namespace k2ga
