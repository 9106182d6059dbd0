#include "server/search/objectives/outbreak/outbreak_operators.h"

#include <algorithm>

namespace k2ga {
namespace {

// First temperatures: for a run that goes on from its parents, and for one that forgets them.
constexpr Range kReheat{0.04, 0.25};
constexpr double kScratchHeat = 0.4;
// The longest that a run may be, as a share of the most. On a small graph many short runs find
// more.
constexpr Range kLength{0.02, 1};
// With a target, a run's budget is less than the leader's cost by a share from this range.
constexpr Range kSaving{0.005, 0.25};
// Holding one choice makes a difference only to a removal of so many at most.
constexpr size_t kFewChoices = 20;

// One episode's relaxation.
struct Run {
  std::vector<std::vector<NodeId>> starts;
  Cooling cooling;
  RunLength length;
};

using Adapter = std::function<void(const Brief&, Random&, Run&)>;

// An operator that reheats its first parent, or the leader, once `adapt` has had its say.
auto Adapting(const Settler& settler, Work most_work, Adapter adapt) {
  return [&settler, most_work, adapt = std::move(adapt)](const Brief& brief, Brood& brood,
                                                         Random& random) {
    const Member& parent = brief.parents.empty() ? brief.leader : brief.parents[0];
    const auto longest =
        static_cast<Work>(static_cast<double>(most_work) * random.LogUniform(kLength));
    Run run{{parent->removal.nodes},
            {settler.constraint().budget, random.LogUniform(kReheat)},
            {std::min(brief.length.work, 1 + longest), brief.length.deadline}};
    if (settler.constraint().limit) {
      const auto cost = static_cast<double>(brief.leader->removal.value);
      run.cooling.budget = static_cast<Cost>(cost * (1 - random.LogUniform(kSaving)));
    }
    adapt(brief, random, run);
    return TrialPlan{settler.Relaxing(std::move(run.starts), run.cooling, run.length),
                     [&brood](const Trial& trial) {
                       brood = {{trial.best()}, trial.best().value};
                     }};
  };
}

// A short run without one of the parent's choices, or with another, likelier one of high degree.
void Kick(std::span<const NodeId> by_degree, Random& random, Run& run) {
  if (!run.starts[0].empty() && random.Chance(0.5)) {
    run.cooling.banned = random.Pick(run.starts[0]);
  } else {
    const double rank = random.LogUniform(1, static_cast<double>(by_degree.size() + 1));
    run.cooling.forced = by_degree[std::min(static_cast<size_t>(rank), by_degree.size()) - 1];
  }
  run.length.work = 1 + run.length.work / 4;
}

}  // namespace

Repertoire OutbreakRepertoire(const Settler& settler, std::span<const NodeId> by_degree,
                              Work first_work, Work most_work) {
  const auto adapting = std::bind_front(Adapting, std::cref(settler), most_work);
  const auto early = [](int first) {
    return [first](const Removal& /*leader*/) { return Bid{.first = first, .early = Bid::kAll}; };
  };
  // The planner leaves time for a dozen passes after a run, and settling it has to fit into them.
  constexpr Work kPassesToSettle = 8;
  return {{{{"reheat", 1},
            adapting([](const Brief& /*brief*/, Random& /*random*/, Run& /*run*/) {}),
            early(1)},
           {{"blend", 1},
            adapting([](const Brief& brief, Random& /*random*/, Run& run) {
              run.starts.push_back(brief.parents[1]->removal.nodes);
            }),
            early(2)},
           {{"kick", 2},
            adapting([by_degree](const Brief& /*brief*/, Random& random, Run& run) {
              Kick(by_degree, random, run);
            }),
            [](const Removal& leader) { return Bid{leader.nodes.size() <= kFewChoices}; }},
           {{.name = "fresh", .parents = Parents::kNone, .succeeds_parent = false},
            adapting([](const Brief& /*brief*/, Random& /*random*/, Run& run) {
              run.cooling.heat = kScratchHeat;
            })}},
          1 + settler.work() / kPassesToSettle,
          first_work};
}

}  // namespace k2ga
