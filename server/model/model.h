#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "server/graph/graph.h"
#include "server/model/model_entry.h"

namespace k2ga {

class Gat;

// Where models run, and what they share there. Thread-safe.
class Device {
 public:
  // `request` is auto, cpu, cuda or cuda:N. Also confines LibTorch and OpenBLAS to the thread that
  // calls them, so that they do not compete with the worker pool.
  [[nodiscard]] static absl::StatusOr<std::shared_ptr<Device>> Open(const std::string& request,
                                                                    int max_inferences);

  Device(std::string name, int max_inferences)
      : name_(std::move(name)), free_slots_(max_inferences) {}

  // "cpu" or "cuda:N".
  [[nodiscard]] const std::string& name() const { return name_; }

  // Inferences that ran out of memory here and were run again on the CPU.
  [[nodiscard]] int64_t fallbacks() const { return fallbacks_; }

 private:
  friend class Model;

  // Waits, without holding a worker, for one of the slots. Throws Interrupted.
  [[nodiscard]] std::shared_ptr<void> TakeSlot(Executor& executor);

  std::string name_;
  std::atomic<int> free_slots_;
  std::atomic<int64_t> fallbacks_ = 0;
};

// One version of the network, with its weights resident on the device. Thread-safe.
class Model {
 public:
  // Also runs the model once, so that the first request does not pay for LibTorch's set-up.
  [[nodiscard]] static absl::StatusOr<std::shared_ptr<const Model>> Create(
      int64_t version, const ModelEntry& entry, std::shared_ptr<Device> device);

  // For each node, the probability that it is critical. Throws Interrupted.
  [[nodiscard]] absl::StatusOr<std::vector<float>> Score(const Graph& graph, NodeId budget,
                                                         Executor& executor) const;

  // A rough time for Score, from the sizes alone so that it is the same under any load.
  [[nodiscard]] Seconds EstimateTime(const Graph& graph, int threads) const;

  [[nodiscard]] int64_t version() const { return version_; }

 private:
  Model() = default;

  int64_t version_ = 0;
  std::shared_ptr<Device> device_;
  std::shared_ptr<const Gat> resident_;
  std::shared_ptr<const Gat> on_cpu_;
};

}  // namespace k2ga
