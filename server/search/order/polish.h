#pragma once

#include <span>
#include <vector>

#include "server/search/order/sequencing.h"
#include "server/search/trials/trial.h"

namespace k2ga {

// An order as trials pass it on: its value rises with its area, and its tally is its last
// objective.
[[nodiscard]] Removal AsRemoval(const OrderProblem& problem, std::vector<NodeId> order,
                                const Curve& curve);
[[nodiscard]] double AreaOf(const Removal& removal);

// The ways to improve an order within a trial of about `work`. Each offers what it finds to the
// trial.
class Polisher {
 public:
  // `everything` holds all nodes that may be removed, to complete an order that falls short.
  Polisher(const OrderProblem& problem, std::span<const NodeId> everything,
           std::vector<NodeId> order, Trial& trial);

  // For an order of which only the set is any good.
  void Arrange(Work work);
  void Resequence(Work work);
  // Again and again, puts a few more nodes into the trial's best order and resequences.
  void Widen(Work work);
  // Anneals the levels and resequences in turn, while `heat` falls to nothing.
  void Anneal(double heat, Work work);

  [[nodiscard]] size_t length() const { return order_.size(); }

 private:
  void Apply(const Sweep& sweep);
  // One of about `work`, with windows of a random width up to `widest`.
  [[nodiscard]] Sweep ChooseSweep(double widest, Work work);
  void Count();

  const OrderProblem& problem_;
  std::span<const NodeId> everything_;
  Trial& trial_;
  std::vector<NodeId> order_;
  Curve curve_;
};

}  // namespace k2ga
