#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "server/search/driver/trials/removal.h"
#include "server/search/objectives/components/multilevel/partition.h"

namespace k2ga {

// A subproblem, as far as a hypergraph needs it.
struct CutGoal : Constraint {
  Measure measure;
  double node_cost = 1;  // The mean.

  [[nodiscard]] Value ValueOf(Standing standing) const {
    return Constraint::ValueOf(standing.tally, standing.cut);
  }
};

// A partition of a hypergraph as a search left it: near its goal, but on either side of it.
struct Split {
  std::vector<PartId> parts;
  Standing standing;
  double price = 0;
};

// The tally plus the cut at a price, with a penalty for straying from the budget or limit. At a
// fixed price a search falls to one side or the other: no cut at all, or twice too many.
class Energy {
 public:
  // `price` is for a node of mean cost. `cut` is about what the cut will cost. With a `stiffness`
  // of 1, being over the budget by a tenth of `cut` raises the price by a tenth.
  Energy(const CutGoal& goal, double price, Cost cut, double stiffness)
      : goal_(goal),
        price_(std::max(price, kMinPrice) / goal.node_cost),
        scale_(std::max(static_cast<double>(cut), goal.node_cost)),
        stiffness_(stiffness) {}

  [[nodiscard]] const CutGoal& goal() const { return goal_; }
  [[nodiscard]] double price() const { return price_ * goal_.node_cost; }

  [[nodiscard]] double operator()(Standing standing) const {
    const double excess = Excess(standing);
    const double bent = Bent(excess);
    const double penalty = excess + stiffness_ * bent * (excess - bent / 2);
    const double free = goal_.limit ? price_ * static_cast<double>(standing.cut)
                                    : static_cast<double>(standing.tally);
    return free + price_ * scale_ * penalty;
  }

  // What one more node of mean cost is worth in this state.
  [[nodiscard]] double PriceAt(Standing standing) const {
    const double slope = 1 + stiffness_ * Bent(Excess(standing));
    return goal_.limit ? price() / slope : price() * slope;
  }

  // Moves the price towards the one that would hold this state, by a share from 0 to 1.
  void Adapt(Standing standing, double share) {
    double slope = 1 + stiffness_ * Bent(Excess(standing));
    // No state is below a limit of no overflow, so being at the limit counts as below it.
    if (goal_.limit == 0 && standing.tally == 0) slope = kSlopeAtZero;
    const double factor = std::pow(slope, goal_.limit ? -share : share);
    const double drift = std::clamp(drift_ * factor, 1 / kMaxDrift, kMaxDrift);
    price_ *= drift / std::exchange(drift_, drift);
  }

 private:
  static constexpr double kMinPrice = 1e-6;
  static constexpr double kMinSlope = 0.3;     // Far below the goal, a node still has a price.
  static constexpr double kMaxSlope = 3;       // Far above it, whole borders are not thrown away.
  static constexpr double kSlopeAtZero = 0.8;  // A mild push towards a smaller cut.
  static constexpr double kMaxDrift = 8;       // Keeps a goal out of reach from ruining the price.

  // How far the state is over the budget or limit, as a share of the cut.
  [[nodiscard]] double Excess(Standing standing) const {
    if (goal_.limit) return static_cast<double>(standing.tally - *goal_.limit) / (price_ * scale_);
    return static_cast<double>(standing.cut - goal_.budget) / scale_;
  }
  // As much of the excess as changes the price.
  [[nodiscard]] double Bent(double excess) const {
    return std::clamp(excess, (kMinSlope - 1) / stiffness_, (kMaxSlope - 1) / stiffness_);
  }

  CutGoal goal_;
  double price_;  // For a unit of cost.
  double scale_;
  double stiffness_;
  double drift_ = 1;
};

}  // namespace k2ga
