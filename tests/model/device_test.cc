#include "server/model/device.h"

#include <gtest/gtest.h>

#include "tests/model/plain_model.h"

namespace k2ga {
namespace {

// The built-in engine, posing as one with a GPU that fails on demand. No real one is at hand.
class FlakyGpu final : public Engine {
 public:
  [[nodiscard]] std::string name() const override { return "flaky"; }
  [[nodiscard]] int CountGpus() const override { return 1; }
  [[nodiscard]] std::string DescribeGpus() const override { return "there is one"; }

  [[nodiscard]] std::unique_ptr<const Scorer> Load(const Architecture& architecture,
                                                   const Weights& weights,
                                                   const std::string& device) const override {
    std::unique_ptr<const Scorer> scorer = BuiltinEngine().Load(architecture, weights, "cpu");
    if (device == "cpu") return scorer;
    return std::make_unique<OnGpu>(*this, std::move(scorer));
  }

  std::string failure;
  mutable int runs = 0;

 private:
  class OnGpu final : public Scorer {
   public:
    OnGpu(const FlakyGpu& gpu, std::unique_ptr<const Scorer> inner)
        : gpu_(gpu), inner_(std::move(inner)) {}

    [[nodiscard]] std::vector<float> Score(const Graph& graph, std::span<const float> features,
                                           Executor& executor) const override {
      ++gpu_.runs;
      if (!gpu_.failure.empty()) throw EngineError(gpu_.failure);
      return inner_->Score(graph, features, executor);
    }

   private:
    const FlakyGpu& gpu_;
    std::unique_ptr<const Scorer> inner_;
  };
};

TEST(Device, AGpuThatRunsNothingMeansTheCpuUnlessItWasAskedFor) {
  FlakyGpu engine;
  EXPECT_EQ((*Device::Open(engine, "auto", 1))->name(), "cuda:0");
  engine.failure = "no kernel image is available";
  EXPECT_EQ((*Device::Open(engine, "auto", 1))->name(), "cpu");
  const absl::Status refusal = Device::Open(engine, "cuda", 1).status();
  EXPECT_TRUE(absl::IsFailedPrecondition(refusal));
  EXPECT_NE(refusal.message().find(engine.failure), std::string::npos);
}

TEST(Device, AnyErrorMovesAnInferenceToTheCpu) {
  FlakyGpu engine;
  const std::shared_ptr<Device> device = *Device::Open(engine, "cuda", 1);
  ExpectPlainScores(device, [&] { engine.failure = "CUBLAS_STATUS_ALLOC_FAILED"; });
  EXPECT_EQ(device->fallbacks(), 1);
}

TEST(Device, WarmingUpRunsOnTheGpuAndSurvivesItsFailure) {
  FlakyGpu engine;
  const std::shared_ptr<Device> device = *Device::Open(engine, "cuda", 1);
  engine.runs = 0;
  device->WarmUp();
  engine.failure = "CUBLAS_STATUS_ALLOC_FAILED";
  device->WarmUp();
  (*Device::Open(engine, "cpu", 1))->WarmUp();
  EXPECT_EQ(engine.runs, 2);
}

}  // namespace
}  // namespace k2ga
