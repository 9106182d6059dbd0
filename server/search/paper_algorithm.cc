#include "server/search/paper_algorithm.h"

#include "server/search/cross.h"
#include "server/search/initial_population.h"
#include "server/search/population.h"

namespace k2ga {

void RunPaperAlgorithm(const Problem& problem, const PaperOptions& options,
                       std::span<const float> scores, std::span<const Solution> starts,
                       TrialRunner& runner) {
  const std::vector<NodeId> predicted = PredictedNodes(scores);
  Population population(options.population_size, options.diversity_weight);
  ImproveOptions first_improvement = options.improve;
  first_improvement.max_idle_swaps *= options.first_improvement_factor;

  Objective best = Solution::kNone;
  int64_t absorbed = 0;
  const auto update = [&](const Trial& trial) {
    if (!trial.best().found()) return;
    population.Update(trial.best());
    best = std::min(best, trial.best().objective);
    if (++absorbed == options.population_size) runner.first_population() = best;
  };
  const auto improve = [&](std::span<const NodeId> nodes, const ImproveOptions& how, Trial& trial,
                           SwapSearch& search) {
    search.Reset(nodes, trial.meter());
    search.Repair(static_cast<NodeId>(problem.budget), trial.random(), trial.meter());
    search.Improve(how, trial);
  };
  const auto found = [&](size_t index) {
    return [&, index](Trial& trial, Workspace& workspace) {
      improve(index < starts.size() ? starts[index].nodes
                                    : DrawInitialNodes(problem, predicted, trial.random()),
              first_improvement, trial, workspace.swaps());
    };
  };
  const auto breed = [&] {
    return
        [&, parents = population.PickParents(runner.random())](Trial& trial, Workspace& workspace) {
          improve(Cross(problem.graph, parents.first->nodes, parents.second->nodes,
                        options.crossover_probability, trial.random()),
                  options.improve, trial, workspace.swaps());
        };
  };

  // Improvements differ in length tenfold, and while the oldest runs the other threads need work.
  const int window = 1 + 12 * (runner.threads() - 1);
  int64_t planned = 0;
  runner.Run(window, [&]() -> TrialPlan {
    const int64_t index = planned++;
    if (index < options.population_size || population.members().empty()) {
      return {found(index), update};
    }
    return {breed(), update};
  });
}

}  // namespace k2ga
