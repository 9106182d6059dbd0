#pragma once

#include <span>
#include <vector>

#include "server/graph/components.h"
#include "server/graph/index_set.h"
#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The graph less a changing set of removed nodes, with its components, the value and the cost
// of restoring each removed node kept exact from move to move. Only Reset allocates.
//
// Each removed node keeps a list of the components beside it, from whose sizes its cost follows.
// The list goes stale only when a neighbour changes its component, and splits and merges move only
// the smaller sides. So a large component is never walked.
class Residual {
 public:
  using ComponentId = int32_t;

  explicit Residual(const Graph& graph);
  [[nodiscard]] static std::unique_ptr<Residual> Create(const Subproblem& subproblem,
                                                        Workspace& /*workspace*/) {
    return std::make_unique<Residual>(subproblem.graph);
  }

  // O(n + m). `removed` holds no node twice.
  void Reset(std::span<const NodeId> removed, Meter& meter);

  // Searches outward from all the node's neighbours at once and ends when one search is left, so
  // the cost follows the smaller sides of the split.
  void Remove(NodeId node, Meter& meter);

  // O(the edges of the joined components other than the largest).
  void Restore(NodeId node, Meter& meter);

  // The value's rise if this removed node were restored.
  [[nodiscard]] Value RestoreCost(NodeId node, Meter& meter);

  // The removed node other than `except` with the least restore cost; kNoNode if there is none.
  [[nodiscard]] NodeId CheapestToRestore(NodeId except, Random& random, Meter& meter);

  // A random component at least halfway in size from the smallest to the largest. The value
  // must be positive.
  [[nodiscard]] ComponentId PickLargeComponent(Random& random, Meter& meter);

  // A component's nodes are FirstMember, then NextMember until kNoNode.
  [[nodiscard]] NodeId FirstMember(ComponentId component) const { return first_[component]; }
  [[nodiscard]] NodeId NextMember(NodeId node) const { return next_[node]; }
  [[nodiscard]] NodeId Size(ComponentId component) const { return size_[component]; }

  [[nodiscard]] bool IsRemoved(NodeId node) const { return component_[node] == kRemoved; }
  [[nodiscard]] std::span<const NodeId> removed() const { return removed_.items(); }
  [[nodiscard]] Value value() const { return value_; }

 private:
  static constexpr ComponentId kRemoved = Components::kRemoved;
  static constexpr int32_t kUnreached = -1;
  static constexpr int32_t kStale = -1;

  // One of the searches in Remove. Searches that meet are united.
  struct Probe {
    int32_t united_with;
    int32_t frontier;  // Nodes reached and not yet expanded.
    ComponentId piece;
  };

  ComponentId NewComponent();
  void Link(NodeId node, ComponentId component);
  void Unlink(NodeId node);
  void SplitAround(NodeId node, Meter& meter);
  int32_t FindProbe(int32_t probe);
  void Move(NodeId node, ComponentId to, Meter& meter);
  void MarkStaleAround(NodeId node, Meter& meter);
  // The distinct components beside a removed node.
  std::span<const ComponentId> Beside(NodeId node, Meter& meter);
  void Refresh(NodeId node, Meter& meter);
  // Stops early, with at least `enough`, if the cost is that high.
  Value CostUpTo(NodeId node, Value enough, Meter& meter);

  const Graph& graph_;
  Value value_ = 0;

  std::vector<ComponentId> component_;
  std::vector<NodeId> next_;
  std::vector<NodeId> previous_;

  std::vector<NodeId> first_;
  std::vector<NodeId> size_;
  std::vector<ComponentId> unused_;
  IndexSet nontrivial_;  // Components of two nodes or more.
  NodeId singletons_ = 0;

  IndexSet removed_;
  // Each node has room in beside_ for as many components as it has neighbours.
  struct List {
    int32_t start;
    int32_t length;
  };
  std::vector<List> lists_;
  std::vector<ComponentId> beside_;

  std::vector<int32_t> probe_of_;
  std::vector<Probe> probes_;
  std::vector<NodeId> queue_;
  std::vector<uint8_t> is_listed_;
};

}  // namespace k2ga
