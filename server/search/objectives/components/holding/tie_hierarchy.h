#pragma once

#include <vector>

#include "server/graph/potts.h"

namespace k2ga {

// Ever larger clusters of a TieGraph, made at ever higher prices until the ties between them are as
// strong as is asked. Its lower levels, which are most of the work, serve every later aim too.
class TieHierarchy {
 public:
  // `price` is that of the first clusters, which should hold a few vertices each.
  TieHierarchy(TieGraph finest, double price, Meter& meter);

  // Both rebuild the top: so that it is made at this price, or so that the ties between its
  // vertices sum to just under this strength.
  void AimAtPrice(double price, Random& random, Meter& meter);
  void AimAtStrength(double strength, Random& random, Meter& meter);

  [[nodiscard]] Refined Refine(Random& random, Meter& meter) const;

  // The top level's.
  [[nodiscard]] double strength() const { return strengths_.back(); }
  [[nodiscard]] double price() const { return levels_.back().price; }

 private:
  // Adds a level at this price, and gives whether the ties' sum has fallen by `most_saved`. The
  // moves end there, and such a level is dropped again unless `keeps` is set.
  bool Coarsen(float price, double most_saved, bool keeps, Random& random, Meter& meter);
  void DropTop();

  std::vector<TieLevel> levels_;
  std::vector<double> strengths_;  // Of all ties of each level.
};

}  // namespace k2ga
