#include "server/model/sketch/separator.h"

#include <algorithm>
#include <queue>

#include "server/graph/disjoint_sets.h"
#include "server/runtime/random.h"

namespace k2ga {
namespace {

class Joiner {
 public:
  Joiner(const Graph& graph, Separator& separator, Meter& meter)
      : graph_(graph),
        meter_(meter),
        removed_(separator.nodes),
        part_(separator.parts.of_node),
        sizes_(separator.parts.sizes),
        sets_(static_cast<int32_t>(sizes_.size() + removed_.size())),
        seen_in_(sizes_.size() + removed_.size(), 0) {}

  // Borders grow together as parts do, so they are listed anew after a share of the way.
  Joining Run(int64_t keep) {
    constexpr int64_t kMany = 5000;
    while (std::ssize(removed_) > keep) {
      const int64_t count = std::ssize(removed_);
      JoinDownTo(std::max<int64_t>(keep, count - 1 - count / (count < kMany ? 4 : 2)), keep);
      std::erase_if(removed_, [&](NodeId node) { return part_[node] != Components::kRemoved; });
    }
    for (int32_t& part : part_) part = part == Components::kRemoved ? part : sets_.Find(part);
    meter_.Spend(std::ssize(part_));
    return std::move(joining_);
  }

 private:
  // The nodes from `first` to `end` of `removed_`, which touch the same parts.
  struct Border {
    double price;
    int32_t first;
    int32_t end;

    bool operator<(const Border& other) const {
      return std::pair(price, first) > std::pair(other.price, other.first);
    }
  };

  template <typename Visit>
  void ForEachPartBeside(NodeId node, const Visit& visit) {
    meter_.Spend(10 + 3 * Work{graph_.Degree(node)});
    ++look_;
    for (const NodeId other : graph_.Neighbours(node)) {
      if (part_[other] == Components::kRemoved) continue;
      const int32_t part = sets_.Find(part_[other]);
      if (std::exchange(seen_in_[part], look_) != look_) visit(part);
    }
  }

  // The parts beside a node.
  struct Surroundings {
    uint64_t key = 0;  // The same for nodes between the same parts.
    int64_t size = 0;
    Value pairs = 0;

    // Those that restoring `count` such nodes connects.
    [[nodiscard]] double NewPairs(int64_t count) const {
      return static_cast<double>(Pairs(size + count) - pairs);
    }
    // For each node. Those that are freed beyond the `excess` count half.
    [[nodiscard]] double Price(int64_t count, int64_t excess) const {
      return 2 * NewPairs(count) / static_cast<double>(count + std::min(count, excess));
    }
  };

  Surroundings LookAround(NodeId node) {
    Surroundings around;
    int parts = 0;
    ForEachPartBeside(node, [&](int32_t part) {
      around.key += Random(part).Next();
      around.size += sizes_[part];
      around.pairs += Pairs(sizes_[part]);
      ++parts;
    });
    if (parts < 2) around.key = Random(~node).Next();
    return around;
  }

  std::vector<Border> ListBorders(int64_t excess) {
    std::vector<std::pair<NodeId, Surroundings>> listed;
    listed.reserve(removed_.size());
    std::ranges::sort(removed_);  // For the cache.
    for (const NodeId node : removed_) listed.emplace_back(node, LookAround(node));
    std::ranges::sort(listed, {}, [&](const auto& each) {
      meter_.Spend(1);
      return std::pair(each.second.key, each.first);
    });
    std::vector<Border> borders;
    for (int32_t i = 0; i < std::ssize(listed); ++i) {
      const auto& [node, around] = listed[i];
      removed_[i] = node;
      if (i == 0 || around.key != listed[i - 1].second.key) borders.push_back({0, i, i});
      Border& border = borders.back();
      border.price = around.Price(++border.end - border.first, excess);
    }
    return borders;
  }

  void JoinDownTo(int64_t stop, int64_t keep) {
    int64_t count = std::ssize(removed_);
    std::priority_queue<Border> queue(std::less<Border>(), ListBorders(count - keep));
    while (count > stop) {
      Border border = queue.top();
      queue.pop();
      const double listed = std::exchange(
          border.price,
          LookAround(removed_[border.first]).Price(border.end - border.first, count - keep));
      if (border.price > 1.05 * listed) {
        queue.push(border);
        continue;
      }
      const double tolerated = 1.2 * border.price + graph_.node_count();
      for (int32_t i = border.first; i < border.end; ++i) {
        // One that has since come to touch another part waits.
        if (i > border.first && LookAround(removed_[i]).NewPairs(1) > tolerated) continue;
        Restore(removed_[i]);
        --count;
      }
      joining_.price = std::max(joining_.price, border.price);
      // A long border changes much for those beside it.
      if (queue.empty() || (border.end - border.first) * 50 > count) return;
    }
  }

  void Restore(NodeId node) {
    auto own = static_cast<int32_t>(sizes_.size());
    sizes_.push_back(1);
    ForEachPartBeside(node, [&](int32_t part) {
      if (part == own) return;
      const Weight size = std::exchange(sizes_[part], 0) + std::exchange(sizes_[own], 0);
      sets_.Unite(part, own);
      own = sets_.Find(own);
      sizes_[own] = size;
    });
    part_[node] = own;
    joining_.restored.push_back(node);
  }

  const Graph& graph_;
  Meter& meter_;
  std::vector<NodeId>& removed_;
  std::vector<int32_t>& part_;
  std::vector<Weight>& sizes_;
  DisjointSets sets_;
  std::vector<int64_t> seen_in_;
  int64_t look_ = 0;
  Joining joining_;
};

}  // namespace

Joining JoinParts(const Graph& graph, int64_t keep, Separator& separator, Meter& meter) {
  return Joiner(graph, separator, meter).Run(keep);
}

}  // namespace k2ga
