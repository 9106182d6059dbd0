#include "server/search/problem/counting/census.h"

#include <algorithm>
#include <utility>

#include "server/search/problem/counting/scale.h"

namespace k2ga {
namespace {

template <typename Scale>
class Census {
 public:
  using Number = typename Scale::Number;

  Census(const Scale& scale, const Components& components, Meter& meter)
      : scale_(scale), components_(components), sizes_(components.sizes.size()) {
    for (NodeId node = 0; node < scale.end; ++node) {
      meter.Spend(std::is_integral_v<Number> ? 1 : 15);
      const int32_t index = components.of_node[node];
      if (index == Components::kRemoved) continue;
      pairs_ += sizes_[index] * scale.Of(node);
      sizes_[index] += scale.Of(node);
    }
    if (!sizes_.empty()) largest_ = *std::ranges::max_element(sizes_);
  }

  [[nodiscard]] const std::vector<Number>& sizes() const { return sizes_; }

  [[nodiscard]] Number Count(Objective objective) const {
    switch (objective) {
      case Objective::kPairs:
        return pairs_;
      case Objective::kLargestComponent:
        return largest_;
      case Objective::kComponents:
        return std::ssize(sizes_);
      case Objective::kSupplied:
        return sizes_[Supplied()];
    }
    Unreachable();
  }

  // `beside` holds each component beside the node once.
  [[nodiscard]] Number Impact(Objective objective, NodeId node,
                              std::span<const int32_t> beside) const {
    Number joined = scale_.Of(node);
    Number pairs = 0;
    for (const int32_t index : beside) {
      pairs += joined * sizes_[index];
      joined += sizes_[index];
    }
    switch (objective) {
      case Objective::kPairs:
        return pairs;
      case Objective::kLargestComponent:
        return std::max<Number>(0, joined - largest_);
      case Objective::kComponents:
        return std::ssize(beside) - 1;
      case Objective::kSupplied:
        return std::ranges::count(beside, Supplied()) > 0 ? joined - sizes_[Supplied()] : Number(0);
    }
    Unreachable();
  }

 private:
  [[nodiscard]] int32_t Supplied() const { return components_.of_node.back(); }

  const Scale& scale_;
  const Components& components_;
  std::vector<Number> sizes_;
  Number pairs_ = 0;
  Number largest_ = 0;
};

}  // namespace

Figure CountFigure(Objective objective, const NodeWeights& weights, NodeId real,
                   const Components& components, Meter& meter) {
  return WithScale(weights, real, [&](const auto& scale) {
    const auto number = Census(scale, components, meter).Count(objective);
    return Figure{scale.ToAmount(number, DegreeOf(objective)), scale.Digits(number)};
  });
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

std::vector<Amount> Impacts(const Graph& graph, Objective objective, const NodeWeights& weights,
                            NodeId real, const Components& components,
                            std::span<const NodeId> removed, Meter& meter) {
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
          scale.ToAmount(census.Impact(objective, node, beside), DegreeOf(objective)));
    }
    return impacts;
  });
}

}  // namespace k2ga
