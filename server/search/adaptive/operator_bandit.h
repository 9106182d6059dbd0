#pragma once

#include <vector>

#include "server/search/operators/operator.h"

namespace k2ga {

// Chooses each operator that suits in proportion to its prior and its recent rewards.
class OperatorBandit {
 public:
  OperatorBandit();

  [[nodiscard]] const Operator& Choose(const Situation& situation, Random& random) const;

  // From 0 to 1.
  void Reward(const Operator& op, double reward);

 private:
  struct Arm {
    const Operator* op;
    double merit = 1;
  };

  std::vector<Arm> arms_;
};

}  // namespace k2ga
