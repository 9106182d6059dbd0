#include "server/search/objectives/components/operators/episode.h"

#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/crossover/region_crossover.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {

void Episode::Run() {
  const bool local = plan_.op->traits.family == Family::kLocal;
  if (local) Tool<PartAnnealer>().SetPrior(plan_.scores);
  if (plan_.parents.empty()) {
    plan_.op->run(*this);
  } else {
    const AnnealSettings* const known = SettingsOf(*plan_.parents[0]);
    outcome_.settings = known != nullptr ? *known : tuner_.Best(plan_.price_guess);
    outcome_.offspring.cut_price = plan_.parents[0]->cut_price;
    plan_.op->run(*this);
    constexpr double kShortestReheat = 0.1;  // Of the episode. A smaller rest is left unused.
    while (local && current().found() && HasLeft(kShortestReheat)) Reheat();
    if (plan_.parents[0] == plan_.leader) return;
  }
  if (local && current().found()) CrossWithLeader();
}

void Episode::Promote(Removal removal) {
  trial_.Offer(removal);
  if (removal.value < plan_.leader->removal.value) outcome_.new_leader = std::move(removal);
}

void Episode::Keep(Removal removal) {
  if (removal.value > current().value) return;
  outcome_.own_value = removal.value;
  outcome_.offspring.removal = std::move(removal);
  trial_.Offer(current());
}

Removal Episode::Repaired(std::vector<NodeId> nodes) {
  return Repair(subproblem(), std::move(nodes), cuts(), random(), meter());
}

Removal Episode::BestOf(const PartAnnealer::Result& result) {
  Removal last = Repaired(result.last);
  if (result.best_bound < last.value) return Repaired(result.best);
  return last;
}

Removal Episode::Mixed(const Removal& annealed, std::span<const NodeId> last) {
  trial_.Offer(annealed);
  return annealed.value < current().value
             ? CrossRegions(subproblem(), annealed, current().nodes, meter())
             : CrossRegions(subproblem(), current(), last, meter());
}

void Episode::Reheat() {
  const auto pass = static_cast<double>(CutTree::PassWork(subproblem().graph));
  const Recipe recipe =
      tuner_.ProposeReheat(outcome_.settings, static_cast<double>(WorkLeft()) / pass, random());
  const PartAnnealer::Result result =
      Tool<PartAnnealer>().Run(current().nodes, recipe.settings,
                               Lasting(static_cast<Work>(recipe.passes * pass)), random(), meter());
  Removal child = Mixed(BestOf(result), result.last);
  const auto gain = static_cast<double>(current().value - child.value);
  outcome_.reheats.emplace_back(recipe, gain);
  tuner_.RecordReheat(recipe, gain);
  if (gain > 0) outcome_.settings.price = PriceAfter(recipe.settings, result);
  Keep(std::move(child));
}

void Episode::CrossWithLeader() {
  const Removal& leader = plan_.leader->removal;
  if (current().value >= leader.value)
    return Promote(CrossRegions(subproblem(), leader, current().nodes, meter()));
  outcome_.offspring.removal = CrossRegions(subproblem(), current(), leader.nodes, meter());
  trial_.Offer(current());
}

}  // namespace k2ga
