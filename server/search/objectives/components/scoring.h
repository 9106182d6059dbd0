#pragma once

#include <vector>

#include "server/search/driver/driver.h"
#include "server/search/driver/trials/trial_runner.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Gets a search's scores from SearchHooks::prior, which must be set, once for all its attempts.
class Scoring {
 public:
  explicit Scoring(Driver& driver) : driver_(driver) {}

  // Each node's probability of being critical. Empty until they have come, or if none do.
  [[nodiscard]] const std::vector<float>& scores() const { return scores_; }

  // Gets them now, on all threads. `count` is about the number of nodes that a removal has.
  void Wait(const Graph& graph, NodeId count);

  // The trial that gets them if need be, and offers the top-scored nodes. With `takes_sketches` it
  // also offers each answer that the prior comes across. `beside` is as in PriorRequest. One such
  // trial may run at a time.
  [[nodiscard]] TrialPlan Plan(const Subproblem& subproblem, NodeId count, bool takes_sketches,
                               bool beside);

 private:
  Driver& driver_;
  std::vector<float> scores_;
  bool asked_ = false;
};

}  // namespace k2ga
