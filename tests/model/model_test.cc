#include "server/model/model.h"

#include <c10/core/CPUAllocator.h>
#include <gtest/gtest.h>
#include <torch/version.h>

#include <cmath>
#include <cstring>

#include "server/graph/generators.h"
#include "server/model/features.h"
#include "server/model/model_store.h"
#include "server/training/auc.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using Matrix = std::vector<std::vector<double>>;

ModelEntry RandomEntry(const Architecture& architecture, uint64_t seed) {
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

const Architecture kSmall{PaperFeatures(), 3, 8, 2, true};

// Rows `first` to `first + count` of a weight matrix, applied to each input row.
Matrix Apply(const Array& weight, size_t first, size_t count, const Matrix& inputs) {
  Matrix outputs(inputs.size(), std::vector<double>(count, 0));
  for (size_t row = 0; row < inputs.size(); ++row) {
    const size_t width = inputs[row].size();
    for (size_t i = 0; i < count * width; ++i) {
      outputs[row][i / width] += weight.values[first * width + i] * inputs[row][i % width];
    }
  }
  return outputs;
}

void AddBiasAndElu(const Array& bias, bool elu, Matrix& rows) {
  for (auto& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      row[i] += bias.values[i];
      if (elu && row[i] < 0) row[i] = std::expm1(row[i]);
    }
  }
}

// Equations 6 and 7, node by node.
Matrix PlainLayer(const ModelEntry& entry, int layer, const Graph& graph, const Matrix& inputs) {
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

std::vector<double> PlainScores(const ModelEntry& entry, const Graph& graph) {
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
void ExpectPlainScores(const std::shared_ptr<Device>& device, const std::function<void()>& before) {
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

TEST(Model, ChunkedInferenceEqualsThePapersEquations) {
  ExpectPlainScores(*Device::Open("cpu", 1), [] {});
}

TEST(Model, GivesTheSameScoresOnCuda) {
  const auto device = Device::Open("cuda", 1);
  if (!device.ok()) GTEST_SKIP() << device.status().message();
  ExpectPlainScores(*device, [] {});
}

#if TORCH_VERSION_MAJOR < 2
#define K2GA_ALLOCATE_CONST const
#else
#define K2GA_ALLOCATE_CONST
#endif

// Fails once as CUDA's allocator does when the device is full.
struct FailingAllocator : c10::Allocator {
  c10::DataPtr allocate(size_t bytes) K2GA_ALLOCATE_CONST override {
    TORCH_CHECK_WITH(OutOfMemoryError, --until_failure != 0, "out of memory");
    return c10::GetDefaultCPUAllocator()->allocate(bytes);
  }
#if TORCH_VERSION_MAJOR >= 2
  void copy_data(void* to, const void* from, size_t bytes) const override {
    std::memcpy(to, from, bytes);
  }
#endif

  mutable int64_t until_failure = 50;
};

TEST(Model, FallsBackToTheCpuAndCountsItWhenTheDeviceIsOutOfMemory) {
  static FailingAllocator allocator;
  const std::shared_ptr<Device> device = *Device::Open("cpu", 1);
  ExpectPlainScores(device, [] { c10::SetCPUAllocator(&allocator, 1); });
  EXPECT_EQ(device->fallbacks(), 1);
}

TEST(Features, EqualValuesShareTheirMeanRank) {
  EXPECT_EQ(NormaliseByRank(std::vector{7.0, 0.1 + 0.2, 0.3, 0.0}, reference::FreeMeter()),
            std::vector({0.5F, 0.125F, 0.125F, -0.25F}));
}

TEST(Auc, IsTheShareOfRightlyOrderedPairs) {
  EXPECT_EQ(Auc(std::vector{.9F, .5F, .5F, .1F}, std::vector{1.F, 1.F, 0.F, 0.F}), 3.5 / 4);
  EXPECT_EQ(Auc(std::vector{.9F, .5F}, std::vector{1.F, 1.F}), std::nullopt);
}

TEST(WeightsFile, RefusesEveryTruncationAndValuesThatAreNotFinite) {
  Weights weights{{"a", {{2, 2}, {1, 2, 3, 4}}}};
  const std::string bytes = EncodeSafetensors(weights);
  EXPECT_EQ(*DecodeSafetensors(bytes), weights);
  for (size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_TRUE(absl::IsDataLoss(DecodeSafetensors(bytes.substr(0, size)).status())) << size;
  }
  weights["a"].values[1] = NAN;
  EXPECT_EQ(DecodeSafetensors(EncodeSafetensors(weights)).status().message(),
            "tensor a holds a value that is not finite");
}

TEST(ModelStore, ServesTheNewestVersionThatWorksAndNamesWhatIsWrongWithOthers) {
  const reference::ScratchFolder folder;
  ModelStore store(folder.path, *Device::Open("cpu", 1));
  EXPECT_TRUE(absl::IsNotFound(store.Refresh()));
  const auto refusal = [&](int64_t version, const ModelEntry& entry) {
    EXPECT_TRUE(WriteModelEntry(ModelEntryFolder(folder.path, version), entry).ok());
    EXPECT_TRUE(store.Refresh().ok());
    return std::string(store.Get(version).status().message());
  };
  ModelEntry entry = RandomEntry(kSmall, 3);
  EXPECT_EQ(refusal(2, entry), "");
  EXPECT_EQ(refusal(10, entry), "");
  entry.architecture.heads = 3;
  EXPECT_NE(refusal(11, entry).find("the architecture needs 1x3x8"), std::string::npos);
  entry.architecture.features[0] = "charm";
  EXPECT_NE(refusal(12, entry).find("unknown feature charm"), std::string::npos);
  EXPECT_EQ(store.versions(), std::vector<int64_t>({2, 10}));
  EXPECT_EQ(store.refusals(), 2);

  std::filesystem::remove_all(folder.path / "gat");
  EXPECT_TRUE(store.Refresh().ok());
  EXPECT_EQ((*store.Get(0))->version(), 10);
  EXPECT_TRUE(absl::IsNotFound(store.Get(2).status()));
}

}  // namespace
}  // namespace k2ga
