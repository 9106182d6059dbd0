#pragma once

#include <functional>
#include <span>

#include "server/training/samples.h"

namespace k2ga {

// What decides between two sets of weights.
enum class Criterion : uint8_t { kAuc, kObjective };

// How good some scores are, over several samples.
struct Assessment {
  double auc = 0;
  // The pairs that the 2k top-scored nodes leave once they are repaired to the budget k, over those
  // of the labelling runs: the geometric mean.
  double objective = 0;

  // Higher is better.
  [[nodiscard]] double Merit(Criterion criterion) const {
    return criterion == Criterion::kAuc ? auc : 1 / objective;
  }
};

// `score` gets an index into `samples`, and gives a score for each of that graph's nodes.
[[nodiscard]] Assessment Assess(std::span<const Sample> samples,
                                const std::function<std::vector<float>(size_t)>& score);

}  // namespace k2ga
