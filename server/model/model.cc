#include "server/model/model.h"

#include <ATen/Context.h>
#include <ATen/Parallel.h>
#include <ATen/ops/empty.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <torch/cuda.h>

#include "server/model/features.h"
#include "server/model/gat.h"
#include "server/runtime/log.h"

namespace k2ga {
namespace {

// A node's dense products take about as long as this many edges' attention.
constexpr Work kEdgesPerNode = 20;
// In edges. On the CPU a chunk takes about a time slice and stays in cache; a GPU wants far more.
constexpr Work kCpuChunk = 20'000;
constexpr Work kGpuChunk = 4'000'000;
// Below this many nodes and edge ends, an inference needs so little memory that it takes no slot.
constexpr Work kSmallGraph = 100'000;

// Runs a network over a graph one range of nodes at a time, on all the executor's threads.
class ChunkedInference {
 public:
  ChunkedInference(const Gat& gat, const Graph& graph, Executor& executor)
      : gat_(gat), graph_(graph), executor_(executor) {
    const Work limit = gat.device().is_cpu() ? kCpuChunk : kGpuChunk;
    Work size = 0;
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      size += kEdgesPerNode + graph.Degree(node);
      if (size < limit && node + 1 < graph.node_count()) continue;
      bounds_.push_back(node + 1);
      size = 0;
    }
  }

  std::vector<float> Run(std::span<const float> features) {
    const Architecture& shape = gat_.architecture();
    const int64_t n = graph_.node_count();
    at::Tensor hidden = ToTensor(features, {n, std::ssize(shape.features)}, gat_.device());
    const at::Tensor terms = at::empty({int64_t{2} * shape.heads, n}, hidden.options());
    for (int layer = 0; layer < shape.layers; ++layer) {
      ForEachChunk([&](NodeId begin, NodeId count) {
        terms.narrow(1, begin, count)
            .copy_(gat_.AttentionTerms(layer, hidden.narrow(0, begin, count)));
      });
      const bool last = layer + 1 == shape.layers;
      const at::Tensor next = at::empty({n, last ? 1 : shape.width}, hidden.options());
      ForEachChunk([&](NodeId begin, NodeId count) {
        const EdgeRows rows(graph_, begin, begin + count, gat_.device());
        const at::Tensor output = gat_.Attend(layer, hidden, terms, rows);
        next.narrow(0, begin, count)
            .copy_(last ? gat_.Classify(output).narrow(1, 1, 1).exp() : output);
      });
      hidden = next;
    }
    return ToVector(hidden);
  }

 private:
  void ForEachChunk(const std::function<void(NodeId, NodeId)>& body) {
    std::atomic<size_t> next = 1;
    RunOnEachThread(executor_, [&](int /*lane*/) {
      for (size_t chunk = next++; chunk < bounds_.size(); chunk = next++) {
        if (executor_.Yield() != Demand::kContinue) throw Interrupted();
        // Applies the thread count to this worker, which OpenMP keeps for each thread.
        at::internal::lazy_init_num_threads();
        body(bounds_[chunk - 1], bounds_[chunk] - bounds_[chunk - 1]);
      }
    });
  }

  const Gat& gat_;
  const Graph& graph_;
  Executor& executor_;
  std::vector<NodeId> bounds_{0};
};

absl::Status Failure(const c10::Error& error) {
  return absl::InternalError(absl::StrCat("LibTorch failed: ", error.what_without_backtrace()));
}

void UseOneThreadPerCall() {
  at::set_num_threads(1);
  // Whether the BLAS is OpenBLAS is settled only when the program is loaded.
  if (void* const setter = dlsym(RTLD_DEFAULT, "openblas_set_num_threads")) {
    reinterpret_cast<void (*)(int)>(setter)(1);
  }
}

}  // namespace

absl::StatusOr<std::shared_ptr<Device>> Device::Open(const std::string& request,
                                                     int max_inferences) {
  UseOneThreadPerCall();
  if (request == "cpu") return std::make_shared<Device>("cpu", max_inferences);
  const auto gpus = static_cast<int>(torch::cuda::device_count());
  if (request == "auto") {
    return std::make_shared<Device>(gpus > 0 ? "cuda:0" : "cpu", max_inferences);
  }
  int index = 0;
  const std::string prefix = "cuda:";
  if (request != "cuda" &&
      !(absl::StartsWith(request, prefix) &&
        absl::SimpleAtoi(request.substr(prefix.size()), &index) && index >= 0)) {
    return absl::InvalidArgumentError(
        absl::StrCat("--device is ", request, "; it must be auto, cpu, cuda or cuda:N"));
  }
  if (index >= gpus) {
    return absl::FailedPreconditionError(
        absl::StrCat("--device is ", request, ", but LibTorch finds ", gpus, " CUDA devices",
                     at::detail::getCUDAHooks().hasCUDART() ? "" : " (this build has no CUDA)",
                     "; use --device cpu or auto"));
  }
  return std::make_shared<Device>(absl::StrCat(prefix, index), max_inferences);
}

std::shared_ptr<void> Device::TakeSlot(Executor& executor) {
  for (int free = free_slots_; free <= 0 || !free_slots_.compare_exchange_weak(free, free - 1);
       free = free_slots_) {
    if (executor.Pause() != Demand::kContinue) throw Interrupted();
  }
  return {this, [this](void* /*self*/) { ++free_slots_; }};
}

absl::StatusOr<std::shared_ptr<const Model>> Model::Create(int64_t version, const ModelEntry& entry,
                                                           std::shared_ptr<Device> device) {
  Model model;
  model.version_ = version;
  model.device_ = std::move(device);
  try {
    const at::Device target(model.device_->name());
    model.on_cpu_ = std::make_shared<Gat>(entry.architecture, entry.weights, at::kCPU);
    model.resident_ = target.is_cpu()
                          ? model.on_cpu_
                          : std::make_shared<Gat>(entry.architecture, entry.weights, target);
  } catch (const c10::Error& error) {
    return Failure(error);
  }
  InlineExecutor executor;
  Meter meter(executor);
  const Graph path(3, std::vector<Edge>{{0, 1}, {1, 2}}, meter);
  if (const auto scores = model.Score(path, 1, executor); !scores.ok()) return scores.status();
  return std::make_shared<const Model>(std::move(model));
}

absl::StatusOr<std::vector<float>> Model::Score(const Graph& graph, NodeId budget,
                                                Executor& executor) const {
  if (graph.node_count() == 0) return std::vector<float>();
  const std::vector<float> features =
      ComputeFeatures(graph, budget, on_cpu_->architecture().features, executor);
  std::vector<float> scores;
  try {
    try {
      const std::shared_ptr<void> slot =
          graph.traversal_work() > kSmallGraph ? device_->TakeSlot(executor) : nullptr;
      scores = ChunkedInference(*resident_, graph, executor).Run(features);
    } catch (const c10::OutOfMemoryError&) {
      ++device_->fallbacks_;
      Log(LogLevel::kWarning, "device out of memory; inferring on the CPU",
          {{"device", device_->name()}, {"nodes", int64_t{graph.node_count()}}});
    }
    if (scores.empty()) scores = ChunkedInference(*on_cpu_, graph, executor).Run(features);
  } catch (const c10::Error& error) {
    return Failure(error);
  }
  if (std::ranges::any_of(scores, [](float score) { return std::isnan(score); })) {
    return absl::InternalError(absl::StrCat("model ", version_, " overflows on this graph"));
  }
  return scores;
}

Seconds Model::EstimateTime(const Graph& graph, int threads) const {
  // Measured on a 2.4 GHz core, on graphs too large for its cache.
  constexpr double kSecondsPerFeatureWork = 5e-9;
  constexpr double kSecondsPerEdgeAndHead = 4e-8;
  constexpr double kGpuSpeedUp = 20;  // A guess.
  const Architecture& shape = on_cpu_->architecture();
  const auto edges =
      static_cast<double>(graph.traversal_work() + kEdgesPerNode * graph.node_count());
  const double network = kSecondsPerEdgeAndHead * edges * shape.layers * shape.heads;
  const auto features = static_cast<double>(EstimateFeatureWork(graph, shape.features));
  return Seconds(kSecondsPerFeatureWork * features +
                 network / (resident_->device().is_cpu() ? threads : kGpuSpeedUp));
}

}  // namespace k2ga
