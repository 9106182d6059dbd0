#include "server/search/objectives/components/paper/paper_algorithm.h"

#include "server/search/objectives/components/crossover/backbone_crossover.h"
#include "server/search/objectives/components/paper/initial_population.h"
#include "server/search/objectives/components/paper/population.h"

namespace k2ga {

std::optional<Value> RunPaperAlgorithm(const Subproblem& subproblem, const PaperOptions& options,
                                       std::span<const float> scores,
                                       std::span<const Individual> starts, TrialRunner& runner) {
  const std::vector<NodeId> predicted = PredictedNodes(scores);
  Population population(options.population_size, options.diversity_weight);
  SwapOptions first_improvement = options.improve;
  first_improvement.max_idle_swaps *= options.first_improvement_factor;

  Value best = Removal::kNone;
  std::optional<Value> first_population;
  int64_t absorbed = 0;
  const auto update = [&](const Trial& trial) {
    if (!trial.best().found()) return;
    population.Update(trial.best());
    best = std::min(best, trial.best().value);
    if (++absorbed == options.population_size) first_population = best;
  };
  const auto improve = [&](std::span<const NodeId> nodes, const SwapOptions& how, Trial& trial,
                           Workspace& workspace) {
    auto& search = workspace.Get<SwapSearch>(subproblem);
    search.Reset(nodes, trial.meter());
    search.Repair(static_cast<NodeId>(subproblem.budget), trial.random(), trial.meter());
    search.Improve(how, trial);
  };
  const auto found = [&](size_t index) {
    return [&, index](Trial& trial, Workspace& workspace) {
      improve(index < starts.size() ? starts[index].removal.nodes
                                    : DrawInitialNodes(subproblem, predicted, trial.random()),
              first_improvement, trial, workspace);
    };
  };
  const auto breed = [&](const std::pair<Population::Member, Population::Member>& parents) {
    return [&, parents](Trial& trial, Workspace& workspace) {
      improve(CrossBackbones(subproblem.graph, parents.first->nodes, parents.second->nodes,
                             options.crossover_probability, trial.random()),
              options.improve, trial, workspace);
    };
  };

  // Improvements differ in length tenfold, and while the oldest runs the other threads need work.
  constexpr int kAheadPerThread = 12;
  int64_t planned = 0;
  runner.Run(1 + kAheadPerThread * (runner.threads() - 1), [&]() -> TrialPlan {
    const int64_t index = planned++;
    const bool founding = index < options.population_size || population.members().empty();
    if (founding) return {found(index), update};
    return {breed(population.PickParents(runner.random())), update};
  });
  return first_population;
}

}  // namespace k2ga
