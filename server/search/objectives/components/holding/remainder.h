#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// What is left to search while some nodes are held removed: the fewest pairs for the rest of a
// budget, on a much sparser graph.
//
// A light tree becomes weight of the node that it hangs on, and is left out if it hangs on none.
// So its tally lacks the few pairs within such trees, and an answer has to be recounted.
class Remainder {
 public:
  struct Holding {
    std::vector<NodeId> held;   // They must fit the budget.
    std::vector<NodeId> loose;  // Removed too, but free to come back. They are never folded.
  };

  // `price` is what a node of mean cost is worth, and tells which trees are light. O(n + m).
  Remainder(const Subproblem& whole, Holding holding, double price, Meter& meter);

  Remainder(const Remainder&) = delete;
  Remainder& operator=(const Remainder&) = delete;

  [[nodiscard]] const Subproblem& subproblem() const { return *subproblem_; }
  // In its own numbers.
  [[nodiscard]] std::span<const NodeId> loose() const { return holding_.loose; }
  [[nodiscard]] NodeId OriginalOf(NodeId node) const { return original_[node]; }
  // The held nodes and these, in the whole graph's numbers.
  [[nodiscard]] std::vector<NodeId> ToWhole(std::span<const NodeId> nodes) const;

 private:
  Holding holding_;
  std::vector<NodeId> original_;  // Ascending.
  std::optional<Graph> graph_;
  std::optional<Costs> costs_;
  std::optional<Subproblem> subproblem_;
};

}  // namespace k2ga
