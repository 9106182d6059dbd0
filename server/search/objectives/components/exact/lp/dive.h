#pragma once

#include <array>
#include <vector>

#include "server/search/driver/evolution/method.h"
#include "server/search/objectives/components/exact/lp/path_model.h"

namespace k2ga {

// The removals that agree with some decisions.
struct Branch {
  struct Decision {
    NodeId node;  // Of the kernel.
    bool removed;
  };

  std::vector<Decision> decisions;
  long double bound = 0;  // On their tally.
  int rounds = 0;         // Of rows that were added for it.
  int depth = 0;
  // If it is new: the decision that made it, and by how much that moves y.
  Decision last{kNoNode, false};
  double shift = 0;
};

// The memory that the branches take.
[[nodiscard]] int64_t BytesOf(std::span<const Branch> branches);

// One worker's share of a branch and cut: a model, and what branching on each node has gained.
class Dive {
 public:
  Dive(const Subproblem& subproblem, const Kernel& kernel, Value cutoff, int64_t room,
       Meter& meter);

  // Works depth first from the last of `open` until the trial has done `slice`, and leaves in
  // `open` what remains. It stops early when the root has branched, so that others can join in.
  // Throws GaveUp if it and `open` would take more than `room` bytes; `open` is then still valid.
  void Explore(std::vector<Branch>& open, Challenge& challenge, Work slice, int64_t room,
               Trial& trial, Workspace& workspace);

  // Under a limit, what the root has shown of the cost.
  [[nodiscard]] Cost least_cost() const { return least_cost_; }
  // Whether the program has grown so large that a proof is not to be expected.
  [[nodiscard]] bool IsOvergrown() const;
  [[nodiscard]] int64_t bytes() const { return model_.program().bytes(); }

 private:
  static constexpr double kWhole = 1e-6;  // A value this near 0 or 1 counts as integral.

  enum class Verdict : uint8_t { kClosed, kPaused, kSplit };
  struct Gain {
    double sum = 0;
    int count = 0;
  };

  // False if the decisions cost more than the budget.
  bool Enter(Branch& branch, Cost budget, Meter& meter);
  void Decide(Branch& branch, Branch::Decision decision);
  // Solves and adds rows in turn.
  Verdict Tighten(Branch& branch, const Challenge& challenge, Work slice, Trial& trial);
  // Whether it added any.
  bool AddRows(const Branch& branch, Trial& trial);
  void TakeBound(Branch& branch, const LinearProgram::Bound& bound, const Challenge& challenge);
  void TryRounding(const Branch& branch, Challenge& challenge, Trial& trial, Workspace& workspace);
  // kNoNode if all are decided.
  [[nodiscard]] NodeId ChooseNode() const;

  const Subproblem* subproblem_;
  PathModel model_;
  std::vector<uint8_t> decided_;
  // For each node, for keeping and for removing it; and over all nodes.
  std::vector<std::array<Gain, 2>> gains_;
  std::array<Gain, 2> usual_gain_{};
  std::vector<long double> root_bounds_;
  Cost least_cost_ = 0;
};

}  // namespace k2ga
