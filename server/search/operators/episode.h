#pragma once

#include "server/search/annealing/tuner.h"
#include "server/search/multilevel/folded_graph.h"
#include "server/search/trials/trial.h"
#include "server/search/trials/workspace.h"

namespace k2ga {

class Operator;

// A removal, with the settings that suit it once some are known.
struct Individual {
  Removal removal;
  std::optional<AnnealSettings> settings;
  // The multilevel search's price, if that has had a hand in it.
  std::optional<double> cut_price;
  // Whether it stems from one of the starts, and so says nothing about what operators can find.
  bool given = false;
};

// Members never change, so a worker can read one that has since been replaced.
using Member = std::shared_ptr<const Individual>;

// The nodes of borders that the multilevel search has refined. They need not be feasible.
using Cut = std::shared_ptr<const std::vector<NodeId>>;

struct EpisodePlan {
  const Operator* op = nullptr;
  // As the operator asks. The first is the one to improve.
  std::vector<Member> parents;
  // The best member, with which every offspring is crossed in the end.
  Member leader;
  // Each node's probability of being critical, or nothing.
  std::span<const float> scores;
  const FoldedGraph* folded = nullptr;
  // Of recent episodes, the latest last.
  std::vector<Cut> cuts;
  // How many times longer a border is halfway up a hierarchy than when it is refined, once known.
  std::optional<double> shrinkage;
  Tuner tuner;
  double price_guess = 1;  // As in Tuner.
  AnnealLength length;
  // The length of one run, for an operator that makes several.
  Work run_work = 0;
};

struct EpisodeOutcome {
  Removal offspring;
  AnnealSettings settings;
  std::optional<double> cut_price;
  std::vector<Cut> cuts;
  std::vector<double> shrinkages;
  // The offspring's value before it met the leader.
  Value own_value = Removal::kNone;
  // The leader improved by some of the offspring's regions, if it was.
  Removal new_leader;
  // For the tuner.
  std::vector<FreshRun> fresh_runs;
  std::vector<std::pair<Recipe, double>> reheats;
  std::vector<FringeRecord> fringe_runs;
};

// One trial of the default algorithm: an operator, applied for a given amount of work. It holds
// the steps that operators share.
class Episode {
 public:
  // `outcome` is filled in as the episode goes, so it holds the best so far if that is interrupted.
  Episode(const EpisodePlan& plan, Trial& trial, Workspace& workspace, EpisodeOutcome& outcome)
      : plan_(plan), trial_(trial), workspace_(workspace), outcome_(outcome), tuner_(plan.tuner) {}

  // The operator, reheats, and the crossover with the leader.
  void Run();

  [[nodiscard]] const Subproblem& subproblem() const { return workspace_.subproblem(); }
  [[nodiscard]] const EpisodePlan& plan() const { return plan_; }
  [[nodiscard]] const Removal& parent(size_t index) const { return plan_.parents[index]->removal; }
  // The best that has been kept.
  [[nodiscard]] const Removal& current() const { return outcome_.offspring; }
  [[nodiscard]] EpisodeOutcome& outcome() { return outcome_; }
  // The episode's own copy.
  [[nodiscard]] Tuner& tuner() { return tuner_; }
  [[nodiscard]] Workspace& workspace() { return workspace_; }
  [[nodiscard]] Random& random() { return trial_.random(); }
  [[nodiscard]] Meter& meter() { return trial_.meter(); }

  [[nodiscard]] Work WorkLeft() const { return plan_.length.work - trial_.work(); }
  [[nodiscard]] Work Share(double share) const {
    return static_cast<Work>(share * static_cast<double>(plan_.length.work));
  }
  [[nodiscard]] bool HasLeft(double share) const {
    return WorkLeft() > Share(share) && Clock::now() < plan_.length.deadline;
  }
  [[nodiscard]] bool HasAnotherRun() const { return HasLeft(0) && WorkLeft() > plan_.run_work / 2; }
  [[nodiscard]] AnnealLength Lasting(Work work) const { return {work + 1, plan_.length.deadline}; }

  // Offers it as a better leader, without making it the offspring.
  void Promote(Removal removal);
  // Makes it the current one, unless it is worse.
  void Keep(Removal removal);
  [[nodiscard]] Removal Repaired(std::vector<NodeId> nodes);
  // The better of a run's last and best states, repaired.
  [[nodiscard]] Removal BestOf(const PartAnnealer::Result& result);
  // The best regions of the current removal and of a run that started from it and ended at `last`.
  [[nodiscard]] Removal Mixed(const Removal& annealed, std::span<const NodeId> last);

 private:
  void Reheat();
  void CrossWithLeader();

  const EpisodePlan& plan_;
  Trial& trial_;
  Workspace& workspace_;
  EpisodeOutcome& outcome_;
  Tuner tuner_;
  bool crossing_ = false;
};

}  // namespace k2ga
