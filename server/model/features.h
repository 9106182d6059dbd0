#pragma once

#include <span>
#include <string>
#include <vector>

#include "server/graph/graph.h"

// The model's inputs. Stored models name theirs, so a feature's definition must never change.
namespace k2ga {

// Closeness, betweenness, degree and clustering, each by equation 8.
[[nodiscard]] std::vector<std::string> PaperFeatures();

// The budget and near-linear features only: no shortest paths. See docs/model.md.
[[nodiscard]] std::vector<std::string> FastFeatures();

[[nodiscard]] bool IsFeature(const std::string& name);

// Equation 8: rank / n - 0.5, from 1 for the smallest. Equal values share their mean rank.
[[nodiscard]] std::vector<float> NormaliseByRank(std::span<const double> values, Meter& meter);

// One row for each node, one column for each name. Throws Interrupted.
[[nodiscard]] std::vector<float> ComputeFeatures(const Graph& graph, NodeId budget,
                                                 std::span<const std::string> names,
                                                 Executor& executor);

// About how much work ComputeFeatures does.
[[nodiscard]] Work EstimateFeatureWork(const Graph& graph, std::span<const std::string> names);

}  // namespace k2ga
