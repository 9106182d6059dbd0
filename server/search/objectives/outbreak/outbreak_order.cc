#include <algorithm>

#include "server/search/driver/curve.h"
#include "server/search/objectives/outbreak/relaxation.h"
#include "server/search/objectives/outbreak/samples/worths.h"

// How an order for an OutbreakObjective is improved.
namespace k2ga {
namespace {

// Rearranges the order from `first` to `end`, from the back: with all of them removed, those that
// are worth least for their cost go last. Worths change as choices return, so it goes in rounds.
void SequenceByWorth(const Percolation& percolation, const Costs& costs, std::vector<NodeId>& order,
                     int64_t first, int64_t end, Work work, Trial& trial) {
  constexpr int64_t kMostRounds = 24;
  Meter& meter = trial.meter();
  Worths worths(percolation);
  std::vector<uint8_t> removed(percolation.choice_count());
  std::vector<double> sums(removed.size());
  for (const NodeId choice : std::span(order).first(end)) removed[choice] = 1;
  const int64_t rounds =
      std::min({kMostRounds, end - first - 1, 1 + work / (4 * percolation.sample_work())});
  for (int64_t left = rounds; left > 0 && end > first; --left) {
    const std::span<NodeId> open = std::span(order).subspan(first, end - first);
    for (const NodeId choice : open) sums[choice] = 0;
    int samples = 0;
    for (const Work stop = meter.spent() + 1 + work / rounds; meter.spent() < stop; ++samples)
      worths.Add(trial.random().Next(), removed, sums, meter);
    for (const NodeId choice : open) {
      sums[choice] = (sums[choice] / samples + percolation.Alone(choice)) /
                     std::max(1e-9, static_cast<double>(costs.Of(choice)));
    }
    meter.Spend(20 * std::ssize(open));
    std::ranges::stable_sort(open, std::greater(), [&](NodeId choice) { return sums[choice]; });
    // The last round leaves one, and the early ones settle most, where the order matters least.
    for (int64_t count = std::max<int64_t>(1, 2 * (end - first) / (left + 2)); count > 0; --count)
      removed[order[--end]] = 0;
  }
}

}  // namespace

// Each try takes a stretch of the best order so far. It may have the set at the stretch's end
// relaxed, and then it sequences the stretch.
void OutbreakObjective::Polish(const Problem& problem, std::span<const NodeId> everything,
                               std::vector<NodeId> order, bool rough, Work work,
                               Trial& trial) const {
  constexpr Range kHeat{0.05, 0.3};
  constexpr double kFromTheStart = 0.3;
  Workspace workspace;
  Random& random = trial.random();
  const Costs& costs = problem.costs;
  const Work stop = trial.work() + work;
  // A try takes a few counts, so that counting it is not most of its work.
  constexpr Work kFewestSamples = 300;
  const Work each =
      1 + std::min(work / 2, std::max(2 * count_work(), kFewestSamples * sample_work_));
  if (rough) SequenceByWorth(*percolation_, costs, order, 0, std::ssize(order), 2 * each, trial);
  OfferOrder(problem, everything, order, trial);
  while (trial.work() < stop && !trial.best().nodes.empty()) {
    order = trial.best().nodes;
    int64_t end = std::min<int64_t>(std::ssize(order), 1 + random.Below(order.size() * 5 / 4));
    const int64_t first = random.Chance(kFromTheStart) ? 0 : random.Below(end);
    if (random.Chance(0.5)) {
      const std::span<const NodeId> stretch = std::span(order).subspan(first, end - first);
      std::vector<NodeId> changed(order.begin(), order.begin() + first);
      const Problem rest = Without(problem, changed, trial.meter());
      const Cooling cooling{costs.Of(stretch), random.LogUniform(kHeat)};
      const std::array starts{std::vector(stretch.begin(), stretch.end())};
      Relaxation relaxation(static_cast<const OutbreakObjective&>(*rest.objective), rest.costs,
                            cooling, starts, trial.meter());
      relaxation.CoolTo(1, {each}, trial, workspace);
      std::vector<NodeId> chosen = relaxation.Ranking(trial.meter());
      costs.KeepAffordable(chosen, cooling.budget);
      Extend(graph(), changed, chosen);
      end = std::ssize(changed);
      Extend(graph(), changed, order);
      order = std::move(changed);
    }
    SequenceByWorth(*percolation_, costs, order, first, end, each, trial);
    OfferOrder(problem, everything, order, trial);
  }
}

}  // namespace k2ga
