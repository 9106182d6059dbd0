#include "server/model/model.h"

#include <gtest/gtest.h>

#include "server/model/model_store.h"
#include "tests/model/plain_model.h"

namespace k2ga {
namespace {

TEST(BuiltinEngine, EqualsThePapersEquations) {
  ExpectPlainScores(*Device::Open(BuiltinEngine(), "auto", 1), [] {});
}

TEST(Features, EqualValuesShareTheirMeanRank) {
  EXPECT_EQ(NormaliseByRank(std::vector{7.0, 0.1 + 0.2, 0.3, 0.0}, reference::FreeMeter()),
            std::vector({0.5F, 0.125F, 0.125F, -0.25F}));
}

TEST(Features, IgnoreWeights) {
  Random random(1);
  InlineExecutor executor;
  const Graph graph = reference::RandomGraph(40, 60, random);
  EXPECT_EQ(
      ComputeFeatures(reference::RandomlyWeighted(graph, 50, random), 5, FastFeatures(), executor),
      ComputeFeatures(graph, 5, FastFeatures(), executor));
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
  ModelStore store(folder.path, *Device::Open(BuiltinEngine(), "cpu", 1));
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
