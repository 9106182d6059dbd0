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

  // The trial that folds, unless it has been planned. A graph that is slow to fold waits until the
  // attempt has `worked` for a while. `count` is about the number of nodes that a removal has.
  [[nodiscard]] std::optional<TrialPlan> PlanIfDue(const Subproblem& subproblem,
                                                   const GraphShape& shape, NodeId count,
                                                   Work worked);

 private:
  std::unique_ptr<const FoldedGraph> graph_;
  bool planned_ = false;
};

}  // namespace k2ga
