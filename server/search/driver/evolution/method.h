#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "server/search/driver/trials/trial_runner.h"

namespace k2ga {

// What the exact search asks under either constraint: does a removal within `budget` leave a tally
// of at most `cutoff`? Any that does is better than the best that is known.
class Challenge {
 public:
  Challenge(const Constraint& constraint, Value best) : constraint_(constraint), best_(best) {}

  [[nodiscard]] Value best() const { return best_; }
  [[nodiscard]] Cost budget() const { return constraint_.MostCost(best_ - 1); }
  [[nodiscard]] Value cutoff() const { return constraint_.MostTally(best_ - 1); }
  // Whether a lower bound on the tally rules out all that it holds for.
  [[nodiscard]] bool IsOutOfReach(long double tally) const { return tally > cutoff(); }

  // Hands a removal to the trial, and asks for better from then on.
  void Offer(const Removal& removal, Trial& trial) {
    best_ = std::min(best_, removal.value);
    trial.Offer(removal);
  }

 private:
  Constraint constraint_;
  Value best_;
};

// One way to bound an attempt's value, a slice of work at a time. Its own functions are called as
// TrialPlan::absorb is. It is not used again once a slice has been interrupted.
class Method {
 public:
  virtual ~Method() = default;

  // A step of about `slice`. Nothing if it has no more to do, or has to wait for a step under way.
  [[nodiscard]] virtual std::optional<TrialPlan> Plan(Challenge challenge, Work slice) = 0;
  // No removal has a lower value, as far as the steps that were absorbed show.
  [[nodiscard]] Value bound() const { return bound_; }

 protected:
  void Raise(Value bound) { bound_ = std::max(bound_, bound); }

 private:
  Value bound_ = std::numeric_limits<Value>::min();
};

// Ends a method that would need more memory than it was given, or whose library has failed. The
// bounds that it has given still hold, and the search goes on without it.
struct GaveUp : std::exception {};

// A method that takes one step at a time.
class SerialMethod : public Method {
 public:
  [[nodiscard]] std::optional<TrialPlan> Plan(Challenge challenge, Work slice) final {
    if (std::exchange(busy_, true)) return std::nullopt;
    return TrialPlan{[this, challenge, slice](Trial& trial, Workspace& workspace) {
                       last_ = Advance(challenge, slice, trial, workspace);
                     },
                     [this](const Trial& /*trial*/) {
                       Raise(last_.bound);
                       busy_ = last_.done;
                     }};
  }

 protected:
  struct Headway {
    Value bound = std::numeric_limits<Value>::min();
    bool done = false;
  };

  virtual Headway Advance(Challenge challenge, Work slice, Trial& trial, Workspace& workspace) = 0;

 private:
  bool busy_ = false;
  Headway last_;
};

// Far more than a sum of doubles can be off by, as a share of the sum of its terms' magnitudes.
inline constexpr long double kSumDoubt = 1e-9;

// The least Value that is not below a lower bound.
[[nodiscard]] inline Value RoundedUp(long double bound) {
  constexpr long double kFar = 4e18;
  return static_cast<Value>(std::ceil(std::clamp(bound, -kFar, kFar)));
}

}  // namespace k2ga
