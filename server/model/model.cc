#include "server/model/model.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cmath>

#include "server/model/chunks.h"
#include "server/model/features.h"
#include "server/model/sketch/sketch_columns.h"
#include "server/runtime/log.h"

namespace k2ga {
namespace {

// Below this many nodes and edge ends, an inference needs so little memory that it takes no slot.
constexpr Work kSmallGraph = 100'000;

}  // namespace

absl::StatusOr<std::shared_ptr<const Model>> Model::Create(int64_t version, const ModelEntry& entry,
                                                           std::shared_ptr<Device> device) {
  Model model;
  model.version_ = version;
  model.device_ = std::move(device);
  model.architecture_ = entry.architecture;
  try {
    const Device& target = *model.device_;
    model.on_cpu_ = target.engine().Load(entry.architecture, entry.weights, "cpu");
    model.resident_ = target.is_cpu()
                          ? model.on_cpu_
                          : target.engine().Load(entry.architecture, entry.weights, target.name());
  } catch (const EngineError& error) {
    return absl::InternalError(error.what());
  }
  InlineExecutor executor;
  Meter meter(executor);
  const Graph path(3, std::vector<Edge>{{0, 1}, {1, 2}}, meter);
  if (const auto scores = model.Score(path, 1, executor); !scores.ok()) return scores.status();
  return std::make_shared<const Model>(std::move(model));
}

absl::StatusOr<std::vector<float>> Model::Score(const Graph& graph, NodeId budget,
                                                Executor& executor,
                                                const SketchListener& listener) const {
  if (graph.node_count() == 0) return std::vector<float>();
  const Inputs inputs = ComputeInputs(graph, budget, architecture_, executor, listener);
  const Graph& seen = inputs.among ? *inputs.among : graph;
  std::vector<float> scores;
  try {
    try {
      const std::shared_ptr<void> slot =
          seen.traversal_work() > kSmallGraph ? device_->TakeSlot(executor) : nullptr;
      scores = resident_->Score(seen, inputs.rows, executor);
    } catch (const EngineError& error) {
      // A full device may fail in cuBLAS, with an error like any other.
      ++device_->fallbacks_;
      Log(LogLevel::kWarning, "the device failed; inferring on the CPU",
          {{"device", device_->name()},
           {"nodes", int64_t{graph.node_count()}},
           {"cause", std::string(error.what())}});
    }
    if (scores.empty()) scores = on_cpu_->Score(seen, inputs.rows, executor);
  } catch (const EngineError& error) {
    return absl::InternalError(error.what());
  }
  if (std::ranges::any_of(scores, [](float score) { return std::isnan(score); })) {
    return absl::InternalError(absl::StrCat("model ", version_, " overflows on this graph"));
  }
  return inputs.ToAllNodes(std::move(scores), graph);
}

bool Model::SeesFar() const {
  return std::ranges::any_of(architecture_.features, SketchColumns::Has);
}

Seconds Model::EstimateTime(const Graph& graph, NodeId budget, int threads) const {
  // Measured on a 2.4 GHz core, on graphs too large for its cache.
  constexpr double kSecondsPerFeatureWork = 5e-9;
  constexpr double kSecondsPerEdgeAndHead = 4e-8;
  constexpr double kGpuSpeedUp = 20;  // A guess.
  const Architecture& shape = architecture_;
  const auto edges =
      static_cast<double>(graph.traversal_work() + Chunks::kEdgesPerNode * graph.node_count());
  const double seen = shape.shortlist ? SketchColumns::EstimateShortlist(graph, budget) /
                                            std::max(1.0, 1.0 * graph.node_count())
                                      : 1;
  const double network = kSecondsPerEdgeAndHead * seen * edges * shape.layers * shape.heads;
  const auto features =
      static_cast<double>(EstimateFeatureWork(graph, budget, shape.features, threads));
  return Seconds(kSecondsPerFeatureWork * features +
                 network / (device_->is_cpu() ? threads : kGpuSpeedUp));
}

}  // namespace k2ga
