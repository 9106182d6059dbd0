#pragma once

#include <array>
#include <functional>
#include <vector>

#include "server/search/operators/operator.h"

namespace k2ga {

// The guess before anything is known: few nodes of many make long cuts.
[[nodiscard]] Family LikelierFamily(const Situation& situation);

// Learns during one solve which operators pay, and chooses accordingly.
//
// Those that start from scratch compete by the best value that each has reached. The two families
// share the other episodes by that and by their recent gains, and within a family each operator has
// its prior and its recent rewards.
class OperatorChoice {
 public:
  struct Experience {
    const Operator* op;
    double reward;  // From 0 to 1.
    double gain;    // Over the leader, as a logarithm.
    Work work;
    // What its family reached without the other's help, if it did.
    Value unaided;
  };

  OperatorChoice();

  [[nodiscard]] const Operator& FromScratch(const Situation& situation, Random& random);
  [[nodiscard]] Family ChooseFamily(const Situation& situation, Random& random) const;
  [[nodiscard]] const Operator& Within(Family family, const Situation& situation,
                                       Random& random) const;

  // By far.
  [[nodiscard]] bool MultilevelLeads(const Situation& situation) const;

  void Record(const Experience& experience);

 private:
  struct Arm {
    const Operator* op;
    double merit = 1;
    int tries = 0;  // From scratch.
    Value best = Removal::kNone;
  };
  struct Account {
    Value best = Removal::kNone;
    // Of recent episodes.
    double gain = 0;
    double work = 1;
  };

  [[nodiscard]] const Account& AccountOf(Family family) const {
    return accounts_[static_cast<size_t>(family)];
  }
  // From 1 for the best value so far down to a floor.
  [[nodiscard]] double Promise(Value value, Family family, const Situation& situation) const;
  // In proportion to the weights of those that suit.
  [[nodiscard]] const Operator& Draw(const std::function<double(const Arm&)>& weight,
                                     const Situation& situation, Random& random) const;

  std::vector<Arm> arms_;
  std::array<Account, 2> accounts_;
  double usual_gain_ = 0;  // Of the recent episodes that gained.
};

}  // namespace k2ga
