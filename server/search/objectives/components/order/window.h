#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "server/search/objectives/components/order/regrowth.h"

namespace k2ga {

// Some consecutive nodes of an order, with all else contracted. However they are arranged, the rest
// of the curve stays the same, and an arrangement is counted in about a step for each.
//
// Its nodes are the items from 0, and return one by one. The components beside them follow as
// further items, which are present from the start.
class Window {
 public:
  using Item = int32_t;

  // What returning an item would join.
  struct Prospect {
    int64_t size = 0;
    Value pairs = 0;    // New ones.
    Item largest = -1;  // Of the components, if there is one.
  };

  // `nodes` are absent from `regrowth`. `item_of` has -1 for each node of the graph, before and
  // after.
  Window(const OrderProblem& problem, std::span<const NodeId> nodes, Regrowth& regrowth,
         std::vector<Item>& item_of, Meter& meter);

  // Makes all the nodes absent.
  void Reset(Meter& meter) {
    meter.Spend(std::ssize(beside_) + 4 * std::ssize(parts_));
    parts_ = start_;
    value_ = start_value_;
  }

  void Restore(Item item) {
    Item root = parts_[item].parent = item;
    Value held = parts_[item].pairs;
    for (const Item other : Beside(item)) {
      if (parts_[other].parent == kAbsent) continue;
      Item joined = Find(other);
      if (joined == root) continue;
      held += parts_[joined].pairs;
      if (parts_[joined].size > parts_[root].size) std::swap(joined, root);
      parts_[joined].parent = root;
      parts_[root].size += parts_[joined].size;
    }
    Part& whole = parts_[root];
    whole.pairs = Pairs(whole.size);
    value_ = counts_pairs_ ? value_ + whole.pairs - held
                           : std::max<Value>(value_, whole.size - super_source_);
  }

  [[nodiscard]] Prospect Consider(Item item, Meter& meter);
  // The components beside the item that was considered last.
  [[nodiscard]] std::span<const Item> considered() const { return considered_; }

  // The area of a removal of this cost, between the values `after` and `before` it.
  [[nodiscard]] double AreaOf(double cost, Value after, Value before) const {
    return before > cap_ ? cost * static_cast<double>(after) : 0;
  }
  // Whether a return would leave the area of the others as it is for now.
  [[nodiscard]] bool IsHarmless(const Prospect& prospect) const {
    return counts_pairs_ ? value_ + prospect.pairs <= cap_
                         : prospect.size - super_source_ <= std::max(value_, cap_);
  }

  [[nodiscard]] Item node_count() const { return static_cast<Item>(costs_.size()); }
  [[nodiscard]] Value value() const { return value_; }
  [[nodiscard]] double CostOf(Item item) const { return costs_[item]; }
  [[nodiscard]] Weight SizeOf(Item root) const { return parts_[root].size; }
  [[nodiscard]] std::span<const Item> Beside(Item item) const {
    return {beside_.data() + offsets_[item], beside_.data() + offsets_[item + 1]};
  }

 private:
  static constexpr Item kAbsent = -1;

  struct Part {
    Item parent;
    Weight size;
    Value pairs;  // Those among its nodes that are connected already.
  };

  Item Find(Item item) {
    while (parts_[item].parent != item)
      item = parts_[item].parent = parts_[parts_[item].parent].parent;
    return item;
  }

  bool counts_pairs_;
  Weight super_source_;
  Value cap_;
  Value start_value_;
  std::vector<double> costs_;
  std::vector<int32_t> offsets_{0};
  std::vector<Item> beside_;
  std::vector<Part> start_;

  std::vector<Part> parts_;
  Value value_ = 0;
  std::vector<int64_t> seen_at_;
  std::vector<Item> considered_;
  int64_t looks_ = 0;
};

}  // namespace k2ga
