#include "server/search/driver/evolution/elite_pool.h"

#include <algorithm>

namespace k2ga {
namespace {

constexpr size_t kCapacity = 10;
// Two removals are much alike if they differ in at most one node in this many.
constexpr int64_t kAlike = 20;

}  // namespace

void ElitePool::Insert(Individual newcomer, const Member& parent) {
  Removal& removal = newcomer.removal;
  std::ranges::sort(removal.nodes);
  const auto is_alike = [&](const Member& member) {
    return Difference(removal, member->removal) <= std::ssize(removal.nodes) / kAlike;
  };
  const auto place = std::ranges::count_if(
      members_, [&](const Member& member) { return member->removal.value < removal.value; });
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
