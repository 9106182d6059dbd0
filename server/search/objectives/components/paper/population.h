#pragma once

#include <memory>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The paper's population, which keeps members that are both good and unlike the others.
class Population {
 public:
  // Members never change, so a worker can read a parent that has since been replaced.
  using Member = std::shared_ptr<const Removal>;

  // `diversity_weight` is the a of equation 13.
  Population(int capacity, double diversity_weight)
      : capacity_(capacity), diversity_weight_(diversity_weight) {}

  // Algorithm 5: once the population is full, the newcomer replaces the member with the largest
  // of Scores(). O(k * capacity).
  void Update(Removal removal);

  // Two different members, if there are two. The population must not be empty.
  [[nodiscard]] std::pair<Member, Member> PickParents(Random& random) const;

  // Equation 13 for each member. Equal values share the best of their ranks.
  [[nodiscard]] std::vector<double> Scores() const;

  [[nodiscard]] const std::vector<Member>& members() const { return members_; }

 private:
  size_t capacity_;
  double diversity_weight_;
  std::vector<Member> members_;
  // Equation 12 for each member, times the population's size.
  std::vector<int64_t> difference_sums_;
};

}  // namespace k2ga
