#pragma once

#include <functional>
#include <memory>

#include "server/search/driver/evolution/method.h"
#include "server/search/driver/evolution/statistics.h"

namespace k2ga {

// The exact search: it raises the incumbent's bound, in trials beside the heuristic ones. It is
// told of the search's course, and takes more of the work the smaller the gap is. Its functions are
// called as TrialPlan::absorb is.
class Prover {
 public:
  struct Entry {
    std::unique_ptr<Method> method;
    double weight;  // Its share of the exact work is in proportion to this.
    // Whether it can end in a proof, and is not only a bound that tends to a limit.
    bool decisive;
    Work work = 0;
    bool broken = false;
  };
  struct Preparation {
    void Add(std::unique_ptr<Method> method, double weight, bool decisive = true) {
      if (method) entries.push_back({std::move(method), weight, decisive});
    }

    std::shared_ptr<const void> shared;  // What the methods need to be kept for them.
    std::vector<Entry> entries;
    Value bound = std::numeric_limits<Value>::min();
  };
  // Chooses the methods for a leader, within a trial.
  using Preparer = std::function<void(const Removal& leader, Trial&, Preparation&)>;

  struct Options {
    bool eager;   // It takes most of the work whatever the gap.
    Work pass;    // The work of walking the graph once.
    Value doubt;  // What to take off each bound for rounded weights.
  };

  // Without a preparer it does nothing.
  Prover(const Constraint& constraint, const Costs& costs, Incumbent& incumbent, Preparer prepare,
         Options options)
      : constraint_(constraint),
        costs_(costs),
        incumbent_(incumbent),
        prepare_(std::move(prepare)),
        options_(options) {}

  // How the rest of the search is going.
  struct Course {
    const Removal& leader;
    Work heuristic_work;
    Work last_improved;  // The heuristic work by then.
  };

  // A trial if one is due. `on_better` gets any removal that it finds beyond the leader.
  [[nodiscard]] std::optional<TrialPlan> Next(const Course& course,
                                              const std::function<void(const Removal&)>& on_better);

  [[nodiscard]] const OperatorStatistics& statistics() const { return statistics_; }

 private:
  [[nodiscard]] double Share(const Course& course) const;
  [[nodiscard]] TrialPlan PlanPreparation(const Removal& leader);
  [[nodiscard]] std::optional<TrialPlan> PlanStep(
      Value best, const std::function<void(const Removal&)>& on_better);
  void Accumulate(const Trial& trial);
  void Publish(Value bound);

  const Constraint constraint_;
  const Costs& costs_;
  Incumbent& incumbent_;
  const Preparer prepare_;
  const Options options_;
  // The tally of the leader for which the methods were chosen.
  std::optional<Value> prepared_for_;
  bool preparing_ = false;
  int running_ = 0;
  Preparation prepared_;
  Value bound_ = std::numeric_limits<Value>::min();
  Work promised_ = 0;  // To the trials under way.
  OperatorStatistics statistics_{"exact"};
};

}  // namespace k2ga
