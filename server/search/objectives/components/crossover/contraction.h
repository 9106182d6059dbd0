#pragma once

#include <memory>

#include "server/search/objectives/components/annealing/part_annealer.h"

namespace k2ga {

// A problem cut down to the nodes on which good removals disagree.
//
// Some nodes stay removed, the candidates are free, and all others stay in the graph. Each
// connected group of kept nodes becomes one protected node that weighs as much as the group. The
// contraction is often a tenth of the graph, and annealing it finds mixes of the parents that no
// crossover can.
class Contraction {
 public:
  // There must be a candidate, none of them fixed, and `fixed` alone must be within the budget.
  Contraction(const Subproblem& subproblem, std::span<const NodeId> fixed,
              std::span<const NodeId> candidates, Meter& meter);

  Contraction(const Contraction&) = delete;
  Contraction& operator=(const Contraction&) = delete;

  // As PartAnnealer::Run, with all nodes in the whole problem's terms.
  [[nodiscard]] PartAnnealer::Result Anneal(std::span<const NodeId> start,
                                            const AnnealSettings& settings, RunLength length,
                                            Random& random, Meter& meter);

  [[nodiscard]] Work PassWork() const { return CutTree::PassWork(*graph_); }

 private:
  [[nodiscard]] std::vector<NodeId> Expand(std::span<const NodeId> nodes) const;

  std::vector<NodeId> fixed_;
  std::vector<NodeId> candidates_;  // The contraction's first nodes, sorted.
  Value offset_ = 0;                // What the nodes left out add to the value.
  double price_factor_ = 1;
  std::optional<Graph> graph_;
  std::optional<Costs> costs_;
  std::optional<Subproblem> subproblem_;
  std::optional<CutTree> cuts_;
  std::unique_ptr<PartAnnealer> annealer_;
};

}  // namespace k2ga
