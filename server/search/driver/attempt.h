#pragma once

#include "server/search/driver/driver.h"
#include "server/search/driver/evolution/planner.h"

namespace k2ga {

// What a goal asks of a solver in one attempt: to minimise under the constraint.
struct Aim : Constraint {
  enum class Role : uint8_t {
    kWhole,  // It is the problem itself, so its bounds and proofs are the problem's.
    kProbe,  // All that matters is whether `enough` can be reached.
    kGuide,  // It is a simpler question whose answers are good starts. Its bounds are of no use.
  };

  Role role = Role::kWhole;
  Value floor = 0;   // No removal has a lower value.
  Value enough = 0;  // The attempt ends at a value this low.
  Work work = kUnlimitedWork;
  // What the last attempt ended with, if that was not enough.
  Removal near_miss;

  // No higher value is worth seeking.
  [[nodiscard]] Value MostUseful() const {
    return role == Role::kProbe ? enough : Removal::kNone - 1;
  }
};

struct AttemptResult {
  Removal best;  // Not found if the limit was not met, or if the time ran out at once.
  Value bound;   // No removal has a lower value.
};

// An objective's search for sets of nodes. A goal makes one attempt with it, or a series. All that
// it finds goes to the driver.
class Solver {
 public:
  virtual ~Solver() = default;

  // Which constraints it takes. A goal that has the other one is put as a series of probes.
  [[nodiscard]] virtual bool TakesBudget() const { return true; }
  [[nodiscard]] virtual bool TakesLimit() const { return true; }
  virtual AttemptResult Try(const Aim& aim) = 0;

  // The work of each probe in their first round. With 0, a probe takes only its first step.
  [[nodiscard]] virtual Work FirstEffort() const { return 0; }
  // Called before each round of probes with their work, and first of all with 0. Under a budget
  // that must leave the driver with a solution. Gives a floor for what the goal minimises.
  virtual Value Guide(Work /*effort*/) { return 0; }
  // A value that a probe is likely to reach, going by the last guide.
  [[nodiscard]] virtual std::optional<Value> Likely() const { return std::nullopt; }
};

// One attempt while it runs: a list of opening steps that gather a first population, and then its
// evolution.
class Attempt {
 public:
  // `on_removal` is as in Incumbent. `aim` must outlive this.
  Attempt(Driver& driver, const Aim& aim, std::function<void(const Removal&)> on_removal);

  // Takes the first step in any case, and the others until the attempt is over.
  AttemptResult Run(std::initializer_list<std::function<void()>> steps);

  [[nodiscard]] Incumbent& incumbent() { return incumbent_; }
  [[nodiscard]] TrialRunner& runner() { return runner_; }
  [[nodiscard]] std::vector<Individual>& population() { return population_; }

  // The rest is for the steps.
  // The same trial, whose best removal joins the population. `given` is as in Individual.
  [[nodiscard]] TrialPlan Founding(TrialPlan plan, bool given = false);
  [[nodiscard]] TrialPlan Founding(TrialBody make, bool given = false) {
    return Founding(TrialPlan{std::move(make)}, given);
  }
  // Adds what `repair` makes of the caller's starts, if this is the first attempt to get so far.
  void RepairStarts(const std::function<TrialBody(std::vector<NodeId>)>& repair);
  // No removal is better than the incumbent.
  void Prove();
  // Runs the genetic algorithm until the attempt is over. `exact` may be empty.
  void Evolve(const Repertoire& repertoire, Prover::Preparer exact, Value doubt = 0);

 private:
  Driver& driver_;
  const Aim& aim_;
  Incumbent incumbent_;
  TrialRunner runner_;
  std::vector<Individual> population_;
  bool proven_ = false;
};

}  // namespace k2ga
