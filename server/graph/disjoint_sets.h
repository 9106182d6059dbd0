#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace k2ga {

// Union-find over the numbers from 0. A set's root is its least member.
class DisjointSets {
 public:
  explicit DisjointSets(int32_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int32_t Find(int32_t item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  void Unite(int32_t first, int32_t second) {
    first = Find(first);
    second = Find(second);
    parent_[std::max(first, second)] = std::min(first, second);
  }

  // For each item, its set's number, in the order of their roots; and how many sets there are.
  [[nodiscard]] std::pair<std::vector<int32_t>, int32_t> Number() && {
    int32_t count = 0;
    for (int32_t item = 0; item < std::ssize(parent_); ++item) {
      parent_[item] = parent_[item] == item ? count++ : parent_[parent_[item]];
    }
    return {std::move(parent_), count};
  }

 private:
  std::vector<int32_t> parent_;
};

}  // namespace k2ga
