#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "server/graph/cut_tree.h"
#include "server/runtime/random.h"
#include "server/search/driver/trials/workspace.h"
#include "server/search/objectives/components/construction/subproblem.h"
#include "server/search/schedule/deadline.h"

namespace k2ga {

// How to anneal. Temperatures are in units of `price`.
struct AnnealSettings {
  // What removing a node of mean cost is charged, in the units of the problem's measure.
  double price = 1;
  double start_temperature = 0.7;
  double end_temperature = 0.04;
  // From this share of the run on, the price adapts so as to hold the state at the budget or limit.
  double steer_from = 0.3;
  // How firmly: the price's relative rise for an excess of 100% of the removed nodes.
  double stiffness = 3;
  // The share of restores that may merge the parts around the node instead of evicting from them.
  double merge_share = 0.2;
  // While too many nodes are removed, two parts are joined if that costs at most this share of the
  // price of the border between them.
  double join_share = 1;
  // The work spent on local moves for each unit spent on split passes.
  double moves_per_split = 3;
  // How far the temperature follows the adapted price, from 0 to 1. Following thaws a state that
  // froze under too low a price.
  double follow = 1;
  // Whether the local moves are ScanningMoves, in place of RandomMoves.
  bool scans = false;
  // Whether it ends frozen. One that another run will follow need not.
  bool quenches = true;
  // By what factor the price may move at most. This also ends the feedback where the budget is
  // never reached.
  double most_drift = 100;
  // Whether a start above the budget comes down to it gradually, by joins that are spread over the
  // run. So each join is chosen among borders that have been annealed since the last.
  bool repays = false;
};

// Simulated annealing over labelled parts.
//
// Each node is removed or belongs to a part, and adjacent kept nodes share a part. A part may cover
// several components, so the parts' tally bounds the true one from above, and a local move needs no
// connectivity check: it takes O(degree) and allocates nothing. The energy is that bound plus the
// price of the removed nodes.
//
// Local moves merge parts but cannot see what a removal splits. So they alternate with split
// passes, which find the true components and offer each node its removal at the exact gain. Nor can
// they see that one merge frees a whole border, so some split passes are followed by a join pass.
class PartAnnealer {
 public:
  struct Result {
    // The last state: close to the budget or limit, but on either side of it.
    std::vector<NodeId> last;
    // The best feasible state, if there was one, and an upper bound on its value.
    std::vector<NodeId> best;
    Value best_bound = Removal::kNone;
    // The price at the end.
    double price = 0;
  };

  // `cuts` is scratch space that others may use between runs.
  [[nodiscard]] static std::unique_ptr<PartAnnealer> Create(const Subproblem& subproblem,
                                                            CutTree& cuts);
  [[nodiscard]] static std::unique_ptr<PartAnnealer> Create(const Subproblem& subproblem,
                                                            Workspace& workspace) {
    return Create(subproblem, subproblem.CutsIn(workspace));
  }
  virtual ~PartAnnealer() = default;

  // Cools from the state with `start` removed, none of which may be protected.
  [[nodiscard]] virtual Result Run(std::span<const NodeId> start, const AnnealSettings& settings,
                                   RunLength length, Random& random, Meter& meter) = 0;

  // Each node's probability of being critical. Later runs spend fewer moves on trying to restore
  // the likely ones. It is empty if nothing is known. Scans ignore it.
  virtual void SetPrior(std::span<const float> scores) = 0;
};

// The price for reheating a run's result. The final one overshoots once the state has frozen.
[[nodiscard]] inline double PriceAfter(const AnnealSettings& settings,
                                       const PartAnnealer::Result& result) {
  return std::sqrt(settings.price * result.price);
}

}  // namespace k2ga
