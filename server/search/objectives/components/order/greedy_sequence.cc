#include "server/search/objectives/components/order/greedy_sequence.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <utility>

namespace k2ga {
namespace {

struct Waiting {
  Window::Item item;
  Window::Prospect prospect;
  std::pair<bool, double> key;
  size_t borders_end = 0;
};

class Rater {
 public:
  Rater(Window& window, Random& random)
      : window_(window),
        caution_(random.LogUniform(kCaution)),
        harmless_first_(random.Chance(kHarmlessFirst)) {}

  void Rate(std::vector<Waiting>& waiting, Meter& meter) {
    FindBorders(waiting, meter);
    size_t next = 0;
    for (Waiting& each : waiting) {
      const double cost = CostOf(each.item);
      const Window::Prospect& prospect = each.prospect;
      double whole = prospect.largest < 0 ? 1 : PairsBetween(prospect.largest, each.item);
      double own = whole;
      for (; next < each.borders_end; ++next) {
        const Border& border = borders_[memberships_[next]];
        whole += border.pairs;
        own += border.pairs * (cost < border.cost ? caution_ * cost / border.cost : 1);
      }
      each.key = {harmless_first_ && !window_.IsHarmless(prospect),
                  static_cast<double>(prospect.pairs) * (whole > 0 ? own / whole : 1) / cost};
    }
  }

 private:
  // A node's share of a border's harm is scaled by this: some of a border also parts other pairs.
  static constexpr Range kCaution{0.8, 2.2};
  static constexpr double kHarmlessFirst = 0.3;  // The chance to rank returns of no area first.

  // The nodes that would join a component to one larger one.
  struct Border {
    double pairs;
    double cost = 0;
  };

  [[nodiscard]] double CostOf(Window::Item item) const {
    return std::clamp(window_.CostOf(item), 1e-100, 1e100);
  }
  [[nodiscard]] double PairsBetween(Window::Item first, Window::Item second) const {
    return static_cast<double>(window_.SizeOf(first)) * window_.SizeOf(second);
  }

  void FindBorders(std::vector<Waiting>& waiting, Meter& meter) {
    numbers_.clear();
    borders_.clear();
    memberships_.clear();
    for (Waiting& each : waiting) {
      each.prospect = window_.Consider(each.item, meter);
      meter.Spend(30 + 10 * std::ssize(window_.considered()));
      const Window::Item largest = each.prospect.largest;
      for (const Window::Item part : window_.considered()) {
        if (part == largest) continue;
        const auto [entry, is_new] = numbers_.try_emplace({largest, part}, borders_.size());
        if (is_new) borders_.push_back({PairsBetween(largest, part)});
        borders_[entry->second].cost += CostOf(each.item);
        memberships_.push_back(entry->second);
      }
      each.borders_end = memberships_.size();
    }
  }

  Window& window_;
  double caution_;
  bool harmless_first_;
  absl::flat_hash_map<std::pair<Window::Item, Window::Item>, size_t> numbers_;
  std::vector<Border> borders_;
  std::vector<size_t> memberships_;  // Of the waiting nodes, in turn.
};

}  // namespace

std::vector<Window::Item> SequenceGreedily(Window& window, Random& random, Meter& meter) {
  constexpr int64_t kBatches = 12;  // A batch is one in so many waiting nodes: rating is slow.
  constexpr double kLeap = 1.1;  // A batch ends where the curve leaps, which changes all ratings.
  constexpr Value kLeastLeap = 10;  // Near zero, every step would count as a leap.
  Rater rater(window, random);
  std::vector<Waiting> waiting;
  for (Window::Item item = 0; item < window.node_count(); ++item) waiting.push_back({item});
  random.Shuffle(waiting);
  std::vector<Window::Item> sequence;
  window.Reset(meter);
  while (!waiting.empty()) {
    rater.Rate(waiting, meter);
    const auto end = waiting.begin() + 1 + std::ssize(waiting) / kBatches;
    std::ranges::partial_sort(waiting, end, {}, &Waiting::key);
    const auto leap = static_cast<Value>(kLeap * static_cast<double>(window.value())) + kLeastLeap;
    for (auto next = waiting.begin(); next != end && window.value() <= leap; ++next) {
      // Its harm may have outgrown its place in the batch.
      const Value rated = next->prospect.pairs;
      if (window.Consider(next->item, meter).pairs - rated > rated / 2) continue;
      window.Restore(next->item);
      sequence.push_back(std::exchange(next->item, -1));
    }
    std::erase_if(waiting, [](const Waiting& each) { return each.item < 0; });
  }
  return sequence;
}

}  // namespace k2ga
