#pragma once

#include <span>
#include <vector>

#include "server/search/driver/objective.h"

namespace k2ga {

// What one node's loss does.
struct Harm {
  Amount amount = 0;   // In the caller's numbers.
  NodeId cut_off = 0;  // The other nodes that it cuts off, where the objective knows of those.
};

// One worker's view of an objective while single nodes are removed and put back. As it stands it
// counts everything anew for each answer, so a faster objective derives its own. After Interrupted
// it needs a Reset.
class Effects {
 public:
  explicit Effects(const Objective& objective)
      : objective_(objective), removed_(objective.graph().node_count()) {}
  virtual ~Effects() = default;

  // These nodes stay removed at each Reset.
  void Hold(std::span<const NodeId> nodes) {
    held_.insert(held_.end(), nodes.begin(), nodes.end());
  }
  virtual void Reset(std::span<const NodeId> removed) {
    removed_ = Flags(objective_.graph(), removed);
    for (const NodeId node : held_) removed_[node] = 1;
  }
  virtual void SetRemoved(NodeId node, bool removed) { removed_[node] = removed ? 1 : 0; }
  [[nodiscard]] bool IsRemoved(NodeId node) const { return removed_[node] != 0; }

  // The value with the node, less the value without it, whichever it is now.
  [[nodiscard]] virtual Value Effect(NodeId node, Meter& meter) {
    return CountWith(node, 0, meter) - CountWith(node, 1, meter);
  }

  // The same, as the caller is told of it.
  [[nodiscard]] virtual Harm HarmOf(NodeId node, Meter& meter) {
    return {objective_.FigureOf(Effect(node, meter))};
  }

  // For each node, a guess at its effect, made in about `work`. 0 says that it never has one.
  [[nodiscard]] virtual std::vector<double> Guesses(Work /*work*/, Trial& /*trial*/) {
    return std::vector<double>(removed_.size(), 1);
  }

  // A number for each node, such that removing any set of kept nodes lowers the value by no more
  // than their sum. Bounds come from these. `value` is the present one.
  [[nodiscard]] virtual std::vector<double> FindCeilings(Value value, Trial& /*trial*/) {
    return std::vector<double>(removed_.size(), static_cast<double>(value));
  }

 protected:
  // A flag for each node.
  [[nodiscard]] std::span<uint8_t> removed() { return removed_; }

 private:
  [[nodiscard]] Value CountWith(NodeId changed, uint8_t flag, Meter& meter) const {
    meter.Spend(std::ssize(removed_));
    std::vector<NodeId> nodes = AllNodes(objective_.graph());
    std::erase_if(nodes,
                  [&](NodeId node) { return (node == changed ? flag : removed_[node]) == 0; });
    return objective_.Count(nodes, meter);
  }

  const Objective& objective_;
  std::vector<NodeId> held_;
  std::vector<uint8_t> removed_;
};

}  // namespace k2ga
