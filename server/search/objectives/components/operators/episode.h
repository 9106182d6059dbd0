#pragma once

#include "server/search/driver/evolution/operator.h"
#include "server/search/objectives/components/annealing/tuner.h"
#include "server/search/objectives/components/holding/hold_tuner.h"
#include "server/search/objectives/components/multilevel/folded_graph.h"

namespace k2ga {

struct ComponentOperator;

// The nodes of borders that the multilevel search has refined. They need not be feasible.
using Cut = std::shared_ptr<const std::vector<NodeId>>;

// What episodes have learned that later ones can use.
struct Lessons {
  Tuner tuner;
  std::vector<Cut> cuts;  // Of recent episodes, the latest last.
  // How many times longer a border is halfway up a hierarchy than when it is refined, once known.
  std::optional<double> shrinkage;
  HoldTuner holding;
};

struct EpisodePlan : Brief, Lessons {
  const ComponentOperator* op = nullptr;
  // Each node's probability of being critical, or nothing.
  std::span<const float> scores;
  const FoldedGraph* folded = nullptr;
  double price_guess = 1;  // As in Tuner.
  // The length of one run, for an operator that makes several.
  Work run_work = 0;
  Work work_left = kUnlimitedWork;  // As TrialRunner::WorkLeft.
};

// The annealing settings that suit a member, which are its notes. Null if none are known.
[[nodiscard]] inline const AnnealSettings* SettingsOf(const Individual& member) {
  return std::any_cast<AnnealSettings>(&member.notes);
}

struct EpisodeOutcome : Brood {
  AnnealSettings settings;  // For the offspring.
  std::vector<Cut> cuts;
  std::vector<double> shrinkages;
  HoldTuner::Record holding;
  // For the tuner.
  std::vector<FreshRun> fresh_runs;
  std::vector<std::pair<Recipe, double>> reheats;
  std::vector<FringeRecord> fringe_runs;
};

// One trial of the default algorithm: an operator, applied for a given amount of work. It holds
// the steps that operators share.
class Episode {
 public:
  // `outcome` is filled in as the episode goes, so it holds the best so far after an interruption.
  Episode(const Subproblem& subproblem, const EpisodePlan& plan, Trial& trial, Workspace& workspace,
          EpisodeOutcome& outcome)
      : subproblem_(subproblem),
        plan_(plan),
        trial_(trial),
        workspace_(workspace),
        outcome_(outcome),
        tuner_(plan.tuner) {}

  // The operator, reheats, and the crossover with the leader.
  void Run();

  [[nodiscard]] const Subproblem& subproblem() const { return subproblem_; }
  [[nodiscard]] const EpisodePlan& plan() const { return plan_; }
  [[nodiscard]] const Removal& parent(size_t index) const { return plan_.parents[index]->removal; }
  // The best that has been kept.
  [[nodiscard]] const Removal& current() const { return outcome_.offspring.removal; }
  [[nodiscard]] EpisodeOutcome& outcome() { return outcome_; }
  // The episode's own copy.
  [[nodiscard]] Tuner& tuner() { return tuner_; }
  [[nodiscard]] CutTree& cuts() { return subproblem_.CutsIn(workspace_); }
  template <typename Scratch>
  [[nodiscard]] Scratch& Tool() {
    return workspace_.Get<Scratch>(subproblem_);
  }
  [[nodiscard]] Random& random() { return trial_.random(); }
  [[nodiscard]] Meter& meter() { return trial_.meter(); }

  [[nodiscard]] Work WorkLeft() const { return plan_.length.work - trial_.work(); }
  [[nodiscard]] Work Share(double share) const {
    return static_cast<Work>(share * static_cast<double>(plan_.length.work));
  }
  [[nodiscard]] bool HasLeft(double share) const {
    return WorkLeft() > Share(share) && !plan_.length.deadline.Passed();
  }
  [[nodiscard]] bool HasAnotherRun() const { return HasLeft(0) && WorkLeft() > plan_.run_work / 2; }
  [[nodiscard]] RunLength Lasting(Work work) const { return {work + 1, plan_.length.deadline}; }

  // Offers the removal as a better leader, without making it the offspring.
  void Promote(Removal removal);
  // Makes the removal the current one, unless it is worse.
  void Keep(Removal removal);
  [[nodiscard]] Removal Repaired(std::vector<NodeId> nodes);
  // The better of a run's last and best states, repaired.
  [[nodiscard]] Removal BestOf(const PartAnnealer::Result& result);
  // The best regions of the current removal and of a run that started from it and ended at `last`.
  [[nodiscard]] Removal Mixed(const Removal& annealed, std::span<const NodeId> last);

 private:
  void Reheat();
  void CrossWithLeader();

  const Subproblem& subproblem_;
  const EpisodePlan& plan_;
  Trial& trial_;
  Workspace& workspace_;
  EpisodeOutcome& outcome_;
  Tuner tuner_;
};

}  // namespace k2ga
