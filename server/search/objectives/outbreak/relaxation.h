#pragma once

#include <vector>

#include "server/search/driver/trials/trial.h"
#include "server/search/driver/trials/workspace.h"
#include "server/search/objectives/outbreak/outbreak_objective.h"

namespace k2ga {

// What a run of mean-field annealing aims at.
struct Cooling {
  Cost budget = 0;
  // The first temperature. At 0.3 a start is soon forgotten, and at 0.05 only its margin changes.
  double heat = 0;
  // A choice to hold removed, and one to hold kept, so that the run ends somewhere new.
  NodeId forced = kNoNode;
  NodeId banned = kNoNode;
};

// A removal in which each choice is removed with a chance, for mean-field annealing on samples.
//
// Which are removed is drawn anew for each sample, and each choice keeps a running mean of its
// worth. The chances move toward the choices that are worth most for their cost, ever more sharply,
// and always add up to the budget. A copy goes on by itself, and copies can be pooled again.
class Relaxation {
 public:
  // Each choice begins with the share of `starts` that remove it. `objective` and `costs` must
  // outlive this.
  Relaxation(const OutbreakObjective& objective, const Costs& costs, Cooling cooling,
             std::span<const std::vector<NodeId>> starts, Meter& meter);

  // Runs the part of the cooling that ends at `progress`, of which 1 is the whole.
  void CoolTo(double progress, RunLength length, Trial& trial, Workspace& workspace);

  // Becomes the mean of copies that have run the same part on other samples.
  void Pool(std::span<const Relaxation> copies, Meter& meter);

  // Choices, best first: those that the budget buys, and then about as many of the next best.
  [[nodiscard]] std::vector<NodeId> Ranking(Meter& meter) const;

 private:
  struct Choice {
    NodeId id;
    float cost;     // In usual costs.
    float started;  // The share of the starts that take it.
    float chance;
    float odds = 0;    // Those that its merit calls for.
    double merit = 0;  // The running mean of its worth, over its cost.
  };
  class Sampler;

  void Learn(std::span<double> sums, int samples, double rate, Meter& meter);
  void Move(double heat, double step, Meter& meter);
  [[nodiscard]] double FirstPrice(Meter& meter) const;
  // In usual costs, and so about the number of choices that it buys.
  [[nodiscard]] double Budget() const {
    return static_cast<double>(cooling_.budget) / costs_->mean();
  }

  const OutbreakObjective* objective_;
  const Costs* costs_;
  Cooling cooling_;
  std::vector<Choice> choices_;
  double progress_ = 0;
  int64_t updates_ = 0;
  double samples_ = 0;  // Drawn so far, by one thread.
  double price_ = 0;    // The merit that gives even odds.
};

}  // namespace k2ga
