#pragma once

#include <memory>
#include <span>
#include <stdexcept>

#include "server/graph/graph.h"
#include "server/model/architecture.h"

namespace k2ga {

class EngineError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A network with its weights on one device. Thread-safe.
class Scorer {
 public:
  virtual ~Scorer() = default;

  // From a row of features for each node, the probability that it is critical. The graph must have
  // a node. Throws Interrupted or EngineError.
  [[nodiscard]] virtual std::vector<float> Score(const Graph& graph,
                                                 std::span<const float> features,
                                                 Executor& executor) const = 0;
};

// A way to run the network. Thread-safe.
class Engine {
 public:
  virtual ~Engine() = default;

  // As --engine spells it.
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual int CountGpus() const = 0;
  // Says what it finds, for the message about a GPU that is missing.
  [[nodiscard]] virtual std::string DescribeGpus() const = 0;

  // `device` is cpu or cuda:N, and the weights must fit the architecture. Throws EngineError.
  [[nodiscard]] virtual std::unique_ptr<const Scorer> Load(const Architecture& architecture,
                                                           const Weights& weights,
                                                           const std::string& device) const = 0;
};

// On the CPU alone, with Eigen.
[[nodiscard]] const Engine& BuiltinEngine();

// The one function of the LibTorch module, which is built along with the server that loads it.
// Confines LibTorch and OpenBLAS to the thread that calls them, so that they do not compete with
// the worker pool.
extern "C" [[gnu::visibility("default")]] const Engine* K2gaTorchEngine();

}  // namespace k2ga
