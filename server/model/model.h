#pragma once

#include <memory>
#include <string>
#include <vector>

#include "server/model/device.h"
#include "server/model/model_entry.h"
#include "server/model/sketch/sketch.h"

namespace k2ga {

// One version of the network, with its weights resident on the device. Thread-safe.
class Model {
 public:
  // Also runs the model once, so that the first request does not pay for the engine's set-up.
  [[nodiscard]] static absl::StatusOr<std::shared_ptr<const Model>> Create(
      int64_t version, const ModelEntry& entry, std::shared_ptr<Device> device);

  // For each node, the probability that it is critical. Throws Interrupted.
  [[nodiscard]] absl::StatusOr<std::vector<float>> Score(const Graph& graph, NodeId budget,
                                                         Executor& executor,
                                                         const SketchListener& listener = {}) const;

  // A rough time for Score, from the problem alone so that it is the same under any load.
  [[nodiscard]] Seconds EstimateTime(const Graph& graph, NodeId budget, int threads) const;

  // Whether it reads sketches, and so knows long cuts.
  [[nodiscard]] bool SeesFar() const;

  [[nodiscard]] int64_t version() const { return version_; }

 private:
  Model() = default;

  int64_t version_ = 0;
  Architecture architecture_;
  std::shared_ptr<Device> device_;
  std::shared_ptr<const Scorer> resident_;
  std::shared_ptr<const Scorer> on_cpu_;
};

}  // namespace k2ga
