#include "server/search/objectives/components/opening.h"

#include <algorithm>

#include "server/search/objectives/components/construction/first_removals.h"
#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/construction/reinsertion.h"
#include "server/search/objectives/components/exact/enumeration.h"
#include "server/search/objectives/components/exact/exact_methods.h"
#include "server/search/objectives/components/exact/methods/supply_cuts.h"
#include "server/search/objectives/components/operators/repertoire.h"
#include "server/search/objectives/components/paper/paper_algorithm.h"

namespace k2ga {
namespace {

class Opening {
 public:
  Opening(const Subproblem& subproblem, const Aim& aim, Groundwork& shared,
          std::function<void(const Removal&)> on_removal)
      : subproblem_(subproblem),
        aim_(aim),
        shared_(shared),
        driver_(shared.driver),
        shape_(driver_.objective().shape()),
        attempt_(driver_, aim, std::move(on_removal)) {}

  AttemptResult Run() {
    return attempt_.Run({
        [&] { AnswerAtOnce(); },
        [&] { RemoveBridges(); },
        [&] { RemoveGreedily(); },
        [&] { TryEverySet(); },
        [&] { RepairStarts(); },
        [&] { AskPrior(); },
        [&] { Evolve(); },
    });
  }

 private:
  [[nodiscard]] bool paper() const { return driver_.options().algorithm == Algorithm::kPaper; }

  [[nodiscard]] std::vector<NodeId> FromCallers(std::vector<NodeId> nodes) const {
    return shared_.renumbering ? shared_.renumbering->FromOriginal(std::move(nodes)) : nodes;
  }

  // A greedy choice of so few links among so many takes seconds, and finds no long cut. But its
  // first pass gives the best bridges.
  [[nodiscard]] bool BeginsWithBridges() const {
    return subproblem_.HasLongCutsOfLinks(shape_, subproblem_.UsualCount({})) && !subproblem_.limit;
  }

  // Removals by degree make no long cuts, and a probe for those has better ones to start from.
  [[nodiscard]] bool DegreesPay() {
    if (subproblem_.HasLongCutsOfLinks(shape_, count_)) return false;
    return aim_.role != Aim::Role::kProbe || attempt_.population().empty() || !shape_.large ||
           !subproblem_.CallsForLongCuts(shape_, count_);
  }

  // A pass or two give a first removal, unless earlier attempts have left some to repair.
  void AnswerAtOnce() {
    Incumbent& incumbent = attempt_.incumbent();
    Random& random = attempt_.runner().random();
    const std::shared_ptr<const Solution> best = driver_.best().get();
    // Only the search's very first removal goes on past a stop.
    const bool answered = std::exchange(shared_.searched, true) && best;
    Meter meter(driver_.schedule());
    std::vector<std::vector<NodeId>> carried;
    // A start may leave most of a budget unspent, and filling that must not delay the next steps.
    if (best && (subproblem_.limit || !driver_.BestIsUntakenStart()))
      carried.push_back(FromCallers(best->nodes));
    if (!aim_.near_miss.nodes.empty()) carried.push_back(aim_.near_miss.nodes);
    if (!answered) {
      Meter essential = Meter::Essential(driver_.schedule());
      incumbent.Offer(first_ = FirstRemoval(subproblem_, random, essential));
    }
    for (std::vector<NodeId>& nodes : carried) {
      meter.Spend(1);
      if (nodes.empty() && BeginsWithBridges()) continue;
      CutTree cuts(subproblem_.graph, subproblem_.measure);
      Removal removal = Repair(subproblem_, std::move(nodes), cuts, random, meter);
      incumbent.Offer(removal);
      if (removal.found()) attempt_.population().push_back({std::move(removal), /*given=*/true});
    }
    if (answered && attempt_.population().empty())
      incumbent.Offer(first_ = FirstRemoval(subproblem_, random, meter));
    count_ = subproblem_.UsualCount(incumbent.best());
    holds_ = !paper() && subproblem_.SuitsHolding(shape_, count_, driver_.schedule().WorkLeft());
  }

  void RemoveBridges() {
    if (!attempt_.population().empty() || !BeginsWithBridges()) return;
    const auto bridges = [this](Meter& meter) {
      CutTree cuts(subproblem_.graph, subproblem_.measure);
      return subproblem_.Count(RemoveOneBatch(subproblem_, {}, count_, cuts, meter), meter);
    };
    if (holds_) {
      return errands_.push_back({[bridges](Trial& trial, Workspace& /*workspace*/) {
        trial.Offer(bridges(trial.meter()));
      }});
    }
    Meter meter(driver_.schedule());
    attempt_.incumbent().Offer(first_ = bridges(meter));
  }

  // Removals by degree. Beside them the graph is folded, and all supply is cut.
  void RemoveGreedily() {
    std::vector<TrialPlan> plans;
    if (DegreesPay()) {
      for (TrialBody& make : RemovalsByDegree(subproblem_, count_))
        plans.push_back({std::move(make)});
    }
    const bool folds = !paper() && !shape_.slow_to_fold &&
                       (!holds_ || subproblem_.CallsForLongCuts(shape_, count_));
    shared_.folding.Resume();
    const auto fold = folds ? shared_.folding.Plan(subproblem_, count_) : std::nullopt;
    if (holds_) {
      if (fold) errands_.push_back(*fold);
      errands_.insert(errands_.end(), plans.begin(), plans.end());
      return;
    }
    for (TrialPlan& plan : plans) plan = attempt_.Founding(std::move(plan));
    if (fold) plans.insert(plans.begin() + (plans.empty() ? 0 : 1), *fold);
    bool cut_is_optimal = false;
    if (subproblem_.measure.super_source() > 0) {
      const Cost most = MostCost(attempt_.incumbent().value());
      plans.push_back(attempt_.Founding([&, most](Trial& trial, Workspace& /*workspace*/) {
        const SupplyCut cut = CutAllSupply(subproblem_, most, trial.meter());
        if (!cut.nodes) return;
        trial.Offer(RestoreGreedily(subproblem_, *cut.nodes, trial.random(), trial.meter()));
        // If only ending all supply meets the limit, the cut does that most cheaply.
        cut_is_optimal = subproblem_.MostTally(Removal::kNone) < cut.next_tally;
      }));
    }
    attempt_.runner().RunAll(std::move(plans));
    if (cut_is_optimal) Prove();
  }

  void TryEverySet() {
    const Cost budget = MostCost(attempt_.incumbent().value() - 1);
    if (!CanEnumerate(budget)) return;
    // On a slow or busy machine it gives way to the search when half of the time has gone.
    const Deadline halfway = driver_.schedule().After(0.5);
    bool complete = false;
    const auto enumerate = [&](Trial& trial, Workspace& workspace) {
      constexpr Work kBetweenLooks = 1'000'000;
      Work next_look = kBetweenLooks;
      const auto offer = [&](std::span<const NodeId> nodes, Cost cost, Value tally) {
        if (trial.work() >= next_look) {
          if (halfway.Passed()) throw Interrupted();
          next_look = trial.work() + kBetweenLooks;
        }
        trial.Offer(nodes, subproblem_.ValueOf(tally, cost), tally);
      };
      Enumerate(subproblem_, budget, subproblem_.CutsIn(workspace), offer, trial.meter());
      complete = true;
    };
    attempt_.runner().RunAll({{enumerate, nullptr}});
    if (complete) Prove();
  }

  void RepairStarts() {
    attempt_.RepairStarts([this](std::vector<NodeId> nodes) {
      return Repairing(subproblem_,
                       [nodes = FromCallers(std::move(nodes))](Meter& /*meter*/) { return nodes; });
    });
  }

  // The paper's algorithm rests on the scores. The default one waits for them only where they are
  // quick.
  void AskPrior() {
    if (!driver_.hooks().prior) return;
    if (paper()) return shared_.scoring.Wait(subproblem_.graph, count_);
    const bool takes_sketches = subproblem_.plain() && aim_.role == Aim::Role::kWhole;
    TrialPlan plan = shared_.scoring.Plan(subproblem_, count_, takes_sketches,
                                          shape_.slow_to_walk && attempt_.runner().threads() > 1);
    if (shape_.slow_to_walk) return errands_.push_back(std::move(plan));
    attempt_.runner().RunAll({attempt_.Founding(std::move(plan))});
  }

  void Evolve() {
    std::vector<Individual>& population = attempt_.population();
    if (first_.found()) population.push_back({first_});
    // Of two that are much alike and as good, the later stays. That should be the caller's.
    std::ranges::stable_sort(population, {}, &Individual::given);
    if (paper()) {
      std::erase_if(population, [](const Individual& each) { return !each.given; });
      driver_.outcome().first_population =
          RunPaperAlgorithm(subproblem_, driver_.options().paper, shared_.scoring.scores(),
                            population, attempt_.runner());
      return;
    }
    const Repertoire repertoire =
        ComponentRepertoire(subproblem_, shape_, holds_, shared_.scoring.scores(), errands_,
                            shared_.folding, attempt_.runner());
    attempt_.Evolve(
        repertoire,
        ExactMethods(subproblem_, driver_.EnumerationWork(), driver_.options().proof_bytes),
        subproblem_.provable ? 0 : driver_.objective().traits().doubt);
  }

  [[nodiscard]] Cost MostCost(Value value) const {
    return std::min(subproblem_.MostCost(value), subproblem_.costs.total());
  }

  [[nodiscard]] bool CanEnumerate(Cost budget) {
    return !paper() && EnumerationWork(subproblem_, budget) <=
                           std::min(driver_.EnumerationWork(), attempt_.runner().work_limit() / 2);
  }

  // Nothing is better in the search's units. That is a proof unless those are rounded.
  void Prove() {
    const Cost proven = subproblem_.Sorted<Cost>(0, attempt_.incumbent().value()).first;
    if (subproblem_.provable && subproblem_.costs.CanProve(proven)) attempt_.Prove();
  }

  const Subproblem& subproblem_;
  const Aim& aim_;
  Groundwork& shared_;
  Driver& driver_;
  const GraphShape& shape_;
  Attempt attempt_;
  Removal first_;
  NodeId count_ = 1;  // About how many nodes a good removal has.
  // Whether the holding operators suit. A clustering gives far more than the greedy steps do, so
  // those are then errands, and a second thread can begin it at once.
  bool holds_ = false;
  std::deque<TrialPlan> errands_;  // As in Repertoire.
};

}  // namespace

AttemptResult SearchSubproblem(const Subproblem& subproblem, const Aim& aim, Groundwork& shared,
                               std::function<void(const Removal&)> on_removal) {
  return Opening(subproblem, aim, shared, std::move(on_removal)).Run();
}

}  // namespace k2ga
