#include "server/search/objectives/components/holding/tie_hierarchy.h"

#include <cmath>
#include <numeric>

namespace k2ga {
namespace {

double StrengthOf(const TieGraph& graph, Meter& meter) {
  meter.Spend(1 + std::ssize(graph.ties) / 2);
  double twice = 0;
  for (const TieGraph::Tie& tie : graph.ties) twice += tie.strength;
  return twice / 2;
}

constexpr float kWidestStep = 4;  // From one level's price to the next.

}  // namespace

TieHierarchy::TieHierarchy(TieGraph finest, double price, Meter& meter)
    : strengths_{StrengthOf(finest, meter)} {
  levels_.push_back({std::move(finest), {}, static_cast<float>(price) / kWidestStep});
}

void TieHierarchy::AimAtPrice(double price, Random& random, Meter& meter) {
  constexpr int kLevelsAtPrice = 3;  // One level does not make all the merges that pay.
  while (levels_.size() > 1 && levels_.back().price > price) DropTop();
  const double rise = price / levels_.back().price;
  const int steps = static_cast<int>(std::round(std::log(rise) / std::log(kWidestStep)));
  for (int left = std::max(steps, 1) - 1; left > -kLevelsAtPrice; --left) {
    Coarsen(static_cast<float>(price / std::pow(kWidestStep, std::max(left, 0))), HUGE_VAL,
            /*keeps=*/true, random, meter);
  }
}

void TieHierarchy::AimAtStrength(double strength, Random& random, Meter& meter) {
  // A step that would pass the aim is tried again shorter. The shortest ends as it gets there.
  constexpr float kShortestStep = 1.3F;
  // The levels near the last aim could not take a new one far.
  constexpr double kRoom = 1.1;
  while (levels_.size() > 1 && strengths_.back() < kRoom * strength) DropTop();
  for (float step = kWidestStep; strengths_.back() > strength;) {
    const float price = levels_.back().price * step;
    const bool shortest = step < kShortestStep;
    if (!std::isfinite(price)) return;
    if (!Coarsen(price, strengths_.back() - strength, shortest, random, meter)) continue;
    if (shortest) return;
    step = std::sqrt(step);
  }
}

bool TieHierarchy::Coarsen(float price, double most_saved, bool keeps, Random& random,
                           Meter& meter) {
  constexpr int kRounds = 2;
  const TieGraph& top = levels_.back().graph;
  std::vector<int32_t> clusters(top.size());
  std::iota(clusters.begin(), clusters.end(), 0);
  const Moved moved = MoveVertices(top, {price, kRounds, most_saved},
                                   std::vector<uint8_t>(top.size(), 1), clusters, random, meter);
  const bool arrives = moved.saved >= most_saved;
  if (arrives && !keeps) return true;
  const int32_t count = NumberClusters(clusters);
  if (count == top.size()) {
    levels_.back().price = price;
    return false;
  }
  levels_.push_back(MergeClusters(top, std::move(clusters), count, price, meter));
  strengths_.push_back(StrengthOf(levels_.back().graph, meter));
  return arrives;
}

void TieHierarchy::DropTop() {
  levels_.pop_back();
  strengths_.pop_back();
}

Refined TieHierarchy::Refine(Random& random, Meter& meter) const {
  std::vector<const TieLevel*> levels;
  for (const TieLevel& level : levels_) levels.push_back(&level);
  return RefineClusters(levels, random, meter);
}

}  // namespace k2ga
