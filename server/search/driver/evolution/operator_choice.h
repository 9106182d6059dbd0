#pragma once

#include <array>
#include <vector>

#include "server/search/driver/evolution/credit.h"
#include "server/search/driver/evolution/operator.h"

namespace k2ga {

// Chooses the operator for each episode, and learns during one attempt which of them pay.
//
// Where holding operators suit, they share the episodes with all others by the recent gains of each
// side. Among the others, the turns that operators bid for come first. Those that start from
// scratch compete by the best value that each has reached. The local and the multilevel family
// share the rest by that and by their recent gains. Within a family each operator has its prior and
// its recent rewards.
class OperatorChoice {
 public:
  struct Experience {
    const Operator* op;
    double reward;  // From 0 to 1.
    double gain;    // Over the leader, as a logarithm.
    Work work;
    // The value that its family reached without the other's help, if it did.
    Value unaided;
  };

  // A value that is behind the best by the share `far_behind` has half the promise.
  OperatorChoice(const Repertoire& repertoire, double far_behind, Random& random);

  // `closing` says that only work on the leader can still pay.
  [[nodiscard]] const Operator& Choose(const Removal& leader, bool closing);
  void Record(const Experience& experience);

  // Whether the population has had a few episodes, so that it has more than the leader to offer.
  [[nodiscard]] bool IsUnderWay() const;

 private:
  struct Arm {
    const Operator* op;
    Bid bid;
    Bid taken;  // The turns that it has had for its bids.
    double merit = 1;
    int tries = 0;  // From scratch.
    Value best = Removal::kNone;
  };

  // Each of these four gives null if no operator qualifies.
  [[nodiscard]] const Operator* Holding(bool closing);
  // Of the family's operators with such turns left, the one that has had the fewest for its prior.
  [[nodiscard]] const Operator* Bidder(Family family, int Bid::*turns);
  [[nodiscard]] const Operator* FromScratch();
  // In proportion to the weights of those that suit.
  [[nodiscard]] const Operator* Draw(const std::function<double(const Arm&)>& weight);

  [[nodiscard]] Family ChooseFamily();
  [[nodiscard]] const Operator& Within(Family family);
  // Whether local operators alone have stayed far behind the multilevel ones.
  [[nodiscard]] bool MultilevelLeads() const;
  // From 1 for the best value so far down to a floor.
  [[nodiscard]] double Promise(Value value, Family family) const;
  [[nodiscard]] Value BestOf(Family family) const { return bests_[static_cast<size_t>(family)]; }

  const Repertoire& repertoire_;
  const double far_behind_;
  Random& random_;
  std::vector<Arm> arms_;
  std::array<Value, 2> bests_{Removal::kNone, Removal::kNone};
  Credit credit_;          // The local family is its first.
  double usual_gain_ = 0;  // Of the recent episodes that gained.
  Family likelier_ = Family::kLocal;
  Credit holding_credit_;  // The holding family is its first, and the others its second.
  int64_t held_ = 0;       // The holding family's turns.
  int64_t chosen_ = 0;     // The others'.
};

}  // namespace k2ga
