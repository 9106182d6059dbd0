#include "server/search/objectives/components/exact/lp/dive.h"

#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/exact/lp/separation.h"

namespace k2ga {

int64_t BytesOf(std::span<const Branch> branches) {
  // Twice the size, for the spare capacity of the list that holds them.
  size_t bytes = 2 * branches.size_bytes();
  for (const Branch& branch : branches)
    bytes += branch.decisions.capacity() * sizeof(Branch::Decision);
  return static_cast<int64_t>(bytes);
}

Dive::Dive(const Subproblem& subproblem, const Kernel& kernel, Value cutoff, int64_t room,
           Meter& meter)
    : subproblem_(&subproblem),
      model_(kernel, cutoff, room, meter),
      decided_(kernel.choices()),
      gains_(kernel.choices()) {}

bool Dive::IsOvergrown() const {
  constexpr Work kTermsPerItem = 60;    // A proof has taken up to 30 for each node and edge end.
  constexpr Work kSpareTerms = 20'000;  // Cheap on any graph.
  constexpr Work kMostTerms = 500'000;  // Pivots slow down as the program grows.
  const Work allowed = kSpareTerms + kTermsPerItem * model_.kernel().graph.traversal_work();
  return model_.program().term_count() > std::min(kMostTerms, allowed);
}

void Dive::Explore(std::vector<Branch>& open, Challenge& challenge, Work slice, int64_t room,
                   Trial& trial, Workspace& workspace) {
  while (!open.empty() && trial.work() < slice && !IsOvergrown()) {
    const int64_t for_program = room - BytesOf(open);
    if (bytes() > for_program) throw GaveUp();
    model_.program().SetRoom(for_program);
    Branch& branch = open.back();
    const bool alive =
        !challenge.IsOutOfReach(branch.bound) && Enter(branch, challenge.budget(), trial.meter());
    const Verdict verdict = alive ? Tighten(branch, challenge, slice, trial) : Verdict::kClosed;
    if (verdict == Verdict::kPaused) return;
    if (verdict == Verdict::kSplit) TryRounding(branch, challenge, trial, workspace);
    const NodeId node = verdict == Verdict::kSplit ? ChooseNode() : kNoNode;
    const Branch parent = std::move(branch);
    open.pop_back();
    if (node == kNoNode) continue;
    // The likelier side first.
    const double kept = model_.Kept(node);
    for (const bool removed : {kept > 0.5, kept <= 0.5}) {
      const Branch::Decision last{node, removed};
      const double shift = removed ? kept : 1 - kept;
      open.push_back({parent.decisions, parent.bound, 0, parent.depth + 1, last, shift});
      open.back().decisions.push_back(last);
    }
    if (parent.depth == 0) return;
  }
}

bool Dive::Enter(Branch& branch, Cost budget, Meter& meter) {
  const Kernel& kernel = model_.kernel();
  meter.Spend(10 * Work{kernel.choices()});
  model_.SetBudget(budget);
  std::ranges::fill(decided_, 0);
  for (const auto [node, removed] : branch.decisions) {
    decided_[node] = 1;
    model_.program().SetRange(node, removed ? 1 : 0, removed ? 1 : 0);
    budget -= removed ? kernel.costs[node] : 0;
  }
  for (NodeId node = 0; node < kernel.choices(); ++node) {
    if (decided_[node] != 0) continue;
    model_.program().SetRange(node, 0, 1);
    if (kernel.costs[node] > budget) Decide(branch, {node, false});
  }
  return budget >= 0;
}

void Dive::Decide(Branch& branch, Branch::Decision decision) {
  branch.decisions.push_back(decision);
  decided_[decision.node] = 1;
  model_.program().SetRange(decision.node, decision.removed ? 1 : 0, decision.removed ? 1 : 0);
}

Dive::Verdict Dive::Tighten(Branch& branch, const Challenge& challenge, Work slice, Trial& trial) {
  LinearProgram& program = model_.program();
  // A little above the cutoff, since CLP's objective is of perturbed costs.
  const double enough = static_cast<double>(challenge.cutoff() - model_.offset()) + 0.5 +
                        1e-3 * static_cast<double>(challenge.cutoff());
  while (true) {
    const long double before = branch.bound;
    const bool solved = program.Solve(enough, slice, trial.meter());
    TakeBound(branch, program.SafeBound(trial.meter()), challenge);
    const bool closed = challenge.IsOutOfReach(branch.bound);
    if (branch.shift > kWhole && (solved || closed)) {
      const long double reached = std::min<long double>(branch.bound, challenge.cutoff() + 1);
      const double gain = static_cast<double>(reached - before) / branch.shift;
      const size_t side = branch.last.removed ? 1 : 0;
      for (Gain* const each : {&gains_[branch.last.node][side], &usual_gain_[side]})
        *each = {each->sum + gain, each->count + 1};
      branch.shift = 0;
    }
    if (closed) return Verdict::kClosed;
    if (!solved) return Verdict::kPaused;
    if (branch.depth == 0) root_bounds_.push_back(branch.bound);
    constexpr int kPace = 6;  // Below the root, rows must close the gap in so many such rounds.
    const bool paying =
        branch.rounds == 0 || kPace * (branch.bound - before) > challenge.cutoff() - branch.bound;
    if ((branch.depth > 0 && !paying) || !AddRows(branch, trial)) return Verdict::kSplit;
    ++branch.rounds;
    if (trial.work() >= slice || IsOvergrown()) return Verdict::kPaused;
  }
}

bool Dive::AddRows(const Branch& branch, Trial& trial) {
  constexpr size_t kLookBack = 4;             // Rounds over which the root's progress is judged.
  constexpr long double kTailingOff = 2e-4L;  // With a smaller relative rise, it branches.
  constexpr int kRootPatience = 3;            // Rounds for which a slack row stays.
  constexpr int kBranchPatience = 12;         // Longer, since the next branch may need the row.
  constexpr int kFirstPathRows = 3;  // From each node: few at first keep the program small.
  if (const size_t rounds = root_bounds_.size();
      branch.depth == 0 && rounds > 2 * kLookBack &&
      root_bounds_.back() - root_bounds_[rounds - 1 - kLookBack] <
          kTailingOff * root_bounds_.back()) {
    return false;
  }
  Meter& meter = trial.meter();
  model_.program().DropIdleRows(branch.depth == 0 ? kRootPatience : kBranchPatience, meter);
  const int64_t paths = AddPathRows(model_, kFirstPathRows + branch.rounds / 2, meter);
  // Clique and star rows wait until the new path rows are at most half of all.
  if (2 * paths > model_.program().row_count()) return true;
  const int64_t cliques = AddCliqueRows(model_, meter);
  return paths + cliques + AddStarRows(model_, trial.random(), meter) > 0;
}

void Dive::TakeBound(Branch& branch, const LinearProgram::Bound& bound,
                     const Challenge& challenge) {
  const long double tally = bound.value + model_.offset();
  branch.bound = std::max(branch.bound, tally);
  if (branch.depth == 0 && subproblem_->limit && model_.Price() > 0) {
    const long double spare = (challenge.cutoff() - tally) / model_.Price();
    least_cost_ = std::max(least_cost_, RoundedUp(challenge.budget() * (1 - 1e-13L) - spare));
  }
  for (NodeId node = 0; node < std::ssize(decided_); ++node) {
    if (decided_[node] == 0 &&
        challenge.IsOutOfReach(tally + std::abs(bound.slopes[node]) * (1 - 1e-13L)))
      Decide(branch, {node, bound.slopes[node] < 0});
  }
}

// Where all is decided this counts the branch's one removal, which closes it.
void Dive::TryRounding(const Branch& branch, Challenge& challenge, Trial& trial,
                       Workspace& workspace) {
  std::vector<NodeId> nodes;
  for (const auto [node, removed] : branch.decisions) {
    if (removed) nodes.push_back(node);
  }
  bool whole = true;
  for (NodeId node = 0; node < std::ssize(decided_); ++node) {
    if (decided_[node] != 0) continue;
    whole &= std::min(model_.Kept(node), 1 - model_.Kept(node)) < kWhole;
    if (model_.Kept(node) < 0.5) nodes.push_back(node);
  }
  nodes = model_.kernel().Expand(nodes);
  if (whole) challenge.Offer(subproblem_->Count(nodes, trial.meter()), trial);
  constexpr int kRepairEvery = 4;  // In depth: a repair takes several passes over the graph.
  if (branch.depth % kRepairEvery != 0) return;
  CutTree& cuts = subproblem_->CutsIn(workspace);
  challenge.Offer(Repair(*subproblem_, nodes, cuts, trial.random(), trial.meter()), trial);
}

NodeId Dive::ChooseNode() const {
  const Graph& graph = model_.kernel().graph;
  std::pair<double, NodeId> best{-1, kNoNode};
  for (NodeId node = 0; node < std::ssize(decided_); ++node) {
    if (decided_[node] != 0) continue;
    const double kept = std::clamp(model_.Kept(node), 0.0, 1.0);
    // Pseudocosts. Until a node has been branched on, its gain is guessed from its degree.
    constexpr double kUsualWeight = 0.05;  // So that a gain of 0 does not rule a node out.
    const auto expected = [&](size_t side) {
      const Gain own = gains_[node][side];
      const double usual = (usual_gain_[side].sum + 1e-3) / (usual_gain_[side].count + 1);
      return own.count > 0 ? (own.sum + kUsualWeight * usual) / own.count
                           : usual * std::sqrt(graph.Degree(node) / 2.0);
    };
    const double score = (1 - kept) * expected(0) * (kept + 1e-9) * expected(1);
    // Whatever the score, even NaN, a node must be chosen: without one the branch counts as closed.
    best = std::max(best, {score > 0 ? score : 0, node});
  }
  return best.second;
}

}  // namespace k2ga
