#include "server/search/order/order_search.h"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "server/search/order/plain_orders.h"
#include "server/search/order/polish.h"

namespace k2ga {
namespace {

// The graph in which `nodes` have lost their edges.
Graph Isolating(const Graph& graph, std::span<const NodeId> nodes, Meter& meter) {
  const std::vector<uint8_t> gone = Flags(graph, nodes);
  std::vector<Edge> edges;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(1 + graph.Degree(node));
    for (const NodeId other : graph.Neighbours(node)) {
      if (other > node && gone[node] == 0 && gone[other] == 0) edges.push_back({node, other});
    }
  }
  return {graph.node_count(), edges, meter};
}

class OrderSearch {
 public:
  OrderSearch(const Graph& graph, const Problem& problem, const SearchOptions& options,
              const SearchHooks& hooks, SearchFunction search, Executor& executor)
      : problem_(graph, problem),
        options_(options),
        hooks_(hooks),
        executor_(executor),
        subproblem_{graph, problem.costs},
        incumbent_(
            0, [this](const Removal& removal) { Publish(removal); }, hooks.work),
        runner_(subproblem_, executor, incumbent_, options.seed, options.work_limit),
        timetable_(options, hooks, search, runner_, executor) {}

  absl::StatusOr<SearchOutcome> Run() {
    Meter essential = Meter::Essential(executor_);
    everything_ = OrderByDegree(problem_, essential);
    const Curve by_degree = Consider(everything_, essential);
    if (!by_degree.complete) {
      return absl::FailedPreconditionError(
          "the goal is out of reach with these protected nodes: with all others removed " +
          DescribeShortfall(problem_, by_degree));
    }
    outcome_.baselines.push_back({"degree", by_degree});
    bool proven = false;
    try {
      Meter meter(executor_);
      CountStarts(essential, meter);
      proven = Open(meter);
      if (!proven) Improve(meter);
    } catch (const Interrupted&) {
      // The best so far is the answer.
    }
    Meter::Essential(executor_).Spend(1);  // Throws if the search was abandoned.
    if (proven || incumbent_.reached_target()) {
      outcome_.end = SearchEnd::kProvenOptimum;
    } else if (timetable_.out_of_work()) {
      outcome_.end = SearchEnd::kWorkLimit;
    }
    return std::move(outcome_);
  }

 private:
  // Thread-safe.
  void Publish(const Removal& removal) {
    Meter meter = Meter::Essential(executor_);
    std::vector<NodeId> order = removal.nodes;
    const Curve curve = CountCurve(problem_, order, meter);
    Keep(std::move(order), curve);
  }

  void Keep(std::vector<NodeId> order, const Curve& curve) {
    const std::scoped_lock lock(mutex_);
    Solution& best = outcome_.best;
    if (!curve.complete || (best.curve && best.curve->area <= curve.area)) return;
    const Value left = curve.FinalValueOf(problem_.objective);
    const Cost cost = problem_.costs.Of(order);
    best = {std::move(order),          left, cost, curve.spent.empty() ? 0 : curve.spent.back(),
            static_cast<Amount>(left), curve};
    if (hooks_.on_solution) hooks_.on_solution(best);
  }

  Curve Consider(std::vector<NodeId> order, Meter& meter) {
    Curve curve = CountCurve(problem_, order, meter);
    Keep(std::move(order), curve);
    return curve;
  }

  // As Starts does, it counts the first two however short the time is.
  void CountStarts(Meter& essential, Meter& timed) {
    outcome_.starts_skipped = static_cast<int>(options_.starts.size());
    for (int i = 0; i < std::ssize(options_.starts); ++i, --outcome_.starts_skipped) {
      std::vector<NodeId> order = options_.starts[i];
      std::erase_if(order, [&](NodeId node) { return problem_.costs.IsProtected(node); });
      Extend(problem_.graph, order, everything_);
      Consider(std::move(order), i < 2 ? essential : timed);
    }
  }

  // The other plain orders. True if the optimum is proven.
  bool Open(Meter& meter) {
    everything_ = OrderByAdaptiveDegree(problem_, meter);
    outcome_.baselines.push_back({"adaptive degree", Consider(everything_, meter)});
    outcome_.baselines.push_back(
        {"random", Consider(OrderAtRandom(problem_, runner_.random()), meter)});
    const Work most = std::min(options_.enumeration_work, options_.work_limit / 2);
    const std::optional<std::vector<NodeId>> optimum = OrderExactly(problem_, most, meter);
    if (optimum) Consider(*optimum, meter);
    return optimum || Leader().nodes.empty();
  }

  // No trial is running when this is called.
  [[nodiscard]] Removal Leader() const {
    return AsRemoval(problem_, outcome_.best.nodes, outcome_.best.curve.value_or(Curve()));
  }

  void Improve(Meter& meter) {
    Arrange(Leader().nodes);
    // Stages and polishing share the solve by what each has gained of late for its work.
    constexpr double kMemory = 0.7;
    constexpr double kMostUneven = 4;
    struct Account {
      double work = 0;
      double yield = 0;
    };
    Account staging;
    Account polishing;
    double credit = 1;
    for (int stages = 0; !timetable_.Over();) {
      const bool stage = credit > 0;
      const double area = AreaOf(Leader());
      const Work before = timetable_.spent();
      if (stage) {
        Restage(stages++, meter);
      } else {
        Polish(Leader());
      }
      const auto work = static_cast<double>(1 + timetable_.spent() - before);
      Account& account = stage ? staging : polishing;
      account = {kMemory * account.work + work,
                 kMemory * account.yield + 1e-6 + 1 - AreaOf(Leader()) / area};
      const double odds =
          polishing.work == 0
              ? kMostUneven
              : std::clamp(staging.yield * polishing.work / (polishing.yield * staging.work),
                           1 / kMostUneven, kMostUneven);
      credit += stage ? -work / odds : work;
    }
  }

  // Keeps the leader's first removals, and has sets searched for that bring the curve down from
  // there in a few steps. The first time it takes one step from the start, and then several.
  void Restage(int earlier, Meter& meter) {
    Random& random = runner_.random();
    const Removal leader = Leader();
    const Curve curve = outcome_.best.curve.value_or(Curve());
    const NodeId kept = earlier < 2 || random.Chance(0.3) ? 0 : random.Below(leader.nodes.size());
    int steps = earlier == 0 ? 1 : earlier == 1 ? 3 : 1 + random.Below(3);
    // On a large graph the first set decides most. On a small one many short stages do better.
    const Work work = std::min(timetable_.WorkFor(earlier == 0 ? 0.35 : 0.12),
                               Passes(random.LogUniform(300, 1500))) /
                      steps;
    const bool continues = earlier > 0 && random.Chance(0.5);
    std::vector<NodeId> order(leader.nodes.begin(), leader.nodes.begin() + kept);
    auto level = static_cast<double>(kept == 0 ? curve.initial
                                               : curve.ValuesOf(problem_.objective)[kept - 1]);
    // Nodes without edges still count for one.
    const auto last = static_cast<double>(
        std::max<Value>(problem_.goal.cap, problem_.objective == Objective::kPairs ? 0 : 1));
    for (; steps > 0; --steps) {
      const double stride = steps == 1 ? 1 : (0.5 + random.Unit()) / steps;
      level = steps == 1 ? last : std::floor(level * std::pow(std::max(1.0, last) / level, stride));
      const Problem step{problem_.objective, problem_.costs, 0, level};
      std::vector<std::vector<NodeId>> starts;
      if (continues) starts.push_back(Between(leader, curve, order, level));
      const auto found =
          timetable_.Stage(Isolating(problem_.graph, order, meter), step, work, std::move(starts));
      if (!found) return;
      Extend(problem_.graph, order, *found);
    }
    Removal challenger = Arrange(order);
    // It gets polished for as long as it may soon catch up.
    constexpr double kRoundsToCatchUp = 3;
    while (challenger.found() && challenger.value > Leader().value && !timetable_.Over()) {
      const double before = AreaOf(challenger);
      challenger = Polish(challenger);
      const double area = AreaOf(challenger);
      if (area - AreaOf(Leader()) >= kRoundsToCatchUp * (before - area)) break;
    }
  }

  // The nodes, beyond those of `done`, with which the leader gets down to `level`.
  [[nodiscard]] std::vector<NodeId> Between(const Removal& leader, const Curve& curve,
                                            std::vector<NodeId> done, double level) const {
    const auto above = std::ranges::count_if(curve.ValuesOf(problem_.objective), [&](Value value) {
      return static_cast<double>(value) > level;
    });
    const int64_t count = std::ssize(done);
    Extend(problem_.graph, done,
           std::span(leader.nodes).first(std::min(above + 1, std::ssize(leader.nodes))));
    return {done.begin() + count, done.end()};
  }

  Removal Arrange(const std::vector<NodeId>& order) {
    return Round(order, std::min(timetable_.WorkFor(0.02), Passes(300)),
                 [](Polisher& polisher, Random& /*random*/, Work work) { polisher.Arrange(work); });
  }

  Removal Polish(const Removal& parent) {
    return Round(parent.nodes, std::min(timetable_.WorkFor(0.07), Passes(600)),
                 [](Polisher& polisher, Random& random, Work work) {
                   constexpr size_t kShort = 100;
                   if (polisher.length() < kShort && random.Chance(0.4))
                     return polisher.Widen(work);
                   if (random.Chance(0.15)) return polisher.Resequence(work);
                   polisher.Anneal(random.LogUniform(0.03, 0.3), work);
                 });
  }

  // One trial on each thread, which share `work`. Gives the best that they find.
  Removal Round(const std::vector<NodeId>& order, Work work,
                void (*improve)(Polisher&, Random&, Work)) {
    Removal best;
    const TrialPlan plan{[&](Trial& trial, Workspace& /*workspace*/) {
                           Polisher polisher(problem_, everything_, order, trial);
                           improve(polisher, trial.random(), work / runner_.threads());
                         },
                         [&](const Trial& trial) {
                           if (trial.best().value < best.value) best = trial.best();
                         }};
    runner_.RunAll(std::vector(runner_.threads(), plan));
    return best;
  }

  // So many passes over the graph on each thread.
  [[nodiscard]] Work Passes(double count) const {
    return static_cast<Work>(count * static_cast<double>(CutTree::PassWork(problem_.graph))) *
           runner_.threads();
  }

  const OrderProblem problem_;
  const SearchOptions& options_;
  const SearchHooks& hooks_;
  Executor& executor_;
  const Subproblem subproblem_;
  Incumbent incumbent_;
  TrialRunner runner_;
  Timetable timetable_;
  std::vector<NodeId> everything_;
  std::mutex mutex_;  // Guards the best solution while trials run.
  SearchOutcome outcome_;
};

}  // namespace

absl::StatusOr<SearchOutcome> SearchOrder(const Graph& graph, const Problem& problem,
                                          const SearchOptions& options, const SearchHooks& hooks,
                                          SearchFunction search, Executor& executor) {
  return OrderSearch(graph, problem, options, hooks, search, executor).Run();
}

}  // namespace k2ga
