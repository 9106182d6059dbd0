#pragma once

#include <deque>

#include "server/search/objectives/components/annealing/fringe_annealer.h"
#include "server/search/objectives/components/annealing/part_annealer.h"

namespace k2ga {

// One annealing run, as planned.
struct Recipe {
  AnnealSettings settings;
  // Its length, in passes over the graph.
  double passes = 0;
};

// One annealing run from scratch, as it turned out.
struct FreshRun {
  AnnealSettings settings;
  Value value;
  double final_price;
};

// One run of the fringe annealer, with the worth at which it ended.
struct FringeRecord {
  FringeSettings settings;
  bool improved;
};

// Settings for annealing the contraction around a removal that was made with `origin`.
[[nodiscard]] AnnealSettings ProposeForContraction(AnnealSettings origin, Random& random);

// Learns annealing settings from what pays during one solve: a small evolution strategy for runs
// from scratch, and a memory of what recent reheats gained. Each trial takes a cheap copy.
class Tuner {
 public:
  // `price_guess` is what the best removal's tally comes to for each removed node. Good prices have
  // been within a factor of 0.7 to 7 of the final guess on every kind of graph tried.
  [[nodiscard]] AnnealSettings ProposeFresh(double price_guess, Random& random) const;
  void RecordFresh(const FreshRun& run);

  // A reheat of a removal that was made with `origin`, of at most `max_passes`.
  [[nodiscard]] Recipe ProposeReheat(const AnnealSettings& origin, double max_passes,
                                     Random& random) const;
  // `gain` is by how much it improved its parent, which may be nothing.
  void RecordReheat(const Recipe& recipe, double gain);

  [[nodiscard]] FringeSettings ProposeFringe(Random& random) const;
  void RecordFringe(const FringeRecord& run);

  // The settings of the best run from scratch, or a guess.
  [[nodiscard]] AnnealSettings Best(double price_guess) const;

 private:
  struct Reheat {
    Recipe recipe;
    double merit;
  };

  std::vector<FreshRun> best_fresh_;  // Best first.
  int64_t fresh_runs_ = 0;
  std::deque<Reheat> reheats_;  // The latest.
  FringeSettings fringe_;       // Of the last run that improved its parent.
};

}  // namespace k2ga
