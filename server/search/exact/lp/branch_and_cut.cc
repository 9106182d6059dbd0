#include "server/search/exact/lp/branch_and_cut.h"

#include <set>

#include "server/search/exact/lp/dive.h"

namespace k2ga {
namespace {

class Tree final : public Method {
 public:
  Tree(const Subproblem& subproblem, const Kernel& kernel)
      : subproblem_(subproblem), kernel_(kernel) {}

  std::optional<TrialPlan> Plan(Challenge challenge, Work slice) override {
    constexpr size_t kMostDives = 4;
    if (open_.empty() || overgrown_ || running_.size() == kMostDives) return std::nullopt;
    const auto step = std::make_shared<Step>(Step{.challenge = challenge});
    if (!idle_.empty()) {
      step->dive = std::move(idle_.back());
      idle_.pop_back();
    }
    // Mostly the newest, which is near the last basis; now and then the one that holds the bound.
    const auto taken = ++planned_ % 3 == 0 && std::ssize(open_) < 1000
                           ? std::ranges::min_element(open_, {}, &Branch::bound)
                           : open_.end() - 1;
    const auto entry = running_.insert(taken->bound);
    step->open.push_back(std::move(*taken));
    open_.erase(taken);
    return TrialPlan{[this, step, slice, root = root_](Trial& trial, Workspace& workspace) {
                       if (!step->dive) {
                         step->dive =
                             root ? std::make_unique<Dive>(*root)
                                  : std::make_unique<Dive>(subproblem_, kernel_,
                                                           step->challenge.cutoff(), trial.meter());
                       }
                       step->dive->Explore(step->open, step->challenge, slice, trial, workspace);
                       if (!root && !step->open.empty() && step->open[0].depth > 0)
                         step->root = std::make_shared<const Dive>(*step->dive);
                     },
                     [this, step, entry](const Trial& /*trial*/) {
                       running_.erase(entry);
                       Absorb(*step);
                     }};
  }

 private:
  struct Step {
    Challenge challenge;
    std::unique_ptr<Dive> dive;
    std::vector<Branch> open;
    std::shared_ptr<const Dive> root;
  };

  void Absorb(Step& step) {
    best_ = std::min(best_, step.challenge.best());
    if (step.root) root_ = step.root;
    overgrown_ |= step.dive->IsOvergrown();
    std::ranges::move(step.open, std::back_inserter(open_));
    if (open_.empty() && running_.empty()) {
      Raise(best_);
    } else if (subproblem_.limit) {
      Raise(std::min(best_, step.dive->least_cost()));
    } else {
      long double lowest = running_.empty() ? best_ : *running_.begin();
      for (const Branch& branch : open_) lowest = std::min(lowest, branch.bound);
      Raise(std::min(best_, RoundedUp(lowest)));
    }
    idle_.push_back(std::move(step.dive));
  }

  const Subproblem& subproblem_;
  const Kernel& kernel_;
  std::vector<Branch> open_{1};
  std::multiset<long double> running_;  // The bounds of the branches that steps have taken.
  std::vector<std::unique_ptr<Dive>> idle_;
  std::shared_ptr<const Dive>
      root_;  // As it was when the root branched, for further dives to copy.
  Value best_ = Removal::kNone;
  int64_t planned_ = 0;
  bool overgrown_ = false;
};

}  // namespace

std::unique_ptr<Method> BranchAndCut(const Subproblem& subproblem, const Kernel& kernel,
                                     const Removal& best, Meter& meter) {
  constexpr double kMostPairs = 20'000;
  if (kernel.PairsLeftBy(best, subproblem.graph, meter) + kernel.size() > kMostPairs)
    return nullptr;
  return std::make_unique<Tree>(subproblem, kernel);
}

}  // namespace k2ga
