#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "server/graph/generators.h"
#include "server/model/features.h"
#include "server/model/model.h"
#include "tests/support/reference.h"

// The network as the paper writes it, to hold each engine against.
namespace k2ga {

using Matrix = std::vector<std::vector<double>>;

inline ModelEntry RandomEntry(const Architecture& architecture, uint64_t seed) {
  Random random(seed);
  ModelEntry entry{architecture};
  for (const auto& [name, shape] : architecture.TensorShapes()) {
    Array& array = entry.weights[name] = {shape, {}};
    size_t size = 1;
    for (const int64_t extent : shape) size *= extent;
    while (array.values.size() < size)
      array.values.push_back(static_cast<float>(0.5 * random.Normal()));
  }
  return entry;
}

inline const Architecture kSmall{PaperFeatures(), 3, 8, 2, true};

// Rows `first` to `first + count` of a weight matrix, applied to each input row.
inline Matrix Apply(const Array& weight, size_t first, size_t count, const Matrix& inputs) {
  Matrix outputs(inputs.size(), std::vector<double>(count, 0));
  for (size_t row = 0; row < inputs.size(); ++row) {
    const size_t width = inputs[row].size();
    for (size_t i = 0; i < count * width; ++i) {
      outputs[row][i / width] += weight.values[first * width + i] * inputs[row][i % width];
    }
  }
  return outputs;
}

inline void AddBiasAndElu(const Array& bias, bool elu, Matrix& rows) {
  for (auto& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      row[i] += bias.values[i];
      if (elu && row[i] < 0) row[i] = std::expm1(row[i]);
    }
  }
}

// Equations 6 and 7, node by node.
inline Matrix PlainLayer(const ModelEntry& entry, int layer, const Graph& graph,
                         const Matrix& inputs) {
  const auto tensor = [&](const char* name) {
    return entry.weights.at("gat." + std::to_string(layer) + name);
  };
  const int width = entry.architecture.width;
  Matrix outputs = Apply(tensor(".res.weight"), 0, width, inputs);
  for (int head = 0; head < entry.architecture.heads; ++head) {
    const Matrix mapped = Apply(tensor(".lin.weight"), head * width, width, inputs);
    const Matrix from = Apply(tensor(".att_src"), head, 1, mapped);
    const Matrix to = Apply(tensor(".att_dst"), head, 1, mapped);
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      std::vector<NodeId> others(graph.Neighbours(node).begin(), graph.Neighbours(node).end());
      others.push_back(node);
      const auto weight = [&](NodeId other) {
        const double logit = from[other][0] + to[node][0];
        return std::exp(logit < 0 ? 0.2 * logit : logit);
      };
      double total = 0;
      for (const NodeId other : others) total += weight(other) * entry.architecture.heads;
      for (const NodeId other : others) {
        for (int i = 0; i < width; ++i)
          outputs[node][i] += weight(other) / total * mapped[other][i];
      }
    }
  }
  AddBiasAndElu(tensor(".bias"), true, outputs);
  return outputs;
}

inline std::vector<double> PlainScores(const ModelEntry& entry, const Graph& graph) {
  InlineExecutor executor;
  const std::vector<float> features = ComputeFeatures(graph, 1, PaperFeatures(), executor);
  Matrix rows;
  for (auto row = features.begin(); row != features.end(); row += 4)
    rows.emplace_back(row, row + 4);
  for (int layer = 0; layer < entry.architecture.layers; ++layer)
    rows = PlainLayer(entry, layer, graph, rows);
  for (int layer = 0; layer < 3; ++layer) {
    const std::string prefix = "dense." + std::to_string(layer);
    const Array& bias = entry.weights.at(prefix + ".bias");
    rows = Apply(entry.weights.at(prefix + ".weight"), 0, bias.values.size(), rows);
    AddBiasAndElu(bias, layer < 2, rows);
  }
  std::vector<double> scores;
  for (const auto& row : rows) scores.push_back(1 / (1 + std::exp(row[0] - row[1])));
  return scores;
}

// On a graph of several chunks, with an isolated node.
inline void ExpectPlainScores(const std::shared_ptr<Device>& device,
                              const std::function<void()>& before) {
  Random random(1);
  const Graph graph = reference::MakeGraph(2501, PreferentialEdges(2500, 2, 0.3, random));
  const ModelEntry entry = RandomEntry(kSmall, 2);
  const auto model = Model::Create(1, entry, device);
  ASSERT_TRUE(model.ok()) << model.status();
  before();
  InlineExecutor executor;
  const auto scores = (*model)->Score(graph, 1, executor);
  ASSERT_TRUE(scores.ok()) << scores.status();
  const std::vector<double> expected = PlainScores(entry, graph);
  ASSERT_GT(std::ranges::max(expected) - std::ranges::min(expected), 0.1);
  for (size_t node = 0; node < expected.size(); ++node)
    ASSERT_NEAR((*scores)[node], expected[node], 1e-4);
}

}  // namespace k2ga
