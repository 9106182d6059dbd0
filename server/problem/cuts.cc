#include "server/problem/cuts.h"

#include <algorithm>

#include "server/graph/cut_tree.h"
#include "server/graph/disjoint_sets.h"

namespace k2ga {
namespace {

// The sets below hold the removed nodes by position, and after them the pieces.
class CutGrouper {
 public:
  CutGrouper(const Graph& graph, const RealNodes& real, std::span<const NodeId> removed,
             const Components& left, Meter& meter)
      : graph_(graph),
        real_(real),
        removed_(removed),
        left_(left),
        meter_(meter),
        count_(static_cast<int32_t>(removed.size())),
        pieces_(static_cast<int32_t>(left.sizes.size())) {}

  std::vector<CutGroup> Run() {
    std::vector<uint8_t> main(pieces_);
    if (!real_.only_cut_off) main = real_.sources ? PiecesWithSources() : HeaviestPieces();
    DisjointSets sets(count_ + pieces_);
    ForEachNeighbour([&](int32_t position, NodeId neighbour) {
      const int32_t piece = left_.of_node[neighbour];
      if (piece != Components::kRemoved && main[piece] == 0) sets.Unite(position, count_ + piece);
    });
    // A set's root is its least member, so that of a piece that is cut off is a position.
    std::vector<CutGroup> groups(count_);
    for (int32_t position = 0; position < count_; ++position) {
      CutGroup& group = groups[sets.Find(position)];
      group.members.push_back(position);
      if (real_.sources && removed_[position] < real_.count) Add(removed_[position], group);
    }
    for (int32_t piece = 0; piece < pieces_; ++piece) {
      if (const int32_t root = sets.Find(count_ + piece); root < count_) ++groups[root].pieces;
    }
    meter_.Spend(real_.count);
    for (NodeId node = 0; node < real_.count; ++node) {
      const int32_t piece = left_.of_node[node];
      if (piece == Components::kRemoved) continue;
      if (const int32_t root = sets.Find(count_ + piece); root < count_) Add(node, groups[root]);
    }
    std::erase_if(groups, [](const CutGroup& group) { return group.members.empty(); });
    std::ranges::stable_sort(groups, std::greater(), &CutGroup::cut_off);
    return groups;
  }

 private:
  void ForEachNeighbour(const auto& visit) {
    for (int32_t position = 0; position < count_; ++position) {
      meter_.Spend(1 + graph_.Degree(removed_[position]));
      for (const NodeId neighbour : graph_.Neighbours(removed_[position]))
        visit(position, neighbour);
    }
  }

  [[nodiscard]] std::vector<uint8_t> PiecesWithSources() const {
    std::vector<uint8_t> flags(pieces_);
    for (const NodeId source : real_.sources.value_or(std::vector<NodeId>())) {
      if (left_.of_node[source] != Components::kRemoved) flags[left_.of_node[source]] = 1;
    }
    return flags;
  }

  [[nodiscard]] std::vector<uint8_t> HeaviestPieces() {
    meter_.Spend(graph_.node_count());
    std::vector<int32_t> position_of(graph_.node_count());
    for (int32_t position = 0; position < count_; ++position)
      position_of[removed_[position]] = position;
    DisjointSets wholes(count_ + pieces_);
    ForEachNeighbour([&](int32_t position, NodeId neighbour) {
      const int32_t piece = left_.of_node[neighbour];
      wholes.Unite(position,
                   piece == Components::kRemoved ? position_of[neighbour] : count_ + piece);
    });
    std::vector<double> weights(pieces_);
    for (NodeId node = 0; node < real_.count; ++node) {
      if (left_.of_node[node] != Components::kRemoved)
        weights[left_.of_node[node]] += real_.WeightOf(node);
    }
    std::vector<int32_t> heaviest(count_ + pieces_, -1);
    for (int32_t piece = 0; piece < pieces_; ++piece) {
      int32_t& best = heaviest[wholes.Find(count_ + piece)];
      if (best < 0 || weights[piece] > weights[best]) best = piece;
    }
    std::vector<uint8_t> flags(pieces_);
    for (const int32_t piece : heaviest) {
      if (piece >= 0) flags[piece] = 1;
    }
    return flags;
  }

  void Add(NodeId node, CutGroup& group) const {
    const double weight = real_.WeightOf(node);
    group.cut_off += weight;
    ++group.nodes;
    std::vector<NodeId>& named = group.heaviest;
    if (named.size() == CutGroup::kNamed) {
      if (weight <= real_.WeightOf(named.back())) return;
      named.pop_back();
    }
    const auto is_lighter = [&](NodeId other) { return real_.WeightOf(other) < weight; };
    named.insert(std::ranges::find_if(named, is_lighter), node);
  }

  const Graph& graph_;
  const RealNodes& real_;
  const std::span<const NodeId> removed_;
  const Components& left_;
  Meter& meter_;
  const int32_t count_;
  const int32_t pieces_;
};

}  // namespace

std::vector<CutGroup> GroupIntoCuts(const Graph& graph, const RealNodes& real,
                                    std::span<const NodeId> removed, const Components& left,
                                    Meter& meter) {
  return CutGrouper(graph, real, removed, left, meter).Run();
}

std::vector<std::vector<NodeId>> FindStandIns(const Graph& graph, const Costs& costs,
                                              std::span<const NodeId> removed,
                                              const StandInRules& rules, Meter& meter) {
  std::vector<std::vector<NodeId>> found;
  try {
    meter.Spend(graph.node_count());
    CutTree cuts(graph, rules.measure);
    cuts.Reset(removed);
    for (const NodeId node : removed) {
      cuts.Open(node);
      const std::span<const CutTree::Visit> walk = cuts.Walk(node, meter);
      const auto gain = [&](const CutTree::Visit& visit) {
        return visit.Gain(walk[0].subtree, rules.measure, graph.WeightOf(visit.node));
      };
      std::vector<NodeId> others;
      int64_t piece = 0;  // The weight of that which the visit lies in.
      for (const CutTree::Visit& visit : walk.subspan(1)) {
        meter.Spend(2);
        cuts.Open(visit.node);
        if (visit.parent == 0) piece = visit.subtree;
        const bool in_series = 2 * (int64_t{visit.cut_off} + graph.WeightOf(visit.node)) > piece;
        if (in_series && others.size() < rules.most && costs.Of(visit.node) <= costs.Of(node) &&
            gain(visit) == gain(walk[0]) &&
            (!rules.confirms || rules.confirms(found.size(), visit.node)))
          others.push_back(visit.node);
      }
      cuts.Close(node);
      found.push_back(std::move(others));
    }
  } catch (const Interrupted&) {
    // Those so far stand.
  }
  return found;
}

}  // namespace k2ga
