#pragma once

#include <functional>

#include "server/model/architecture.h"
#include "server/training/samples.h"

namespace k2ga {

// The defaults are the paper's Table II.
struct FitOptions {
  Architecture architecture;
  double learning_rate = 0.001;
  double weight_decay = 0.001;
  int epochs = 200;
  // Graphs are joined into batches of at least this many nodes.
  int batch_nodes = 2000;
  uint64_t seed = 1;
  std::string device = "cpu";
  // Weights to fine-tune. If empty, training starts from Glorot's random ones.
  Weights start;
};

struct EpochReport {
  int epoch;
  double loss;
  double validation_auc;
};

struct FitResult {
  Weights weights;  // From the epoch with the best validation AUC.
  double validation_auc = 0;
  double test_auc = 0;
};

// Minimises the negative log-likelihood of the samples' frequencies with Adam.
[[nodiscard]] absl::StatusOr<FitResult> Fit(
    const Split& split, const FitOptions& options,
    const std::function<void(const EpochReport&)>& progress);

}  // namespace k2ga
