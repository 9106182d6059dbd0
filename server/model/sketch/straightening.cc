#include "server/model/sketch/straightening.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "server/graph/min_cut.h"

namespace k2ga {
namespace {

class Straightener {
 public:
  using Sides = std::array<int32_t, 2>;

  Straightener(const Graph& graph, double price, Components& parts, Meter& meter)
      : graph_(graph),
        price_(price),
        part_(parts.of_node),
        sizes_(parts.sizes),
        meter_(meter),
        place_(graph.node_count(), kOutside) {}

  // The parts beside the node, in order, if there are just two.
  std::optional<Sides> SidesOf(NodeId node) {
    Sides sides{Components::kRemoved, Components::kRemoved};
    for (const NodeId other : graph_.Neighbours(node)) {
      meter_.Spend(2);
      const int32_t part = part_[other];
      if (part == Components::kRemoved || part == sides[0] || part == sides[1]) continue;
      if (sides[0] != Components::kRemoved) return std::nullopt;
      sides = {std::min(part, sides[1]), std::max(part, sides[1])};
    }
    return sides[0] == Components::kRemoved ? std::nullopt : std::optional(sides);
  }

  void Straighten(Sides sides, std::vector<NodeId> border, Work reach) {
    corridor_ = std::move(border);
    // A border that was moved before may have brought a third part near.
    std::erase_if(corridor_, [&](NodeId node) { return SidesOf(node) != sides; });
    const size_t length = corridor_.size();
    for (size_t i = 0; i < length; ++i) place_[corridor_[i]] = static_cast<int32_t>(i);
    const auto most = std::min(sizes_[sides[0]], sizes_[sides[1]]) / 3;
    for (const int32_t part : sides) Widen(length, part, most, reach / 2);
    if (corridor_.size() > length) {
      FindCut(sides);
      KeepIfBetter(sides);
    }
    for (const NodeId node : corridor_) place_[node] = kOutside;
  }

 private:
  static constexpr int32_t kOutside = -1;

  // Breadth first from the border, which is the corridor's first `length` nodes.
  void Widen(size_t length, int32_t part, NodeId most, Work reach) {
    std::vector<NodeId> queue(corridor_.begin(), corridor_.begin() + static_cast<int64_t>(length));
    for (size_t head = 0; head < queue.size() && most > 0 && reach > 0; ++head) {
      meter_.Spend(4 + graph_.Degree(queue[head]));
      for (const NodeId node : graph_.Neighbours(queue[head])) {
        if (part_[node] != part || place_[node] != kOutside || most == 0 ||
            graph_.Degree(node) >= reach)
          continue;
        --most;
        reach -= 1 + graph_.Degree(node);
        place_[node] = static_cast<int32_t>(corridor_.size());
        corridor_.push_back(node);
        queue.push_back(node);
      }
    }
  }

  // The first side is the source's. Each node is an entrance and an exit, and it is removed if the
  // cut runs between them.
  void FindCut(Sides sides) {
    cut_.Reset(2 * static_cast<int32_t>(corridor_.size()));
    for (const NodeId node : corridor_) {
      meter_.Spend(10 + 4 * Work{graph_.Degree(node)});
      const int32_t entrance = 2 * place_[node];
      const int32_t exit = entrance + 1;
      std::array<bool, 2> held{};
      for (const NodeId other : graph_.Neighbours(node)) {
        if (place_[other] != kOutside) {
          cut_.AddArcs(exit, 2 * place_[other], MinCut::kInfinite, 0);
        } else if (part_[other] != Components::kRemoved) {
          held[part_[other] == sides[0] ? 0 : 1] = true;
        }
      }
      cut_.AddArcs(entrance, exit, 1, 0);
      // More than removing the node costs, so these stay on their sides.
      if (held[0]) cut_.AddSupply(entrance, 2);
      if (held[1]) cut_.AddSupply(exit, -2);
    }
    cut_.Solve(meter_);
  }

  [[nodiscard]] int32_t NewPart(NodeId node, Sides sides) const {
    if (!cut_.OnSinkSide(2 * place_[node] + 1)) return sides[0];
    return cut_.OnSinkSide(2 * place_[node]) ? sides[1] : Components::kRemoved;
  }

  void KeepIfBetter(Sides sides) {
    std::array<Weight, 2> sizes{sizes_[sides[0]], sizes_[sides[1]]};
    const auto energy = [&] {
      return static_cast<double>(Pairs(sizes[0]) + Pairs(sizes[1])) -
             price_ * (sizes[0] + sizes[1]);
    };
    const double before = energy();
    for (const NodeId node : corridor_) {
      for (const int side : {0, 1}) {
        if (part_[node] == sides[side]) --sizes[side];
        if (NewPart(node, sides) == sides[side]) ++sizes[side];
      }
    }
    if (energy() >= before) return;
    for (const int side : {0, 1}) sizes_[sides[side]] = sizes[side];
    for (const NodeId node : corridor_) part_[node] = NewPart(node, sides);
  }

  const Graph& graph_;
  const double price_;
  std::vector<int32_t>& part_;
  std::vector<Weight>& sizes_;
  Meter& meter_;
  std::vector<NodeId> corridor_;
  std::vector<int32_t> place_;  // In the corridor.
  MinCut cut_;
};

}  // namespace

void StraightenBorders(const Graph& graph, double price, Work reach, Separator& separator,
                       Meter& meter) {
  Straightener straightener(graph, price, separator.parts, meter);
  std::map<Straightener::Sides, std::vector<NodeId>> borders;
  for (const NodeId node : separator.nodes) {
    if (const auto sides = straightener.SidesOf(node)) borders[*sides].push_back(node);
  }
  const Work count = std::ssize(separator.nodes);
  for (auto& [sides, border] : borders) {
    const Work share = reach * std::ssize(border) / count;
    straightener.Straighten(sides, std::move(border), share);
  }
  separator.nodes.clear();
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (separator.parts.of_node[node] == Components::kRemoved) separator.nodes.push_back(node);
  }
}

}  // namespace k2ga
