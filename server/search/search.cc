#include "server/search/search.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

#include "server/search/problem_search.h"

namespace k2ga {
namespace {

// Puts each of the six forms as one Problem or a series of them, and keeps the best answer of all.
class QuestionSearch {
 public:
  QuestionSearch(const Graph& graph, const Question& question, SearchOptions options,
                 const SearchHooks& hooks, Executor& executor)
      : graph_(graph),
        question_(question),
        options_(std::move(options)),
        hooks_(hooks),
        executor_(executor),
        meter_(Meter::Essential(executor)),
        random_(options_.seed) {
    if (options_.work_limit != kUnlimitedWork) options_.deadline = Clock::time_point::max();
  }

  absl::StatusOr<SearchOutcome> Run() {
    FindBestPossible();
    SearchOutcome outcome;
    if (const std::optional<Objective> target = question_.target) {
      if (absl::Status reached = SearchForTarget(*target, outcome); !reached.ok()) return reached;
    } else if (question_.criterion == Criterion::kLargestComponent) {
      outcome.end = ShrinkLargestComponent();
    } else {
      SearchWithinBudget(outcome);
    }
    meter_ = Meter::Essential(executor_);
    meter_.Spend(1);  // Throws if the search was abandoned.
    outcome.best = best_.value_or(Answer());
    return outcome;
  }

 private:
  [[nodiscard]] bool counting() const { return question_.criterion == Criterion::kComponents; }
  // Between an objective and a Measure's score, in either direction.
  [[nodiscard]] Objective Signed(Objective value) const { return counting() ? -value : value; }

  [[nodiscard]] Problem WithinBudget(Cost budget) const {
    return {graph_, question_.costs, budget, counting() ? Measure::Components() : Measure(), {}};
  }
  [[nodiscard]] Problem UnderCap(Objective cap) const {
    return {graph_, question_.costs, 0, Measure::Overflow(cap), 0};
  }

  // A bound that no budget can beat. For two of the criteria, removing everything reaches it.
  void FindBestPossible() {
    const std::vector<NodeId> removable = WithinBudget(0).RemovableNodes();
    best_possible_ = ObjectiveOf(question_.criterion, FindComponents(graph_, removable, meter_));
    if (counting()) {
      // Any other component needs a node that has no protected neighbour.
      best_possible_ += std::ranges::count_if(removable, [&](NodeId node) {
        meter_.Spend(1 + graph_.Degree(node));
        return std::ranges::none_of(graph_.Neighbours(node), [&](NodeId other) {
          return question_.costs.IsProtected(other);
        });
      });
    } else if (question_.criterion == Criterion::kLargestComponent && !question_.target &&
               question_.budget < question_.costs.total()) {
      best_possible_ = std::max<Objective>(best_possible_, 1);
    }
  }

  // Publishes a solution of any of the problems if it is the best answer to the question so far.
  void Consider(const Solution& solution) {
    Answer answer{solution.nodes, Signed(solution.score), question_.costs.Of(solution.nodes)};
    if (!question_.target && answer.cost > question_.budget) return;
    if (question_.criterion == Criterion::kLargestComponent) {
      // The incumbent's lock is held, so this must not yield.
      InlineExecutor here;
      Meter meter(here);
      answer.objective =
          ObjectiveOf(question_.criterion, FindComponents(graph_, answer.nodes, meter));
    }
    if (question_.target) {
      if (!AtLeastAsGood(question_.criterion, answer.objective, *question_.target)) return;
      if (best_ && best_->cost <= answer.cost) return;
    } else if (best_ && AtLeastAsGood(question_.criterion, best_->objective, answer.objective)) {
      return;
    }
    best_ = std::move(answer);
    if (hooks_.on_answer) hooks_.on_answer(*best_);
  }

  struct Stage {
    ProblemOutcome outcome;
    Solution best;
  };

  // Searches one problem until its objective is at most `enough`, for at most `work`.
  Stage RunStage(const Problem& problem, Objective floor, Objective enough,
                 Work work = kUnlimitedWork) {
    SearchOptions options = options_;
    options.seed = random_.Next();
    options.work_limit = std::min(work, WorkLeft());
    if (best_) options.starts.push_back(best_->nodes);
    if (!near_miss_.empty()) options.starts.push_back(near_miss_);
    Incumbent incumbent(
        std::max(floor, enough), [this](const Solution& solution) { Consider(solution); },
        hooks_.work);
    const auto prior = [this](NodeId count) {
      if (!scores_) scores_ = hooks_.prior ? hooks_.prior(count) : std::vector<float>();
      return *scores_;
    };
    const ProblemOutcome outcome =
        SearchProblem(problem, floor, options, prior, incumbent, executor_);
    spent_ += outcome.work;
    return {outcome, incumbent.best()};
  }

  [[nodiscard]] Work WorkLeft() const {
    if (options_.work_limit == kUnlimitedWork) return kUnlimitedWork;
    return std::max<Work>(0, options_.work_limit - spent_);
  }

  void SearchWithinBudget(SearchOutcome& outcome) {
    const Objective floor = Signed(best_possible_);
    const Stage stage = RunStage(WithinBudget(question_.budget), floor,
                                 Signed(options_.good_enough.value_or(best_possible_)));
    outcome.end = stage.outcome.end;
    if (const auto first = stage.outcome.first_population)
      outcome.first_population = Signed(*first);
  }

  absl::Status SearchForTarget(Objective target, SearchOutcome& outcome) {
    const auto out_of_reach = [&](const char* verdict, Objective best) {
      const bool some_protected =
          std::ssize(WithinBudget(0).RemovableNodes()) < graph_.node_count();
      return absl::FailedPreconditionError(
          absl::StrCat("the target ", target, " is out of reach",
                       some_protected ? " with these protected nodes" : "", verdict, best));
    };
    constexpr const char* kCertain = ": no removal does better than ";
    if (!AtLeastAsGood(question_.criterion, best_possible_, target)) {
      return out_of_reach(kCertain, best_possible_);
    }
    Problem problem = WithinBudget(question_.costs.total());
    if (counting()) {
      // Whether any removal gives this many components is itself a hard question.
      const Stage stage = RunStage(problem, -best_possible_, -target);
      if (!best_) {
        const bool certain = stage.outcome.end == SearchEnd::kProvenOptimum;
        return out_of_reach(
            certain ? kCertain : " so far: the best found before the search ended is ",
            -stage.best.score);
      }
    }
    problem.limit = Signed(target);
    const bool capped = question_.criterion == Criterion::kLargestComponent;
    outcome.end = RunStage(capped ? UnderCap(target) : problem, 0, 0).outcome.end;
    return absl::OkStatus();
  }

  // Asks for the cheapest way to meet ever lower caps, until one costs more than the budget. The
  // step grows on success and shrinks on failure, and each time it is down to 1 the effort doubles.
  SearchEnd ShrinkLargestComponent() {
    constexpr Work kFirstPasses = 400;
    Work effort = kFirstPasses * (1 + CutTree::PassWork(graph_));
    Objective step = 0;
    // A start may have the smallest component without having the fewest pairs.
    for (std::vector<NodeId> start : options_.starts) {
      std::erase_if(start, [&](NodeId node) { return question_.costs.IsProtected(node); });
      Consider({.nodes = std::move(start)});
    }
    while (true) {
      if (step == 0) {
        // Few connected pairs mean small components, and that search needs no guess at a cap.
        RunStage(WithinBudget(question_.budget), 0, 0, effort);
        step = 1 + Largest() / 8;
      } else {
        const Objective cap = std::max(best_possible_, Largest() - step);
        const bool next_below = cap == Largest() - 1;
        const Stage stage = RunStage(UnderCap(cap), 0, question_.budget, effort);
        const bool met = Largest() <= cap;
        if (!met && stage.outcome.end == SearchEnd::kProvenOptimum) best_possible_ = cap + 1;
        near_miss_ = met ? std::vector<NodeId>() : stage.best.nodes;
        step = met ? 1 + std::min(2 * step, Largest() / 4) : (step + 2) / 4;
        if (!met && step == 0 && !next_below) step = 1;
        if (step == 0) effort = std::min(2 * effort, kUnlimitedWork / 2);
      }
      if (Largest() <= best_possible_) return SearchEnd::kProvenOptimum;
      if (Largest() <= options_.good_enough.value_or(-1)) return SearchEnd::kGoodEnough;
      if (WorkLeft() == 0) return SearchEnd::kWorkLimit;
      if (executor_.Yield() != Demand::kContinue) return SearchEnd::kAskedToFinish;
    }
  }

  [[nodiscard]] Objective Largest() const { return best_ ? best_->objective : graph_.node_count(); }

  const Graph& graph_;
  const Question& question_;
  SearchOptions options_;
  const SearchHooks& hooks_;
  Executor& executor_;
  Meter meter_;
  Random random_;

  Objective best_possible_ = 0;
  std::optional<std::vector<float>> scores_;
  std::optional<Answer> best_;
  std::vector<NodeId> near_miss_;
  Work spent_ = 0;
};

}  // namespace

absl::StatusOr<SearchOutcome> Search(const Graph& graph, const Question& question,
                                     const SearchOptions& options, const SearchHooks& hooks,
                                     Executor& executor) {
  return QuestionSearch(graph, question, options, hooks, executor).Run();
}

}  // namespace k2ga
