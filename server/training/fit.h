#pragma once

#include <functional>

#include "server/model/architecture.h"
#include "server/training/assessment.h"

namespace k2ga {

// The defaults are the paper's Table II.
struct FitOptions {
  Architecture architecture;
  double learning_rate = 0.001;
  double weight_decay = 0.001;
  int epochs = 200;
  // Graphs are joined into batches of at least this many nodes.
  int batch_nodes = 2000;
  Criterion criterion = Criterion::kAuc;
  uint64_t seed = 1;
  std::string device = "cpu";
  // Weights to fine-tune. If empty, training starts from Glorot's random ones.
  Weights start;
};

struct EpochReport {
  int epoch;
  double loss;
  Assessment validation;
};

struct FitResult {
  Weights weights;  // From the epoch that did best in validation.
  Assessment validation;
  Assessment test;
};

// Minimises the negative log-likelihood of the samples' frequencies with Adam.
[[nodiscard]] absl::StatusOr<FitResult> Fit(
    const Split& split, const FitOptions& options,
    const std::function<void(const EpochReport&)>& progress);

}  // namespace k2ga
