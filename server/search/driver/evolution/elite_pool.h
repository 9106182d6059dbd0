#pragma once

#include <memory>
#include <vector>

#include "server/search/driver/evolution/operator.h"

namespace k2ga {

// The default algorithm's population: the best few removals that are not much alike.
class ElitePool {
 public:
  // The newcomer takes the place of its parent, if it has one and is no worse, and of each worse
  // member that is much like it. It is dropped if a better one is.
  void Insert(Individual newcomer, const Member& parent);

  void KeepOnlyLeader() { members_.resize(1); }

  // Best first, with their nodes sorted.
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] const Member& leader() const { return members_.front(); }

 private:
  std::vector<Member> members_;
};

}  // namespace k2ga
