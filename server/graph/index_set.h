#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace k2ga {

// A set of integers below a fixed bound, with O(1) changes and no allocation after construction.
class IndexSet {
 public:
  explicit IndexSet(int32_t bound) : position_(bound) { items_.reserve(bound); }

  // `item` must be absent.
  void Insert(int32_t item) {
    position_[item] = size();
    items_.push_back(item);
  }

  // `item` must be present. The last item takes its position.
  void Erase(int32_t item) {
    items_[position_[item]] = items_.back();
    position_[items_.back()] = position_[item];
    items_.pop_back();
  }

  void Clear() { items_.clear(); }

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(items_.size()); }
  [[nodiscard]] std::span<const int32_t> items() const { return items_; }

 private:
  std::vector<int32_t> items_;
  std::vector<int32_t> position_;
};

}  // namespace k2ga
