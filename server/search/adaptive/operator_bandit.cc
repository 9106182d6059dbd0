#include "server/search/adaptive/operator_bandit.h"

#include <algorithm>
#include <numeric>

namespace k2ga {

OperatorBandit::OperatorBandit() {
  for (const auto& op : AllOperators()) arms_.push_back({op.get()});
}

const Operator& OperatorBandit::Choose(const Situation& situation, Random& random) const {
  // An operator that has stopped paying may start again.
  constexpr double kFloor = 0.15;
  std::vector<double> weights;
  for (const auto& [op, merit] : arms_) {
    weights.push_back(op->Suits(situation) ? op->traits().prior * (kFloor + merit) : 0);
  }
  double draw = random.Unit() * std::accumulate(weights.begin(), weights.end(), 0.0);
  for (size_t i = 0; i < arms_.size(); ++i) {
    if ((draw -= weights[i]) < 0) return *arms_[i].op;
  }
  return OperatorNamed("reheat");
}

void OperatorBandit::Reward(const Operator& op, double reward) {
  double& merit = std::ranges::find(arms_, &op, &Arm::op)->merit;
  merit += 0.3 * (reward - merit);
}

}  // namespace k2ga
