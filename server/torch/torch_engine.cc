#include <ATen/Context.h>
#include <ATen/Parallel.h>
#include <ATen/ops/empty.h>
#include <dlfcn.h>
#include <torch/cuda.h>

#include "server/model/chunks.h"
#include "server/model/engine.h"
#include "server/torch/gat.h"

namespace k2ga {
namespace {

// LibTorch's exceptions end here.
template <typename Body>
auto Translating(const Body& body) try {
  return body();
} catch (const c10::Error& error) {
  throw EngineError(std::string("LibTorch failed: ") + error.what_without_backtrace());
}

class TorchScorer final : public Scorer {
 public:
  explicit TorchScorer(Gat gat) : gat_(std::move(gat)) {}

  [[nodiscard]] std::vector<float> Score(const Graph& graph, std::span<const float> features,
                                         Executor& executor) const override {
    return Translating([&] { return Run(graph, features, executor); });
  }

 private:
  std::vector<float> Run(const Graph& graph, std::span<const float> features,
                         Executor& executor) const {
    const Chunks chunks(graph, gat_.device().is_cpu() ? Chunks::kCpuSize : Chunks::kGpuSize,
                        executor);
    const auto for_each_chunk = [&](const auto& body) {
      chunks.ForEach([&](NodeId begin, NodeId count) {
        // Applies the thread count to this worker, which OpenMP keeps for each thread.
        at::internal::lazy_init_num_threads();
        body(begin, count);
      });
    };
    const Architecture& shape = gat_.architecture();
    const int64_t n = graph.node_count();
    at::Tensor hidden = ToTensor(features, {n, std::ssize(shape.features)}, gat_.device());
    const at::Tensor terms = at::empty({int64_t{2} * shape.heads, n}, hidden.options());
    for (int layer = 0; layer < shape.layers; ++layer) {
      for_each_chunk([&](NodeId begin, NodeId count) {
        terms.narrow(1, begin, count)
            .copy_(gat_.AttentionTerms(layer, hidden.narrow(0, begin, count)));
      });
      const bool last = layer + 1 == shape.layers;
      const at::Tensor next = at::empty({n, last ? 1 : shape.width}, hidden.options());
      for_each_chunk([&](NodeId begin, NodeId count) {
        const EdgeRows rows(graph, begin, begin + count, gat_.device());
        const at::Tensor output = gat_.Attend(layer, hidden, terms, rows);
        next.narrow(0, begin, count)
            .copy_(last ? gat_.Classify(output).narrow(1, 1, 1).exp() : output);
      });
      hidden = next;
    }
    return ToVector(hidden);
  }

  Gat gat_;
};

class TorchEngine final : public Engine {
 public:
  TorchEngine() {
    at::set_num_threads(1);
    // Whether the BLAS is OpenBLAS is settled only when LibTorch is loaded.
    if (void* const setter = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
      reinterpret_cast<void (*)(int)>(setter)(1);
  }

  [[nodiscard]] std::string name() const override { return "libtorch"; }
  [[nodiscard]] int CountGpus() const override {
    return static_cast<int>(torch::cuda::device_count());
  }

  [[nodiscard]] std::string DescribeGpus() const override {
    return "LibTorch finds " + std::to_string(CountGpus()) + " CUDA devices" +
           (at::detail::getCUDAHooks().hasCUDART() ? "" : " (this build has no CUDA)");
  }

  [[nodiscard]] std::unique_ptr<const Scorer> Load(const Architecture& architecture,
                                                   const Weights& weights,
                                                   const std::string& device) const override {
    return Translating([&] {
      return std::make_unique<TorchScorer>(Gat(architecture, weights, at::Device(device)));
    });
  }
};

}  // namespace

const Engine* K2gaTorchEngine() {
  static const TorchEngine kEngine;
  return &kEngine;
}

}  // namespace k2ga
