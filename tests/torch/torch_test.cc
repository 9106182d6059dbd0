#include <c10/core/CPUAllocator.h>
#include <gtest/gtest.h>
#include <torch/version.h>

#include <cstring>

#include "server/training/auc.h"
#include "tests/model/plain_model.h"

namespace k2ga {
namespace {

TEST(TorchEngine, EqualsThePapersEquations) {
  ExpectPlainScores(*Device::Open(*K2gaTorchEngine(), "cpu", 1), [] {});
}

TEST(TorchEngine, GivesTheSameScoresOnCuda) {
  const auto device = Device::Open(*K2gaTorchEngine(), "cuda", 1);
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

TEST(TorchEngine, FallsBackToTheCpuAndCountsItWhenTheDeviceIsOutOfMemory) {
  static FailingAllocator allocator;
  const std::shared_ptr<Device> device = *Device::Open(*K2gaTorchEngine(), "cpu", 1);
  ExpectPlainScores(device, [] { c10::SetCPUAllocator(&allocator, 1); });
  EXPECT_EQ(device->fallbacks(), 1);
}

TEST(Auc, IsTheShareOfRightlyOrderedPairs) {
  EXPECT_EQ(Auc(std::vector{.9F, .5F, .5F, .1F}, std::vector{1.F, 1.F, 0.F, 0.F}), 3.5 / 4);
  EXPECT_EQ(Auc(std::vector{.9F, .5F}, std::vector{1.F, 1.F}), std::nullopt);
}

}  // namespace
}  // namespace k2ga
