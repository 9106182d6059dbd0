#include "server/search/elite.h"

#include <algorithm>

#include "server/search/population.h"

namespace k2ga {
namespace {

constexpr size_t kCapacity = 10;
// Two solutions are much alike if they differ in at most one node in this many.
constexpr int64_t kAlike = 20;

}  // namespace

void Elite::Insert(Individual newcomer, const Member& parent) {
  Solution& solution = newcomer.solution;
  std::ranges::sort(solution.nodes);
  const auto is_alike = [&](const Member& member) {
    return Difference(solution, member->solution) <= std::ssize(solution.nodes) / kAlike;
  };
  const auto place = std::ranges::count_if(members_, [&](const Member& member) {
    return member->solution.objective < solution.objective;
  });
  if (std::any_of(members_.begin(), members_.begin() + place, is_alike)) return;
  const auto is_replaced = [&](const Member& member) {
    return member == parent || is_alike(member);
  };
  members_.erase(std::remove_if(members_.begin() + place, members_.end(), is_replaced),
                 members_.end());
  members_.insert(members_.begin() + place, std::make_shared<Individual>(std::move(newcomer)));
  if (members_.size() > kCapacity) members_.pop_back();
}

}  // namespace k2ga
