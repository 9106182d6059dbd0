#include "server/problem/census.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "server/problem/scale.h"

namespace k2ga {
namespace {

template <typename Scale>
class Census {
 public:
  using Number = typename Scale::Number;

  Census(const Scale& scale, const Components& components, Meter& meter)
      : scale_(scale),
        supplied_(components.of_node.empty() ? 0 : components.of_node.back()),
        sizes_(components.sizes.size()) {
    for (NodeId node = 0; node < scale.end; ++node) {
      meter.Spend(std::is_arithmetic_v<Number> ? 1 : 15);
      const int32_t index = components.of_node[node];
      if (index == Components::kRemoved) continue;
      pairs_ += sizes_[index] * scale.Of(node);
      sizes_[index] += scale.Of(node);
    }
    if (!sizes_.empty()) largest_ = *std::ranges::max_element(sizes_);
  }

  [[nodiscard]] const std::vector<Number>& sizes() const { return sizes_; }

  [[nodiscard]] Number Count(Statistic statistic) const {
    switch (statistic) {
      case Statistic::kPairs:
        return pairs_;
      case Statistic::kLargestComponent:
        return largest_;
      case Statistic::kComponents:
        return std::ssize(sizes_);
      case Statistic::kSupplied:
        return sizes_[Supplied()];
    }
    Unreachable();
  }

  // `beside` holds each component beside the node once.
  [[nodiscard]] Number Impact(Statistic statistic, NodeId node,
                              std::span<const int32_t> beside) const {
    Number joined = scale_.Of(node);
    Number pairs = 0;
    for (const int32_t index : beside) {
      pairs += joined * sizes_[index];
      joined += sizes_[index];
    }
    switch (statistic) {
      case Statistic::kPairs:
        return pairs;
      case Statistic::kLargestComponent:
        return std::max<Number>(0, joined - largest_);
      case Statistic::kComponents:
        return std::ssize(beside) - 1;
      case Statistic::kSupplied:
        return std::ranges::count(beside, Supplied()) > 0 ? joined - sizes_[Supplied()] : Number(0);
    }
    Unreachable();
  }

  // Puts a node back. `beside` is as above, and its first then stands for them all; if there is
  // none, a new component does. Gives that one.
  int32_t Join(NodeId node, std::span<const int32_t> beside) {
    pairs_ += Impact(Statistic::kPairs, node, beside);
    const int32_t joined = beside.empty() ? static_cast<int32_t>(sizes_.size()) : beside[0];
    if (beside.empty()) sizes_.emplace_back(0);
    for (const int32_t index : beside) {
      if (index != joined) sizes_[joined] += std::exchange(sizes_[index], 0);
      if (index == supplied_) supplied_ = joined;
    }
    sizes_[joined] += scale_.Of(node);
    largest_ = std::max(largest_, sizes_[joined]);
    return joined;
  }

 private:
  [[nodiscard]] int32_t Supplied() const { return supplied_; }

  const Scale& scale_;
  int32_t supplied_;  // The component of the last node, which for supply is the super-source.
  std::vector<Number> sizes_;
  Number pairs_ = 0;
  Number largest_ = 0;
};

// Which component each node is in, while removed nodes return and join them.
class Memberships {
 public:
  Memberships(const Graph& graph, const Components& components, size_t removed)
      : graph_(graph), part_of_(components.of_node), joined_to_(components.sizes.size() + removed) {
    std::iota(joined_to_.begin(), joined_to_.end(), 0);
  }

  // Each component beside a removed node once, until the next call.
  std::span<const int32_t> Beside(NodeId node, Meter& meter) {
    meter.Spend(100 + 5 * Work{graph_.Degree(node)});
    beside_.clear();
    for (const NodeId neighbour : graph_.Neighbours(node)) {
      if (part_of_[neighbour] != Components::kRemoved) beside_.push_back(Find(part_of_[neighbour]));
    }
    std::ranges::sort(beside_);
    beside_.erase(std::unique(beside_.begin(), beside_.end()), beside_.end());
    return beside_;
  }

  // The node of that call returns, and `joined` stands for all that it joins.
  void Restore(NodeId node, int32_t joined) {
    part_of_[node] = joined;
    for (const int32_t part : beside_) joined_to_[part] = joined;
  }

 private:
  int32_t Find(int32_t part) {
    while (joined_to_[part] != part) part = joined_to_[part] = joined_to_[joined_to_[part]];
    return part;
  }

  const Graph& graph_;
  std::vector<int32_t> part_of_;
  std::vector<int32_t> joined_to_;
  std::vector<int32_t> beside_;
};

// Weighs nodes as the scales of scale.h do, but in floating point.
struct AmountScale {
  using Number = Amount;

  [[nodiscard]] Amount Of(NodeId node) const { return node < end ? amounts[node] : 0; }

  std::span<const double> amounts;
  NodeId end;
};

}  // namespace

Figure CountFigure(Statistic statistic, const NodeWeights& weights, NodeId real,
                   const Components& components, Meter& meter) {
  return WithScale(weights, real, [&](const auto& scale) {
    const auto number = Census(scale, components, meter).Count(statistic);
    return Figure{scale.ToAmount(number, DegreeOf(statistic)), scale.Digits(number)};
  });
}

Figure WeighFlagged(const NodeWeights& weights, NodeId real, std::span<const uint8_t> flags,
                    Meter& meter) {
  Components one{.sizes = {0}};
  for (const uint8_t flag : flags) one.of_node.push_back(flag != 0 ? 0 : Components::kRemoved);
  return CountFigure(Statistic::kLargestComponent, weights, real, one, meter);
}

std::vector<Amount> HeaviestComponents(const NodeWeights& weights, NodeId real,
                                       const Components& components, size_t count, Meter& meter) {
  return WithScale(weights, real, [&](const auto& scale) {
    auto sizes = Census(scale, components, meter).sizes();
    count = std::min(count, sizes.size());
    std::partial_sort(sizes.begin(), sizes.begin() + count, sizes.end(), std::greater());
    std::vector<Amount> heaviest;
    for (size_t i = 0; i < count; ++i) heaviest.push_back(scale.ToAmount(sizes[i], 1));
    return heaviest;
  });
}

std::vector<Amount> CountImpacts(const Graph& graph, Statistic statistic,
                                 const NodeWeights& weights, NodeId real,
                                 const Components& components, std::span<const NodeId> removed,
                                 Meter& meter) {
  return WithScale(weights, real, [&](const auto& scale) {
    const Census census(scale, components, meter);
    std::vector<NodeId> counted_for(components.sizes.size(), kNoNode);
    std::vector<int32_t> beside;
    std::vector<Amount> impacts;
    for (const NodeId node : removed) {
      meter.Spend(10 + graph.Degree(node));
      beside.clear();
      for (const NodeId neighbour : graph.Neighbours(node)) {
        const int32_t index = components.of_node[neighbour];
        if (index != Components::kRemoved && std::exchange(counted_for[index], node) != node)
          beside.push_back(index);
      }
      impacts.push_back(
          scale.ToAmount(census.Impact(statistic, node, beside), DegreeOf(statistic)));
    }
    return impacts;
  });
}

void RestoreWhileWithin(const Graph& graph, Statistic statistic, const NodeWeights& weights,
                        NodeId real, const Components& components, std::optional<Amount> most,
                        std::vector<NodeId>& removed, Meter& meter) {
  Memberships parts(graph, components, removed.size());
  WithScale(weights, real, [&](const auto& scale) {
    Census census(scale, components, meter);
    std::erase_if(removed, [&](NodeId node) {
      const std::span<const int32_t> beside = parts.Beside(node, meter);
      const auto impact = census.Impact(statistic, node, beside);
      const auto figure = [&] {
        return scale.ToAmount(census.Count(statistic) + impact, DegreeOf(statistic));
      };
      if (impact != 0 && (!most || static_cast<double>(figure()) > static_cast<double>(*most)))
        return false;
      parts.Restore(node, census.Join(node, beside));
      return true;
    });
  });
}

std::vector<Amount> FiguresAlong(const Graph& graph, Statistic statistic,
                                 const NodeWeights& weights, NodeId real,
                                 std::span<const NodeId> order, Meter& meter) {
  const Components left = FindComponents(graph, order, meter);
  const AmountScale scale{weights.amounts(), real};
  Census census(scale, left, meter);
  Memberships parts(graph, left, order.size());
  std::vector<Amount> figures(order.size() + 1, census.Count(statistic));
  for (size_t count = order.size(); count-- > 0;) {
    parts.Restore(order[count], census.Join(order[count], parts.Beside(order[count], meter)));
    figures[count] = census.Count(statistic);
  }
  return figures;
}

}  // namespace k2ga
