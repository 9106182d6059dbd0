#pragma once

#include <memory>

#include "server/search/multilevel/folded_graph.h"
#include "server/search/trials/trial_runner.h"

namespace k2ga {

// Makes a problem's FoldedGraph on the worker pool, once for all its subproblems.
class Folding {
 public:
  // Null until a trial from Plan has been absorbed.
  [[nodiscard]] const FoldedGraph* graph() const { return graph_.get(); }

  // Lets the next subproblem try again if the last one's trial was cut short.
  void Resume() { planned_ = false; }

  // After how much other work it is due; kUnlimitedWork if it has been planned. A large graph
  // that looks random is slow to fold and seldom has a long cut, so there it waits.
  [[nodiscard]] Work DueAfter(const Graph& graph);

  // `count` is about the number of nodes that a removal has.
  [[nodiscard]] TrialPlan Plan(const Subproblem& subproblem, NodeId count);

 private:
  std::unique_ptr<const FoldedGraph> graph_;
  std::optional<Work> due_after_;
  bool planned_ = false;
};

}  // namespace k2ga
