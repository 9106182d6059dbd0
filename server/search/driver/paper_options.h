#pragma once

#include <cstdint>

namespace k2ga {

// Which node of a large component a swap removes while the search is making progress.
enum class CutRule : uint8_t {
  kRandom,  // Any cut node, as in Algorithm 4.
  kBest,    // The node that disconnects the most pairs, as in section IV-D.
  kNone,    // The paper's ablation: always the node that has waited longest.
};

struct SwapOptions {
  // MaxIter: the search ends after this many swaps in a row without a new best.
  int64_t max_idle_swaps = 1500;
  // limit_num: after this many, it stops preferring cut nodes.
  int64_t cut_node_swaps = 100;
  CutRule cut_rule = CutRule::kRandom;
};

// The parameters of the paper's algorithm. The defaults are its Table III.
struct PaperOptions {
  int population_size = 20;
  double crossover_probability = 0.9;
  double diversity_weight = 0.6;
  SwapOptions improve;
  // Multiplies MaxIter for the first population: above 1 in the long-improvement ablation.
  int64_t first_improvement_factor = 1;
};

}  // namespace k2ga
