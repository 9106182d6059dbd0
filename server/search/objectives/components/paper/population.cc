#include "server/search/objectives/components/paper/population.h"

#include <algorithm>

namespace k2ga {

void Population::Update(Removal removal) {
  if (members_.size() == capacity_) {
    const std::vector<double> scores = Scores();
    const auto worst = std::ranges::max_element(scores) - scores.begin();
    for (size_t i = 0; i < members_.size(); ++i) {
      difference_sums_[i] -= Difference(*members_[i], *members_[worst]);
    }
    members_.erase(members_.begin() + worst);
    difference_sums_.erase(difference_sums_.begin() + worst);
  }
  std::ranges::sort(removal.nodes);
  int64_t sum = 0;
  for (size_t i = 0; i < members_.size(); ++i) {
    difference_sums_[i] += Difference(*members_[i], removal);
    sum += Difference(removal, *members_[i]);
  }
  members_.push_back(std::make_shared<const Removal>(std::move(removal)));
  difference_sums_.push_back(sum);
}

std::pair<Population::Member, Population::Member> Population::PickParents(Random& random) const {
  const size_t size = members_.size();
  const size_t first = random.Below(size);
  const size_t step = size > 1 ? 1 + random.Below(size - 1) : 0;
  return {members_[first], members_[(first + step) % size]};
}

std::vector<double> Population::Scores() const {
  std::vector<double> scores;
  for (size_t i = 0; i < members_.size(); ++i) {
    int diversity_rank = 1;
    int objective_rank = 1;
    for (size_t j = 0; j < members_.size(); ++j) {
      if (difference_sums_[j] > difference_sums_[i]) ++diversity_rank;
      if (members_[j]->value < members_[i]->value) ++objective_rank;
    }
    scores.push_back(diversity_weight_ * diversity_rank + (1 - diversity_weight_) * objective_rank);
  }
  return scores;
}

}  // namespace k2ga
