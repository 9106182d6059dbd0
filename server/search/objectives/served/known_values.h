#pragma once

#include <absl/container/flat_hash_map.h>

#include <mutex>
#include <optional>
#include <vector>

#include "server/search/driver/objective.h"

namespace k2ga {

// The values of removals that have been counted, each under its choices in ascending order. It
// forgets them all when it is full. Thread-safe.
class KnownValues {
 public:
  // It holds about so many choices in all.
  explicit KnownValues(size_t most_choices) : most_choices_(most_choices) {}

  [[nodiscard]] std::optional<Value> Find(const std::vector<NodeId>& removal) const {
    const std::scoped_lock lock(mutex_);
    const auto found = values_.find(removal);
    return found == values_.end() ? std::nullopt : std::optional(found->second);
  }

  void Add(const std::vector<NodeId>& removal, Value value) {
    constexpr size_t kOverhead = 16;  // Of an entry, in choices.
    const std::scoped_lock lock(mutex_);
    if (values_.size() * (kOverhead + removal.size()) > most_choices_) values_.clear();
    values_.try_emplace(removal, value);
  }

  void Clear() {
    const std::scoped_lock lock(mutex_);
    values_.clear();
  }

 private:
  const size_t most_choices_;
  mutable std::mutex mutex_;
  absl::flat_hash_map<std::vector<NodeId>, Value> values_;
};

}  // namespace k2ga
