#include "server/search/driver/objective.h"

#include <cmath>

namespace k2ga {

Amount Objective::FigureOf(Value value) const {
  const Value count = traits_.maximised ? traits_.counted_from - value : value;
  return traits_.unit * weights_.ToAmount(count, traits_.degree);
}

Target Objective::TargetOf(Amount figure) const {
  if (traits_.maximised)
    return {figure, traits_.counted_from - weights_.ToUnits(std::ceil(figure), traits_.degree)};
  // A figure that is shown as the target meets it, though a double holds neither exactly.
  const Amount units = traits_.unit == 1 ? figure : figure / traits_.unit * (1 + 0x1p-52L);
  return {figure, weights_.ToUnits(units, traits_.degree)};
}

Amount Objective::BoundOf(Value floor) const {
  return FigureOf(traits_.doubt == 0 ? floor : std::max<Value>(0, floor - traits_.doubt));
}

bool Objective::Meets(Value value, Amount figure, const Target& target) const {
  if (weights_.exact()) return value <= target.value;
  // As it is shown, so that an earlier answer's figure can serve as a target.
  return static_cast<double>(figure) <= static_cast<double>(target.figure);
}

}  // namespace k2ga
