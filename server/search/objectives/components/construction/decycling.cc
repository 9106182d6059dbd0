#include "server/search/objectives/components/construction/decycling.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

// In the model each node is removed, a root, or the child of one neighbour.
class Decimation {
 public:
  Decimation(const Subproblem& subproblem, double reward, Meter& meter)
      : graph_(subproblem.graph),
        costs_(subproblem.costs),
        meter_(meter),
        incoming_(2 * graph_.edge_count(), {0.5, 1}),
        reverse_(incoming_.size()),
        degree_(graph_.node_count()),
        keeping_(graph_.node_count()),
        odds_(graph_.node_count()),
        core_(AllNodes(graph_)) {
    constexpr double kDearest = 5;  // In mean costs. It keeps the exponential in range.
    // Neighbours are sorted, so a node's edges are reached from their other ends in order.
    for (const NodeId node : core_) {
      meter_.Spend(20 + 4 * Work{graph_.Degree(node)});
      int32_t edge = graph_.FirstEdge(node);
      for (const NodeId neighbour : graph_.Neighbours(node))
        reverse_[edge++] = graph_.FirstEdge(neighbour) + degree_[neighbour]++;
      keeping_[node] = std::exp(
          reward * std::min(kDearest, static_cast<double>(costs_.Of(node)) / costs_.mean()));
    }
    for (const NodeId node : core_) {
      if (degree_[node] == 0 || degree_[node] == 1) Drop(node);
    }
  }

  // Each round removes this share of the core, after this many iterations.
  std::vector<NodeId> Run(double share, int iterations, Random& random) {
    std::vector<NodeId> removed;
    std::vector<NodeId> ranked;
    // The first round has three times as many more, since its messages start from nothing.
    for (int extra = 3 * iterations;; extra = 0) {
      std::erase_if(core_, [&](NodeId node) { return degree_[node] == kDropped; });
      ranked = core_;
      std::erase_if(ranked, [&](NodeId node) { return costs_.IsProtected(node); });
      if (ranked.empty()) return removed;
      for (int iteration = 0; iteration < iterations + extra; ++iteration) {
        const size_t first = random.Below(core_.size());
        for (const NodeId node : std::span(core_).subspan(first)) Update(node);
        for (const NodeId node : std::span(core_).first(first)) Update(node);
      }
      meter_.Spend(10 * std::ssize(core_));
      const auto count = 1 + static_cast<int64_t>(share * static_cast<double>(ranked.size() - 1));
      std::ranges::partial_sort(ranked, ranked.begin() + count, {},
                                [&](NodeId node) { return std::pair(odds_[node], node); });
      for (const NodeId node : std::span(ranked).first(count)) {
        if (degree_[node] == kDropped) continue;
        removed.push_back(node);
        Drop(node);
      }
    }
  }

 private:
  static constexpr int32_t kDropped = -1;

  // What a neighbour would be without this node.
  struct Message {
    float adoptable = 1;   // The chance that it is removed or a root.
    float parenthood = 0;  // The chance that it is kept, divided by `adoptable`.
  };

  void Update(NodeId node) {
    const auto damp = [](float& message, double fresh) {
      constexpr float kDamping = 0.3F;  // Slower to converge, but less apt to oscillate.
      message = kDamping * message + (1 - kDamping) * static_cast<float>(fresh);
    };
    const int32_t first = graph_.FirstEdge(node);
    const int32_t end = first + graph_.Degree(node);
    meter_.Spend(8 + 5 * Work{end - first});
    double rooted = keeping_[node];
    double parents = 1;
    for (int32_t edge = first; edge < end; ++edge) {
      rooted *= incoming_[edge].adoptable;
      parents += incoming_[edge].parenthood;
    }
    odds_[node] = rooted * parents;
    for (int32_t edge = first; edge < end; ++edge) {
      if (reverse_[edge] == kDropped) continue;
      const double root = rooted / incoming_[edge].adoptable;
      const double kept = root * std::max(1.0, parents - incoming_[edge].parenthood);
      damp(incoming_[reverse_[edge]].adoptable, (1 + root) / (1 + kept));
      damp(incoming_[reverse_[edge]].parenthood, kept / (1 + root));
    }
  }

  // Takes the node out of the core, and with it all that then lie on no cycle.
  void Drop(NodeId start) {
    degree_[start] = kDropped;
    for (stack_ = {start}; !stack_.empty();) {
      const NodeId node = stack_.back();
      stack_.pop_back();
      meter_.Spend(8 + 4 * Work{graph_.Degree(node)});
      int32_t edge = graph_.FirstEdge(node);
      for (const NodeId neighbour : graph_.Neighbours(node)) {
        const int32_t back = reverse_[edge++];
        if (degree_[neighbour] == kDropped) continue;
        incoming_[back] = {};
        reverse_[back] = kDropped;
        if (--degree_[neighbour] > 1) continue;
        degree_[neighbour] = kDropped;
        stack_.push_back(neighbour);
      }
    }
  }

  const Graph& graph_;
  const Costs& costs_;
  Meter& meter_;
  std::vector<Message> incoming_;  // For each end of each edge.
  std::vector<int32_t> reverse_;   // The other end, or kDropped.
  std::vector<int32_t> degree_;    // Within the core, or kDropped.
  std::vector<double> keeping_;    // The weight of keeping the node.
  std::vector<double> odds_;       // That it is kept.
  std::vector<NodeId> core_;       // The nodes with two neighbours in it.
  std::vector<NodeId> stack_;
};

}  // namespace

std::vector<NodeId> Decycle(const Subproblem& subproblem, Work work, Random& random, Meter& meter) {
  constexpr Range kPerRound{2, 20};           // Iterations: better messages, against more rounds.
  constexpr double kRoundsTimesShare = 0.25;  // A third of the core goes, in ever cheaper rounds.
  constexpr Range kShare{1e-4, 0.05};  // Of the core in a round: more is quicker but blinder.
  constexpr Range kReward{9, 14};      // For keeping a node. More seeks smaller sets, less stably.
  const double iterations =
      static_cast<double>(work) / static_cast<double>(1 + 5 * subproblem.graph.traversal_work());
  const double per_round = std::clamp(std::sqrt(iterations) / 4, kPerRound.low, kPerRound.high);
  const double share =
      std::clamp(kRoundsTimesShare * per_round / iterations, kShare.low, kShare.high);
  return Decimation(subproblem, random.LogUniform(kReward), meter)
      .Run(share, static_cast<int>(per_round), random);
}

std::vector<NodeId> BreakTrees(const Subproblem& subproblem, std::vector<NodeId> removed,
                               int64_t cap, CutTree& cuts, Meter& meter) {
  cuts.Reset(removed);
  std::vector<Weight> hanging;
  for (NodeId root = 0; root < subproblem.graph.node_count(); ++root) {
    if (!cuts.IsOpen(root)) continue;
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter);
    hanging.assign(walk.size(), 0);
    for (size_t i = walk.size(); i-- > 0;) {
      hanging[i] += subproblem.graph.WeightOf(walk[i].node);
      if (hanging[i] > cap && !subproblem.costs.IsProtected(walk[i].node)) {
        removed.push_back(walk[i].node);
      } else if (i > 0) {
        hanging[walk[i].parent] += hanging[i];
      }
    }
  }
  return removed;
}

}  // namespace k2ga
