#pragma once

#include <memory>

#include "server/search/driver/trials/trial_runner.h"
#include "server/search/objectives/components/construction/subproblem.h"
#include "server/search/objectives/components/multilevel/folded_graph.h"

namespace k2ga {

// Makes a search's FoldedGraph on the worker pool, once for all its attempts.
class Folding {
 public:
  // Null until the trial has been absorbed.
  [[nodiscard]] const FoldedGraph* graph() const { return graph_.get(); }

  // Lets the next attempt try again if the last one's trial was cut short.
  void Resume() { planned_ = false; }

  // The trial that folds, unless it has been planned. `count` is about the number of nodes that a
  // removal has.
  [[nodiscard]] std::optional<TrialPlan> Plan(const Subproblem& subproblem, NodeId count);

 private:
  std::unique_ptr<const FoldedGraph> graph_;
  bool planned_ = false;
};

}  // namespace k2ga
