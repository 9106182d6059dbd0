#pragma once

#include <functional>
#include <span>

#include "server/training/samples.h"

namespace k2ga {

// What decides between two sets of weights.
enum class Criterion : uint8_t { kAuc, kObjective, kHolding };

// How good some scores are, over several samples.
struct Assessment {
  double auc = 0;
  // The pairs that the 2k top-scored nodes leave once they are repaired to the budget k, over those
  // of the labelling runs: the geometric mean.
  double objective = 0;
  // The next two are counted for Criterion::kHolding alone. The top-scored nodes are held, up to
  // 0.6 k and as far as their scores pass a half, and a short search chooses the others.
  double held_objective = 0;  // The pairs that this leaves, as `objective` has them.
  double precision = 0;       // The share of the labelling runs that remove a held node.

  // Higher is better.
  [[nodiscard]] double Merit(Criterion criterion) const {
    if (criterion == Criterion::kAuc) return auc;
    return 1 / (criterion == Criterion::kObjective ? objective : held_objective);
  }
};

// `score` gets an index into `samples`, and gives a score for each of that graph's nodes.
[[nodiscard]] Assessment Assess(std::span<const Sample> samples, Criterion criterion,
                                const std::function<std::vector<float>(size_t)>& score);

}  // namespace k2ga
