#include "server/search/objectives/components/exact/lp/branch_and_cut.h"

#include <set>

#include "server/search/objectives/components/exact/lp/dive.h"

namespace k2ga {
namespace {

class Tree final : public Method {
 public:
  Tree(const Subproblem& subproblem, const Kernel& kernel, int64_t room)
      : subproblem_(subproblem), kernel_(kernel), room_(room) {}

  std::optional<TrialPlan> Plan(Challenge challenge, Work slice) override {
    if (open_.empty() || overgrown_ || running_.size() >= most_dives_) return std::nullopt;
    // A step may grow into half of the free memory, or all if no other can start beside it.
    const int64_t free = FreeBytes();
    const int64_t growth = root_ == nullptr || most_dives_ == 1 ? free : free / 2;
    const bool can_copy = root_ && 2 * root_->bytes() <= growth;
    if (idle_.empty() && root_ && running_.empty() && !can_copy) overgrown_ = true;
    if (idle_.empty() && (root_ || !running_.empty()) && !can_copy) return std::nullopt;
    const auto step = std::make_shared<Step>(
        Step{.challenge = challenge, .room = growth, .alone = growth == free && running_.empty()});
    if (!idle_.empty()) {
      step->dive = std::move(idle_.back());
      idle_.pop_back();
      step->room += step->dive->bytes();
    }
    constexpr int kBestFirstEvery = 3;  // Other steps take the newest branch, near the last basis.
    constexpr int kMostOpen = 1000;     // Beyond it only depth first, which keeps the list short.
    const auto taken = ++planned_ % kBestFirstEvery == 0 && std::ssize(open_) < kMostOpen
                           ? std::ranges::min_element(open_, {}, &Branch::bound)
                           : open_.end() - 1;
    const auto entry = running_.insert(taken->bound);
    step->open.push_back(std::move(*taken));
    open_.erase(taken);
    step->room += BytesOf(step->open);
    lent_ += step->room;
    return TrialPlan{[this, step, slice, root = root_](Trial& trial, Workspace& workspace) {
                       try {
                         Take(*step, root.get(), slice, trial, workspace);
                       } catch (const GaveUp&) {
                         step->gave_up = true;
                       }
                     },
                     [this, step, entry](const Trial& /*trial*/) {
                       running_.erase(entry);
                       Absorb(*step);
                     }};
  }

 private:
  struct Step {
    Challenge challenge;
    int64_t room;  // The bytes that all of the below may take.
    bool alone;    // Whether `room` is all the free memory.
    bool gave_up = false;
    std::unique_ptr<Dive> dive;
    std::vector<Branch> open;
    std::shared_ptr<const Dive> root;
  };

  [[nodiscard]] int64_t FreeBytes() const {
    int64_t held = lent_ + BytesOf(open_) + (root_ ? root_->bytes() : 0);
    for (const auto& dive : idle_) held += dive->bytes();
    return room_ - held;
  }

  // Runs on a worker, beside other steps.
  void Take(Step& step, const Dive* root, Work slice, Trial& trial, Workspace& workspace) const {
    if (!step.dive) {
      step.dive = root != nullptr
                      ? std::make_unique<Dive>(*root)
                      : std::make_unique<Dive>(subproblem_, kernel_, step.challenge.cutoff(),
                                               step.room, trial.meter());
    }
    const bool at_root = step.open[0].depth == 0;
    step.dive->Explore(step.open, step.challenge, slice, step.room, trial, workspace);
    // A copy of the root pays only if there is room for a second dive too, and for both to grow.
    constexpr int kRoomInDives = 5;
    if (at_root && !step.open.empty() && step.open[0].depth > 0 &&
        kRoomInDives * step.dive->bytes() <= step.room) {
      step.root = std::make_shared<const Dive>(*step.dive);
    }
  }

  void Absorb(Step& step) {
    lent_ -= step.room;
    best_ = std::min(best_, step.challenge.best());
    if (step.root) root_ = step.root;
    // If a step gave up with only a share of the memory, later steps run alone and get all of it.
    overgrown_ |= step.gave_up ? step.alone : step.dive->IsOvergrown();
    if (step.gave_up) most_dives_ = 1;
    std::ranges::move(step.open, std::back_inserter(open_));
    if (open_.empty() && running_.empty()) {
      Raise(best_);
    } else if (subproblem_.limit) {
      if (step.dive) Raise(std::min(best_, step.dive->least_cost()));
    } else {
      long double lowest = running_.empty() ? best_ : *running_.begin();
      for (const Branch& branch : open_) lowest = std::min(lowest, branch.bound);
      Raise(std::min(best_, RoundedUp(lowest)));
    }
    if (!step.gave_up) idle_.push_back(std::move(step.dive));
    idle_.resize(std::min(idle_.size(), overgrown_ ? 0 : most_dives_));
  }

  const Subproblem& subproblem_;
  const Kernel& kernel_;
  const int64_t room_;
  int64_t lent_ = 0;  // To the steps under way.
  std::vector<Branch> open_{1};
  std::multiset<long double> running_;  // The bounds of the branches that steps have taken.
  std::vector<std::unique_ptr<Dive>> idle_;
  // The first dive as it was when the root branched, for further dives to copy.
  std::shared_ptr<const Dive> root_;
  Value best_ = Removal::kNone;
  int64_t planned_ = 0;
  size_t most_dives_ = 4;  // At once. Each holds a whole linear program.
  bool overgrown_ = false;
};

}  // namespace

std::unique_ptr<Method> BranchAndCut(const Subproblem& subproblem, const Kernel& kernel,
                                     const Removal& best, int64_t room, Meter& meter) {
  constexpr double kMostPairs = 20'000;  // Each takes a variable and some rows.
  if (kernel.PairsLeftBy(best, subproblem.graph, meter) + kernel.size() > kMostPairs)
    return nullptr;
  return std::make_unique<Tree>(subproblem, kernel, room);
}

}  // namespace k2ga
