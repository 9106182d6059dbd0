#include "server/problem/weak_points.h"

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>

#include "server/graph/cut_tree.h"
#include "server/problem/scale.h"

namespace k2ga {
namespace {

template <typename Scale>
class WeakPointFinder {
 public:
  WeakPointFinder(const Graph& graph, Statistic statistic, const Scale& scale,
                  std::span<const NodeId> sources, Meter& meter)
      : graph_(graph),
        statistic_(statistic),
        scale_(scale),
        is_source_(Flags(graph, sources)),
        position_(graph.node_count()),
        meter_(meter) {}

  std::vector<WeakPoint> Run(const std::function<bool(Edge)>& is_doubled) {
    if (statistic_ == Statistic::kLargestComponent) FindTwoLargest();
    CutTree cuts(graph_);
    for (NodeId root = 0; root < graph_.node_count(); ++root) {
      if (cuts.IsOpen(root)) Examine(cuts.Walk(root, meter_), is_doubled);
    }
    return std::move(found_);
  }

 private:
  using Number = typename Scale::Number;

  struct Piece {
    Number weight = 0;
    NodeId nodes = 0;
    NodeId sources = 0;

    void Add(const Piece& other) {
      weight += other.weight;
      nodes += other.nodes;
      sources += other.sources;
    }
    [[nodiscard]] Piece Without(const Piece& other) const {
      return {weight - other.weight, nodes - other.nodes, sources - other.sources};
    }
  };

  // The pieces that a loss leaves.
  struct Wreck {
    Piece all;
    Number pairs_between = 0;
    Number heaviest = 0;
    Number supplied = 0;
    NodeId most_nodes = 0;
    NodeId pieces = 0;

    void Add(const Piece& piece) {
      if (piece.nodes == 0) return;
      pairs_between += all.weight * piece.weight;
      all.Add(piece);
      heaviest = std::max(heaviest, piece.weight);
      if (piece.sources > 0) supplied += piece.weight;
      most_nodes = std::max(most_nodes, piece.nodes);
      ++pieces;
    }
  };

  [[nodiscard]] Piece Alone(NodeId node) const { return {scale_.Of(node), 1, is_source_[node]}; }

  void FindTwoLargest() {
    const Components components = FindComponents(graph_, {}, meter_);
    std::vector<Number> sizes(components.sizes.size() + 2);
    for (NodeId node = 0; node < graph_.node_count(); ++node)
      sizes[components.of_node[node]] += scale_.Of(node);
    std::partial_sort_copy(sizes.begin(), sizes.end(), largest_.begin(), largest_.end(),
                           std::greater());
  }

  // Children come after their parents in a walk, so one pass backwards has each subtree complete.
  void Examine(std::span<const CutTree::Visit> walk, const std::function<bool(Edge)>& is_doubled) {
    Piece whole;
    for (int32_t i = 0; i < std::ssize(walk); ++i) {
      position_[walk[i].node] = i;
      whole.Add(Alone(walk[i].node));
    }
    std::vector<Piece> subtrees(walk.size());
    std::vector<Wreck> wrecks(walk.size());
    // The earliest visit that a subtree reaches other than by the edge to its parent.
    std::vector<int32_t> reach(walk.size(), std::numeric_limits<int32_t>::max());
    for (auto i = static_cast<int32_t>(walk.size()); i-- > 0;) {
      const NodeId node = walk[i].node;
      const int32_t parent = walk[i].parent;
      meter_.Spend(30 + graph_.Degree(node));
      subtrees[i].Add(Alone(node));
      wrecks[i].Add(whole.Without(wrecks[i].all).Without(Alone(node)));
      const bool only_source = whole.sources == 1 && is_source_[node] != 0 &&
                               (whole.nodes > 1 || statistic_ == Statistic::kSupplied);
      if (wrecks[i].pieces > 1 || only_source) Note({node, kNoNode}, whole, wrecks[i]);
      if (parent < 0) break;

      for (const NodeId neighbour : graph_.Neighbours(node)) {
        if (position_[neighbour] != parent) reach[i] = std::min(reach[i], position_[neighbour]);
      }
      if (const Edge edge{walk[parent].node, node}; reach[i] > parent && !is_doubled(edge)) {
        Wreck halves;
        halves.Add(subtrees[i]);
        halves.Add(whole.Without(subtrees[i]));
        Note({std::min(edge.source, node), std::max(edge.source, node)}, whole, halves);
      }
      reach[parent] = std::min(reach[parent], reach[i]);
      subtrees[parent].Add(subtrees[i]);
      if (walk[i].hangs_on_parent()) wrecks[parent].Add(subtrees[i]);
    }
  }

  [[nodiscard]] Number Harm(const Piece& whole, const Wreck& wreck) const {
    switch (statistic_) {
      case Statistic::kPairs:
        return wreck.pairs_between + (whole.weight - wreck.all.weight) * wreck.all.weight;
      case Statistic::kLargestComponent:
        if (whole.weight < largest_[0]) return 0;
        return largest_[0] - std::max(largest_[1], wreck.heaviest);
      case Statistic::kComponents:
        return wreck.pieces - 1;
      case Statistic::kSupplied:
        return whole.sources > 0 ? whole.weight - wreck.supplied : Number(0);
    }
    Unreachable();
  }

  void Note(Edge ends, const Piece& whole, const Wreck& wreck) {
    found_.push_back({ends, scale_.ToAmount(Harm(whole, wreck), DegreeOf(statistic_)),
                      wreck.all.nodes - wreck.most_nodes});
  }

  const Graph& graph_;
  const Statistic statistic_;
  const Scale& scale_;
  const std::vector<uint8_t> is_source_;
  std::vector<int32_t> position_;  // In its walk.
  std::array<Number, 2> largest_{};
  Meter& meter_;
  std::vector<WeakPoint> found_;
};

}  // namespace

std::vector<WeakPoint> FindWeakPoints(const Graph& graph, Statistic statistic,
                                      const NodeWeights& weights, std::span<const NodeId> sources,
                                      const std::function<bool(Edge)>& is_doubled, Meter& meter) {
  std::vector<WeakPoint> points = WithScale(weights, graph.node_count(), [&](const auto& scale) {
    return WeakPointFinder(graph, statistic, scale, sources, meter).Run(is_doubled);
  });
  std::ranges::sort(points, {}, [&](const WeakPoint& point) {
    meter.Spend(1);
    return std::tuple(-point.harm, -point.cut_off, point.ends.source, point.ends.target);
  });
  return points;
}

}  // namespace k2ga
