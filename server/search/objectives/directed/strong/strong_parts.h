#pragma once

#include "server/graph/dominators.h"
#include "server/graph/strong_components.h"
#include "server/problem/statistic.h"
#include "server/search/objectives/directed/weighing.h"

namespace k2ga {

// One worker's view of the strong components that a removal leaves, here called parts, and of what
// any one node means to them.
class StrongParts {
 public:
  static constexpr int32_t kRemoved = Components::kRemoved;

  // A part with a node, beside the pieces that it is in without that node.
  struct Joint {
    Amount pairs = 0;  // That only the node connects, its own included.
    Heft whole;
    double heaviest_piece = 0;
    NodeId most_nodes = 0;  // In one piece.
    int32_t pieces = 0;     // Those of mere links aside.

    void Add(Heft piece);
  };

  // Both must outlive this.
  StrongParts(const Digraph& arrows, const Weighing& weighing)
      : arrows_(arrows), weighing_(weighing), search_(arrows) {}

  // `removed` has a flag for each node. O(n + m).
  void Reset(std::span<const uint8_t> removed, Meter& meter);

  // Less is better, so for components it is minus their number.
  [[nodiscard]] Amount Tally(Statistic statistic) const;
  // An arc between two parts goes to the one with the lower number.
  [[nodiscard]] int32_t PartOf(NodeId node) const { return part_of_[node]; }
  [[nodiscard]] int32_t count() const { return static_cast<int32_t>(masses_.size()); }
  [[nodiscard]] Heft HeftOf(int32_t part) const { return masses_[part]; }
  [[nodiscard]] std::span<const NodeId> Members(int32_t part) const {
    return {members_.data() + first_[part], members_.data() + first_[part + 1]};
  }
  [[nodiscard]] int32_t heaviest() const { return heaviest_; }

  // For a removed node. It takes about as long as the parts that it joins, the heaviest aside, are
  // large. Beyond `most_work` it gives up and leaves some out.
  [[nodiscard]] Joint Join(NodeId node, Meter& meter, Work most_work = kUnlimitedWork);
  // For a kept node. Likewise, once the first call has made two dominator trees.
  [[nodiscard]] Joint Split(NodeId node, Meter& meter);
  // The tally with the node of that joint, less the tally without it.
  [[nodiscard]] Amount EffectOf(Statistic statistic, NodeId node, const Joint& joint) const;

  // For a kept node: about the pairs that its removal would part now, or help to part later.
  [[nodiscard]] double Guess(NodeId node, double usual_weight, Meter& meter);

 private:
  // The dominator tree of every part from its root, in one direction.
  struct Tree {
    explicit Tree(NodeId node_count) : dominators(node_count) {}

    Dominators dominators;
    std::vector<Heft> masses;    // Of each place's subtree...
    std::vector<int32_t> sizes;  // ...its nodes, links included...
    std::vector<int32_t> first;  // ...and where they begin among `nodes`.
    std::vector<NodeId> nodes;
  };
  // How a part stands to the heaviest.
  enum Side : uint8_t { kApart = 0, kDownstream = 1, kUpstream = 2 };

  void FindSides(Meter& meter);
  // Appends the parts that `enters` admits, as far as the node's arcs lead through those.
  void Spread(NodeId node, bool backward, const auto& enters, Work end, Meter& meter);
  void GrowTrees(Meter& meter);

  const Digraph& arrows_;
  const Weighing& weighing_;
  StrongSearch search_;
  std::vector<int32_t> part_of_;
  std::vector<Heft> masses_;
  std::vector<NodeId> members_;
  std::vector<int32_t> first_;  // Of each part among the members.
  Joint all_;                   // As if each part were a piece, but with the pairs within them.
  int32_t heaviest_ = kRemoved;
  double second_weight_ = 0;
  // The rest is made when it is first needed.
  std::vector<uint8_t> sides_;
  std::vector<Tree> trees_;
  std::vector<float> paths_;  // Of two arcs through each node, within its part.
  bool trees_fresh_ = false;
  // For each part in a Join, or each node in a Split: the last step that has met it.
  std::vector<int64_t> marks_;
  int64_t step_ = 0;
  std::vector<int32_t> met_;
};

}  // namespace k2ga
