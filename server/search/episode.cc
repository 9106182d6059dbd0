#include "server/search/episode.h"

#include <algorithm>
#include <cmath>

#include "server/search/cross.h"
#include "server/search/greedy.h"
#include "server/search/kernel.h"
#include "server/search/region_cross.h"

namespace k2ga {
namespace {

// The price for reheating a run's result. The final one overshoots once the state has frozen.
double PriceAfter(const AnnealSettings& settings, const Annealer::Result& result) {
  return std::sqrt(settings.price * result.price);
}

class EpisodeRun {
 public:
  EpisodeRun(const Problem& problem, const Episode& episode, Trial& trial, Workspace& workspace,
             EpisodeOutcome& outcome)
      : problem_(problem),
        episode_(episode),
        trial_(trial),
        workspace_(workspace),
        outcome_(outcome),
        tuner_(episode.tuner),
        random_(trial.random()),
        meter_(trial.meter()),
        pass_(CutTree::PassWork(problem.graph)) {}

  void Run() {
    workspace_.annealer().SetPrior(episode_.scores);
    if (episode_.op == Operator::kFresh) {
      AnnealFromScratch();
    } else {
      outcome_.settings = episode_.parents[0]->settings.value_or(tuner_.Best(episode_.yield));
      Keep(Recombine());
      if (episode_.op == Operator::kSwap) Swap();
      if (episode_.op == Operator::kKernel) AnnealKernel();
      if (episode_.op == Operator::kFringe) AnnealFringes();
      while (current().found() && HasLeft(0.1)) Reheat();
      if (episode_.parents[0] == episode_.leader) return;
    }
    if (current().found()) CrossWithLeader();
  }

 private:
  [[nodiscard]] const Solution& current() const { return outcome_.offspring; }
  [[nodiscard]] Work WorkLeft() const { return episode_.length.work - meter_.spent(); }
  [[nodiscard]] Work Share(double share) const {
    return static_cast<Work>(share * static_cast<double>(episode_.length.work));
  }
  [[nodiscard]] bool HasLeft(double share) const {
    return WorkLeft() > Share(share) && Clock::now() < episode_.length.deadline;
  }
  [[nodiscard]] AnnealLength Lasting(Work work) const {
    return {work + 1, episode_.length.deadline};
  }

  void Keep(Solution solution) {
    if (solution.objective > current().objective) return;
    outcome_.offspring = std::move(solution);
    trial_.Offer(current());
  }

  Solution Repaired(std::vector<NodeId> nodes) {
    return Repair(problem_, std::move(nodes), workspace_.cuts(), random_, meter_);
  }

  Solution BestOf(const Annealer::Result& result) {
    Solution last = Repaired(result.last);
    if (result.best_bound < last.objective) return Repaired(result.best);
    return last;
  }

  Solution Offspring(const Annealer::Result& result) { return Mixed(BestOf(result), result.last); }

  // The best regions of the current solution and of a run that started from it and ended at `last`.
  Solution Mixed(const Solution& annealed, std::span<const NodeId> last) {
    trial_.Offer(annealed);
    return annealed.objective < current().objective
               ? CrossRegions(problem_, annealed, current().nodes, meter_)
               : CrossRegions(problem_, current(), last, meter_);
  }

  Solution Recombine() {
    const Solution& first = episode_.parents[0]->solution;
    const Solution& second = episode_.parents[1]->solution;
    if (episode_.op == Operator::kRegionCross) {
      return CrossRegions(problem_, first, second.nodes, meter_);
    }
    if (episode_.op != Operator::kPaperCross) return first;
    constexpr double kInheritance = 0.9;
    return Repaired(Cross(problem_.graph, first.nodes, second.nodes, kInheritance, random_));
  }

  void CrossWithLeader() {
    const Solution& leader = episode_.leader->solution;
    if (current().objective < leader.objective) {
      return Keep(CrossRegions(problem_, current(), leader.nodes, meter_));
    }
    Solution child = CrossRegions(problem_, leader, current().nodes, meter_);
    trial_.Offer(child);
    if (child.objective < leader.objective) outcome_.new_leader = std::move(child);
  }

  void AnnealFromScratch() {
    const std::vector<NodeId> everything = problem_.RemovableNodes();
    do {
      AnnealSettings settings = tuner_.ProposeFresh(episode_.yield, random_);
      const Annealer::Result result = workspace_.annealer().Run(
          everything, settings, Lasting(episode_.run_work), random_, meter_);
      Solution solution = BestOf(result);
      if (!solution.found()) continue;
      outcome_.fresh_runs.push_back({settings, solution.objective, result.price});
      tuner_.RecordFresh(outcome_.fresh_runs.back());
      if (solution.objective < current().objective) {
        settings.price = PriceAfter(settings, result);
        outcome_.settings = settings;
      }
      Keep(std::move(solution));
    } while (HasLeft(0) && WorkLeft() > episode_.run_work / 2);
  }

  void Reheat() {
    const auto pass = static_cast<double>(pass_);
    const Recipe recipe =
        tuner_.ProposeReheat(outcome_.settings, static_cast<double>(WorkLeft()) / pass, random_);
    const Annealer::Result result = workspace_.annealer().Run(
        current().nodes, recipe.settings, Lasting(static_cast<Work>(recipe.passes * pass)), random_,
        meter_);
    Solution child = Offspring(result);
    const auto gain = static_cast<double>(current().objective - child.objective);
    outcome_.reheats.emplace_back(recipe, gain);
    tuner_.RecordReheat(recipe, gain);
    if (gain > 0) outcome_.settings.price = PriceAfter(recipe.settings, result);
    Keep(std::move(child));
  }

  // The candidates are the nodes that some parents remove, and at times some that all do.
  void AnnealKernel() {
    std::vector<int> votes(problem_.graph.node_count(), 0);
    for (const Member& parent : episode_.parents) {
      for (const NodeId node : parent->solution.nodes) ++votes[node];
    }
    const double fixing = random_.Chance(0.6) ? 1 : random_.Unit();
    std::vector<NodeId> fixed;
    std::vector<NodeId> candidates;
    for (NodeId node = 0; node < problem_.graph.node_count(); ++node) {
      if (votes[node] == 0) continue;
      const bool agreed = votes[node] == std::ssize(episode_.parents) && random_.Chance(fixing);
      (agreed ? fixed : candidates).push_back(node);
    }
    if (candidates.empty()) return;
    Kernel kernel(problem_, fixed, candidates, meter_);
    while (HasLeft(0.25)) {
      const AnnealSettings settings = ProposeForKernel(outcome_.settings, random_);
      const AnnealLength length = Lasting(Share(random_.LogUniform(0.03, 0.4)));
      Keep(Offspring(kernel.Anneal(current().nodes, settings, length, random_, meter_)));
    }
  }

  void AnnealFringes() {
    do {
      FringeSettings settings = tuner_.ProposeFringe(random_);
      const FringeResult result =
          AnnealFringe(problem_, current().nodes, settings, Lasting(episode_.run_work),
                       workspace_.residual(), random_, meter_);
      const Solution annealed = Repaired(result.removed);
      settings.worth = result.worth;
      outcome_.fringe_runs.push_back({settings, annealed.objective < current().objective});
      tuner_.RecordFringe(outcome_.fringe_runs.back());
      Keep(Mixed(annealed, annealed.nodes));
    } while (HasLeft(0) && WorkLeft() > episode_.run_work / 2);
  }

  // Short walks from the current solution. The end of each gives up its better regions.
  void Swap() {
    constexpr Work kWalkPasses = 20;
    SwapSearch& search = workspace_.swaps();
    const Residual& residual = search.residual();
    while (HasLeft(0.5) && current().objective > 0) {
      search.Reset(current().nodes, meter_);
      const CutRule rule = random_.Chance(0.5) ? CutRule::kBest : CutRule::kRandom;
      const Work end = meter_.spent() + std::min(kWalkPasses * pass_, Share(0.25));
      while (meter_.spent() < end && residual.objective() > 0) {
        search.Swap(random_.Chance(0.2) ? CutRule::kNone : rule, random_, meter_);
        if (residual.objective() >= current().objective) continue;
        Keep(problem_.MakeSolution({residual.removed().begin(), residual.removed().end()},
                                   residual.objective()));
      }
      Keep(CrossRegions(problem_, current(), residual.removed(), meter_));
    }
  }

  const Problem& problem_;
  const Episode& episode_;
  Trial& trial_;
  Workspace& workspace_;
  EpisodeOutcome& outcome_;
  Tuner tuner_;
  Random& random_;
  Meter& meter_;
  const Work pass_;
};

}  // namespace

void RunEpisode(const Problem& problem, const Episode& episode, Trial& trial, Workspace& workspace,
                EpisodeOutcome& outcome) {
  EpisodeRun(problem, episode, trial, workspace, outcome).Run();
}

}  // namespace k2ga
