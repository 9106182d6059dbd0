#pragma once

#include <span>
#include <vector>

#include "server/graph/cut_tree.h"
#include "server/search/driver/paper_options.h"
#include "server/search/driver/trials/trial.h"
#include "server/search/objectives/components/local_search/residual.h"

namespace k2ga {

// The paper's Algorithm 4. Each swap removes a node from a large component and restores the
// removed node that costs least. A swap allocates nothing. For plain problems only.
class SwapSearch {
 public:
  // `residual` and `cuts` are scratch space that others may use between searches.
  SwapSearch(const Graph& graph, Residual& residual, CutTree& cuts);
  [[nodiscard]] static std::unique_ptr<SwapSearch> Create(const Subproblem& subproblem,
                                                          Workspace& workspace) {
    return std::make_unique<SwapSearch>(subproblem.graph, workspace.Get<Residual>(subproblem),
                                        subproblem.CutsIn(workspace));
  }

  // Begins at the given removed nodes. O(n + m).
  void Reset(std::span<const NodeId> removed, Meter& meter);

  // Swaps until the search goes idle, offering the trial its start and each step.
  void Improve(const SwapOptions& options, Trial& trial);

  // One swap. The value must be positive.
  void Swap(CutRule rule, Random& random, Meter& meter);

  // Restores the cheapest nodes, or removes random ones from large components, until `budget` are
  // removed or no pair is left: lines 4 to 11 of Algorithm 3.
  void Repair(NodeId budget, Random& random, Meter& meter);

  [[nodiscard]] const Residual& residual() const { return residual_; }

 private:
  void Remove(NodeId node, Meter& meter);
  void Restore(NodeId node, Meter& meter);
  // kNoNode if the rule finds none.
  NodeId ChooseCutNode(NodeId member, CutRule rule, Random& random, Meter& meter);
  NodeId LongestWaiting(Residual::ComponentId component, Meter& meter);

  Residual& residual_;
  CutTree& cuts_;
  // The paper's priority is the number of swaps since a node last moved.
  std::vector<int64_t> last_moved_;
  int64_t swaps_ = 0;
};

}  // namespace k2ga
