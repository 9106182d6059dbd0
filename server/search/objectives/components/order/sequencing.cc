#include "server/search/objectives/components/order/sequencing.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "server/search/objectives/components/order/greedy_sequence.h"

namespace k2ga {
namespace {

using Item = Window::Item;

// Searches for the sequence in which a window's nodes return.
class Sequencer {
 public:
  Sequencer(Window& window, Random& random, Meter& meter)
      : window_(window), random_(random), meter_(meter), sequence_(window.node_count()) {
    std::iota(sequence_.begin(), sequence_.end(), 0);
    area_ = Count(sequence_, values_);
  }

  void TryGreedily() {
    trial_ = SequenceGreedily(window_, random_, meter_);
    KeepTrialUnlessWorse();
  }

  // Takes out a few nodes that belong together, and puts them where they do best.
  void TryMove() {
    ChooseBlock();
    double block_cost = 0;
    for (const Item item : block_) block_cost += window_.CostOf(item);
    Trace({}, trial_, without_);
    Trace(block_, trial_, with_);
    // Exact for one node. Of several, all but the first count as if the whole block were back.
    const double first_cost = window_.CostOf(block_[0]);
    double shift = 0;
    double least = std::numeric_limits<double>::infinity();
    size_t place = 0;
    for (size_t i = 0; i <= trial_.size(); ++i) {
      const double area = shift + window_.AreaOf(first_cost, without_[i], with_[i]) +
                          window_.AreaOf(block_cost - first_cost, with_[i], with_[i]);
      if (area < least || (area == least && random_.Chance(0.5))) {
        least = area;
        place = i;
      }
      if (i == trial_.size()) break;
      const double cost = window_.CostOf(trial_[i]);
      shift += window_.AreaOf(cost, without_[i], without_[i + 1]) -
               window_.AreaOf(cost, with_[i], with_[i + 1]);
    }
    trial_.insert(trial_.begin() + static_cast<int64_t>(place), block_.begin(), block_.end());
    if (trial_ != sequence_) KeepTrialUnlessWorse();
  }

  [[nodiscard]] const std::vector<Item>& sequence() const { return sequence_; }

 private:
  // Divides the sequence into `block_` and `trial_`.
  void ChooseBlock() {
    const Item count = window_.node_count();
    Item first = random_.Below(count);
    Item end = first + 1;
    Item shared = -1;
    constexpr double kLeap = 0.3;  // The chance of a leap of the curve, with the small steps after.
    constexpr double kBorder = 0.25;  // The chance of nodes beside one item. Otherwise one node.
    constexpr Range kSmallStep{0.01, 1};  // As a share of the leap: short blocks and long ones.
    if (const double kind = random_.Unit(); kind < kLeap) {
      const auto span = static_cast<double>(values_.back() - values_[0]);
      const Value height = values_[0] + static_cast<Value>(random_.Unit() * span);
      const auto above = std::ranges::upper_bound(values_, height) - values_.begin();
      first = std::min(count, static_cast<Item>(above)) - 1;
      const auto step = [&](Item i) { return static_cast<double>(values_[i + 1] - values_[i]); };
      const double small = step(first) * random_.LogUniform(kSmallStep);
      for (end = first + 1; end < count && step(end) < small;) ++end;
    } else if (kind < kLeap + kBorder && !window_.Beside(sequence_[first]).empty()) {
      shared = random_.Pick(window_.Beside(sequence_[first]));
    }
    block_.clear();
    trial_.clear();
    for (Item i = 0; i < count; ++i) {
      const Item item = sequence_[i];
      const bool chosen = (i >= first && i < end) || item == shared ||
                          (shared >= count && std::ranges::count(window_.Beside(item), shared) > 0);
      (chosen ? block_ : trial_).push_back(item);
    }
  }

  // The values before and after each return of `sequence`, once `ahead` are back.
  void Trace(std::span<const Item> ahead, std::span<const Item> sequence,
             std::vector<Value>& values) {
    window_.Reset(meter_);
    for (const Item item : ahead) window_.Restore(item);
    values.assign(1, window_.value());
    for (const Item item : sequence) {
      window_.Restore(item);
      values.push_back(window_.value());
    }
  }

  double Count(std::span<const Item> sequence, std::vector<Value>& values) {
    Trace({}, sequence, values);
    double area = 0;
    for (size_t i = 0; i < sequence.size(); ++i)
      area += window_.AreaOf(window_.CostOf(sequence[i]), values[i], values[i + 1]);
    return area;
  }

  void KeepTrialUnlessWorse() {
    const double area = Count(trial_, with_);
    if (area > area_) return;
    area_ = area;
    sequence_.swap(trial_);
    values_.swap(with_);
  }

  Window& window_;
  Random& random_;
  Meter& meter_;
  std::vector<Item> sequence_;
  std::vector<Value> values_;
  double area_;

  std::vector<Item> trial_;
  std::vector<Item> block_;
  std::vector<Value> without_;
  std::vector<Value> with_;
};

}  // namespace

void Resequence(const OrderProblem& problem, const Windows& windows, std::vector<NodeId>& order,
                Random& random, Meter& meter) {
  Regrowth regrowth(problem.objective, order, meter);
  std::vector<Item> item_of(problem.graph.node_count(), -1);
  // The first window is shorter, so that those of the next call do not end at the same places.
  int64_t width =
      windows.width >= std::ssize(order) ? windows.width : 1 + random.Below(windows.width);
  for (auto next = order.rbegin(); next != order.rend(); width = windows.width) {
    const std::vector<NodeId> nodes(next, next + std::min(width, order.rend() - next));
    Window window(problem, nodes, regrowth, item_of, meter);
    Sequencer sequencer(window, random, meter);
    if (windows.greedy) sequencer.TryGreedily();
    const auto moves = std::llround(windows.moves_per_node * window.node_count());
    for (int64_t move = 0; move < moves; ++move) sequencer.TryMove();
    for (const Item item : sequencer.sequence()) regrowth.Restore(*next++ = nodes[item], meter);
  }
}

}  // namespace k2ga
