#include "server/scheduling/alternatives.h"

#include <algorithm>
#include <cmath>

#include "server/scheduling/explanation.h"

namespace k2ga {
namespace {

std::vector<NodeId> SortedCopy(std::vector<NodeId> nodes) {
  std::ranges::sort(nodes);
  return nodes;
}

}  // namespace

AlternativeSearch::AlternativeSearch(const Instance& instance, int wanted, SearchOptions& options)
    : instance_(instance),
      wanted_(wanted),
      options_(options),
      whole_time_(options.limits.deadline.Left()),
      random_(options.seed) {
  constexpr double kForMainSearch = 0.5;
  SearchLimits& limits = options.limits;
  if (limits.work == kUnlimitedWork) {
    limits.deadline = limits.deadline.Part(kForMainSearch);
    limits.early = true;
  } else {
    limits.work = 1 + static_cast<Work>(kForMainSearch * static_cast<double>(limits.work));
    work_left_ = options_.limits.work - limits.work;
  }
}

void AlternativeSearch::Run(SearchOutcome& main, const SearchHooks& hooks, Executor& executor,
                            Report& report) {
  Solution& best = main.best;
  const bool ranks = instance_.network.flow.has_value();
  if (!best.nodes.empty()) {
    const Objective& objective = *instance_.objective;
    Meter meter = Meter::Essential(executor);
    initial_ = instance_.percolation ? objective.FigureOf(objective.Count({}, meter))
                                     : instance_.before.FigureOf(instance_.statistic);
    ranks ? SeekNextWorst(best, hooks, executor) : SeekDifferent(best, hooks, executor);
  }
  const bool complete = all_proven_ && main.end == SearchEnd::kProvenOptimum;
  Resume(main, hooks, executor);
  if (ranks && !complete)
    report.notes.emplace_back("The list of worst cases is not proven, so it may lack some.");
  if (ranks) {
    std::ranges::stable_sort(found_, std::greater(),
                             [&](const Found& each) { return MeritOf(each.solution); });
  }
  int left = wanted_;
  for (const Found& each : found_) {
    const bool near = IsNear(each.solution, best);
    if (SortedCopy(each.solution.nodes) == SortedCopy(best.nodes) || !(near || ranks) || --left < 0)
      continue;
    (near ? report.alternatives : report.next_worst).push_back(each.solution);
  }
}

bool AlternativeSearch::IsOver(Executor& executor) const {
  return work_left_ <= 0 || options_.limits.deadline.Passed() ||
         executor.Yield() != Demand::kContinue;
}

SearchLimits AlternativeSearch::Slice(int64_t searches) const {
  const Deadline end = options_.limits.deadline;
  if (work_left_ != kUnlimitedWork) return {1 + work_left_ / searches, end, /*early=*/true};
  return {kUnlimitedWork, end.Part(1 / static_cast<double>(searches)), /*early=*/true};
}

void AlternativeSearch::SeekNextWorst(Solution& best, const SearchHooks& hooks,
                                      Executor& executor) {
  constexpr int64_t kMostBarred = 12;  // Of one case's nodes, each in its own search.
  struct Case {
    Solution solution;
    Restriction restriction;
  };
  std::vector<Case> open{{best, {}}};
  while (!open.empty() && std::ssize(found_) <= wanted_) {
    const auto worst = std::ranges::max_element(
        open, {}, [&](const Case& each) { return MeritOf(each.solution); });
    const Solution solution = worst->solution;
    Restriction restriction = worst->restriction;
    open.erase(worst);
    std::vector<NodeId> members = SortedCopy(solution.nodes);
    const auto is_within = [&](const Found& each) {
      return std::ranges::includes(members, SortedCopy(each.solution.nodes));
    };
    const auto is_better = [&](const Found& each) {
      return MeritOf(solution) > MeritOf(each.solution);
    };
    if (std::ranges::none_of(
            found_, [&](const Found& each) { return is_within(each) && !is_better(each); }))
      found_.push_back({solution});
    std::erase_if(members,
                  [&](NodeId node) { return std::ranges::count(restriction.given, node) > 0; });
    random_.Shuffle(members);
    const int64_t later = wanted_ - std::ssize(found_);
    const int64_t searches = std::min(std::ssize(members), kMostBarred);
    for (int64_t i = 0; later >= 0 && i < std::ssize(members); ++i) {
      if (i == searches || IsOver(executor)) {
        all_proven_ = false;
        break;
      }
      Restriction narrower = restriction;
      narrower.barred.push_back(members[i]);
      // For a target, the cost is what is ranked.
      if (instance_.problem.budget() != nullptr) restriction.given.push_back(members[i]);
      // Two cases' more, for those that turn out to be known.
      const SearchLimits limits = Slice((later + 3) * searches - i);
      std::optional<Solution> other = SearchUnder(narrower, solution, limits, hooks, executor);
      if (!other || other->figure >= initial_) continue;
      if (MeritOf(*other) > MeritOf(best)) hooks.on_solution(best = *other);
      open.push_back({*std::move(other), std::move(narrower)});
    }
  }
}

void AlternativeSearch::SeekDifferent(Solution& best, const SearchHooks& hooks,
                                      Executor& executor) {
  constexpr int kDrawsForEach = 100;  // Most are ruled out without a search.
  constexpr double kRetreat = 3;
  constexpr size_t kLongestChain = 1000;
  constexpr Work kForStandIns = 10'000'000;
  const auto add = [&](const Solution& solution) {
    const bool is_last = std::ssize(found_) == wanted_ ||
                         options_.limits.deadline.Left() < Schedule::UsualTime(kForStandIns);
    found_.push_back({solution, StandInsOf(instance_, solution, kLongestChain,
                                           is_last ? 0 : kForStandIns, executor)});
  };
  add(best);
  // Each search has one slice. Those that end early leave room for more.
  const int slices = 3 * wanted_ + 2;
  const Deadline end = options_.limits.deadline;
  const Seconds time = end.Left() / slices;
  const Work work = work_left_ == kUnlimitedWork ? kUnlimitedWork : 1 + work_left_ / slices;
  std::vector<std::vector<NodeId>> failed;
  double share = 1;
  for (int draw = 0; draw < kDrawsForEach * wanted_ && std::ssize(found_) <= wanted_; ++draw) {
    if (IsOver(executor)) break;
    std::vector<NodeId> barred = ChooseBarred(share);
    const auto is_within = [&](const auto& set) { return std::ranges::includes(barred, set); };
    std::optional<Solution> other;
    if (std::ranges::none_of(failed, is_within)) {
      const bool whole = work != kUnlimitedWork || end.Left() < time;
      other = SearchUnder({barred}, best, {work, whole ? end : Deadline::In(time), /*early=*/true},
                          hooks, executor);
      if (other && !IsNear(*other, best)) other.reset();
      if (!other) failed.push_back(std::move(barred));
    }
    share = other ? std::min(1.0, 2 * share) : share / kRetreat;
    if (!other) continue;
    add(*other);
    if (MeritOf(*other) > MeritOf(best)) hooks.on_solution(best = *std::move(other));
  }
}

void AlternativeSearch::Resume(SearchOutcome& main, const SearchHooks& hooks, Executor& executor) {
  // A search begins with some passes over the graph, so a small remainder is not worth one.
  const Seconds least = work_left_ == kUnlimitedWork ? 0.12 * whole_time_ : Seconds(0);
  if (main.end == SearchEnd::kProvenOptimum || work_left_ <= 0 ||
      options_.limits.deadline.Left() < least || executor.Yield() != Demand::kContinue)
    return;
  SearchOptions options = options_;
  options.seed = random_.Next();
  options.limits.work = work_left_;
  options.starts = {main.best.nodes};
  const auto take = [&](const Solution& solution) {
    if (MeritOf(solution) > MeritOf(main.best)) hooks.on_solution(main.best = solution);
  };
  SearchHooks quieter{.work = hooks.work};
  quieter.on_solution = take;
  const absl::StatusOr<SearchOutcome> outcome =
      Search(instance_.problem, options, quieter, executor);
  if (!outcome.ok()) return;
  take(outcome->best);
  main.end = outcome->end;
  if (main.end == SearchEnd::kProvenOptimum) main.bound = outcome->bound;
}

std::vector<NodeId> AlternativeSearch::ChooseBarred(double share) {
  // A node has the same lot in every answer, so that few nodes bar them all.
  const uint64_t salt = random_.Next();
  std::vector<NodeId> barred;
  for (const auto& [solution, stand_ins] : found_) {
    std::vector<std::pair<uint64_t, size_t>> lots;
    for (const NodeId node : solution.nodes)
      lots.emplace_back(Random(salt + node).Next(), lots.size());
    std::ranges::sort(lots);
    const auto count = static_cast<size_t>(std::ceil(share * static_cast<double>(lots.size())));
    lots.resize(std::min(lots.size(), std::max<size_t>(1, count)));
    for (const auto& [lot, position] : lots) {
      barred.push_back(solution.nodes[position]);
      if (position < stand_ins.size())
        barred.insert(barred.end(), stand_ins[position].begin(), stand_ins[position].end());
    }
  }
  std::ranges::sort(barred);
  barred.erase(std::unique(barred.begin(), barred.end()), barred.end());
  return barred;
}

std::optional<Solution> AlternativeSearch::SearchUnder(const Restriction& restriction,
                                                       const Solution& start, SearchLimits limits,
                                                       const SearchHooks& hooks,
                                                       Executor& executor) {
  Problem problem = instance_.problem;
  const Costs& whole = instance_.problem.costs;
  problem.costs = whole.Freeing(restriction.given).Protecting(restriction.barred);
  SearchOptions options = options_;
  options.seed = random_.Next();
  options.limits = limits;
  options.starts = {start.nodes};
  if (const Budget* const budget = problem.budget()) {
    problem.goal =
        Budget{std::min(budget->most - whole.Of(restriction.given), problem.costs.total())};
    options.good_enough = start.value;
  }
  absl::StatusOr<SearchOutcome> outcome = Search(problem, options, {.work = hooks.work}, executor);
  // One that matches its start can do no better, if that was the best.
  all_proven_ &= outcome.ok() && (outcome->end == SearchEnd::kProvenOptimum ||
                                  MeritOf(outcome->best) >= MeritOf(start));
  if (work_left_ != kUnlimitedWork)
    work_left_ -= std::max(instance_.objective->count_work(), outcome.ok() ? outcome->work : 0);
  if (!outcome.ok() || outcome->best.nodes.empty()) return std::nullopt;
  Solution& found = outcome->best;
  found.cost = whole.Of(found.nodes);
  found.amount = whole.AmountOf(found.nodes);
  return std::move(found);
}

Amount AlternativeSearch::MeritOf(const Solution& solution) const {
  if (instance_.problem.target() != nullptr) return -solution.amount;
  return (instance_.objective->traits().maximised ? 1 : -1) * (solution.figure - initial_);
}

bool AlternativeSearch::IsNear(const Solution& solution, const Solution& best) const {
  constexpr Amount kTolerance = 0.01L;
  return MeritOf(best) - MeritOf(solution) <= kTolerance * std::abs(MeritOf(best));
}

}  // namespace k2ga
