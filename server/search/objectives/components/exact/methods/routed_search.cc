#include "server/search/objectives/components/exact/methods/routed_search.h"

#include "server/search/objectives/components/exact/methods/routing.h"

namespace k2ga {
namespace {

// Walks depth first over the sets that the ceilings do not rule out, each less its last node.
class SetWalk {
 public:
  SetWalk(const Kernel& kernel, Ceilings ceilings)
      : kernel_(kernel),
        ceilings_(std::move(ceilings)),
        cheapest_(std::ranges::min(kernel.costs)) {}

  // It begins at the empty set. False if there is no other.
  bool Next(const Challenge& challenge, Meter& meter) {
    for (size_t next = path_.empty() ? 0 : path_.back().position + 1;; ++next) {
      meter.Spend(10);
      const Step last = path_.empty() ? Step() : path_.back();
      const Cost left = challenge.budget() - last.cost;
      if (next < ceilings_.order().size() && left >= 2 * cheapest_ &&
          !challenge.IsOutOfReach(ceilings_.Tally(left, next, last.ceiling))) {
        const Cost cost = kernel_.costs[ceilings_.order()[next]];
        if (cost + cheapest_ > left) continue;
        path_.push_back({next, last.cost + cost, last.ceiling + ceilings_.CeilingAt(next)});
        return true;
      }
      if (path_.empty()) return false;
      next = last.position;
      path_.pop_back();
    }
  }

  [[nodiscard]] std::vector<NodeId> nodes() const {
    std::vector<NodeId> nodes;
    for (const Step& step : path_) nodes.push_back(ceilings_.order()[step.position]);
    return nodes;
  }
  [[nodiscard]] Cost cost() const { return path_.empty() ? 0 : path_.back().cost; }
  // A lower bound on the tally of this set and all later ones.
  [[nodiscard]] long double Bound(Cost budget) const {
    return ceilings_.Tally(budget, path_.empty() ? 0 : path_[0].position);
  }

 private:
  struct Step {
    size_t position = 0;
    // Of the set so far.
    Cost cost = 0;
    long double ceiling = 0;
  };

  const Kernel& kernel_;
  const Ceilings ceilings_;
  const Cost cheapest_;
  std::vector<Step> path_;
};

class RoutedSearch final : public SerialMethod {
 public:
  RoutedSearch(const Subproblem& subproblem, const Kernel& kernel, bool by_trees)
      : subproblem_(subproblem), kernel_(kernel), routing_(kernel, by_trees) {}

 private:
  Headway Advance(Challenge challenge, Work slice, Trial& trial,
                  Workspace& /*workspace*/) override {
    Meter& meter = trial.meter();
    if (walk_) return Branch(challenge, slice, trial);
    routing_.Advance(challenge.budget(), slice, trial.random(), meter);
    routed_ += meter.spent();
    Ceilings ceilings = routing_.Average(meter);
    const Value bound = ceilings.Bound(subproblem_);
    if (IsWorthBranching(SetWalk(kernel_, ceilings), challenge, meter))
      walk_.emplace(kernel_, std::move(ceilings));
    constexpr int64_t kMostRounds = 3000;  // After so many, the average hardly moves.
    return {bound, !walk_ && routing_.rounds() > kMostRounds};
  }

  bool IsWorthBranching(SetWalk walk, const Challenge& challenge, Meter& meter) const {
    constexpr Work kTimes = 8;  // Branching may take so many times the routing's work so far.
    constexpr Work kMostSets = 1'000'000;  // Counting them takes work too.
    Work sets = std::min(kMostSets, kTimes * routed_ / CutTree::PassWork(kernel_.graph));
    while (sets > 0 && walk.Next(challenge, meter)) --sets;
    return sets > 0;
  }

  Headway Branch(Challenge challenge, Work slice, Trial& trial) {
    SetWalk& walk = walk_.value();
    CutTree cuts(kernel_.graph);
    while (trial.work() < slice) {
      Complete(walk.nodes(), walk.cost(), cuts, challenge, trial);
      if (!walk.Next(challenge, trial.meter())) return {challenge.best(), true};
    }
    if (subproblem_.limit) return {};
    return {std::min(challenge.best(), RoundedUp(walk.Bound(challenge.budget())))};
  }

  // Tries the set as it is, and with each further node.
  void Complete(std::vector<NodeId> nodes, Cost cost, CutTree& cuts, Challenge& challenge,
                Trial& trial) {
    cuts.Reset(nodes);
    gains_.assign(kernel_.size(), 0);
    Value tally = kernel_.constant;
    for (NodeId root = 0; root < kernel_.size(); ++root) {
      if (!cuts.IsOpen(root)) continue;
      const std::span<const CutTree::Visit> walk = cuts.Walk(root, trial.meter());
      tally += Pairs(walk[0].subtree);
      for (const CutTree::Visit& visit : walk) {
        const Weight weight = kernel_.graph.WeightOf(visit.node);
        const Value inner = visit.node < kernel_.choices() ? kernel_.inner[visit.node] : 0;
        tally += inner - Pairs(weight);
        gains_[visit.node] = inner + visit.Gain(walk[0].subtree, {}, weight);
      }
    }
    const auto offer = [&](Cost total, Value left) {
      if (total <= challenge.budget() && left <= challenge.cutoff())
        challenge.Offer(subproblem_.MakeRemoval(kernel_.Expand(nodes), left), trial);
    };
    offer(cost, tally);
    nodes.push_back(kNoNode);
    for (NodeId node = 0; node < kernel_.choices(); ++node) {
      nodes.back() = node;
      if (gains_[node] > 0) offer(cost + kernel_.costs[node], tally - gains_[node]);
    }
  }

  const Subproblem& subproblem_;
  const Kernel& kernel_;
  Routing routing_;
  Work routed_ = 0;
  std::optional<SetWalk> walk_;
  std::vector<Value> gains_;
};

}  // namespace

std::unique_ptr<Method> SearchByRoutes(const Subproblem& subproblem, const Kernel& kernel,
                                       const Removal& best, Meter& meter) {
  constexpr double kWorkPerPair = 3;   // Routes reach further than the best removal's components.
  constexpr double kQuickRound = 1e8;  // Above this work, a giant is routed over spanning trees.
  constexpr double kSlowRound = 1e10;  // Above this work, too few rounds would end to give a bound.
  const double round =
      kWorkPerPair * kernel.PairsLeftBy(best, subproblem.graph, meter) *
      static_cast<double>(kernel.graph.traversal_work() + 35 * Work{kernel.size()}) / kernel.size();
  const Value whole = FindComponents(subproblem.graph, {}, meter).ConnectedPairs();
  const bool by_trees = round > kQuickRound && best.tally > whole / 3;
  if (!by_trees && round > kSlowRound) return nullptr;
  return std::make_unique<RoutedSearch>(subproblem, kernel, by_trees);
}

}  // namespace k2ga
