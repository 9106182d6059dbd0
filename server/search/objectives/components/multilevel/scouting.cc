#include "server/search/objectives/components/multilevel/scouting.h"

#include <algorithm>
#include <cmath>

#include "server/search/objectives/components/multilevel/overlay.h"

namespace k2ga {
namespace {

// Coarse roads and meshes have about six nets at a vertex.
bool IsDense(const Hypergraph& graph) {
  return graph.pin_count() > 12 * int64_t{graph.linked_count()};
}

class Scouting {
 public:
  Scouting(const Hypergraph& graph, const CutGoal& goal, const ScoutingHints& hints, Random& random,
           Meter& meter)
      : graph_(graph),
        goal_(goal),
        hints_(hints),
        random_(random),
        meter_(meter),
        lower_(graph, {}, Halfway(), random, meter),
        coarse_(lower_.Level(lower_.top())) {}

  Scouted Run(const std::function<void(const Split&)>& on_split) {
    constexpr int kMaxRetreats = 2;
    Split rough = MixScouts();
    Scouted found{Refined(rough)};
    found.shrinkage = Shrinkage(rough.standing, found.split);
    on_split(found.split);
    for (int retreats = 0; retreats < kMaxRetreats && IsNearMiss(found.split); ++retreats) {
      rough = Retreat(rough, TallyAtBudget(found.split, goal_));
      on_split(found.split = Refined(rough));
    }
    return found;
  }

 private:
  CoarseningSettings Halfway() {
    CoarseningSettings settings = DrawCoarsening(graph_, goal_, random_);
    settings.top_vertices = 16'000;
    settings.top_pins = std::max<int64_t>(graph_.pin_count() / 6, 1000);
    return settings;
  }

  // Those that keep a border which is too long take turns with those that carve parts instead.
  Split Scout(size_t index) {
    DescentSettings settings = DrawDescent(graph_, hints_.deadline, random_);
    CoarseningSettings coarsening = DrawCoarsening(coarse_, goal_, random_);
    settings.hopeful = index % 2 == 0;
    // Where every cluster touches every other, joins are slow to list.
    if (IsDense(coarse_)) coarsening.top_vertices = 40 + coarsening.top_vertices / 8;
    if (!goal_.limit) {
      settings.overdraft = hints_.shrinkage ? *hints_.shrinkage * random_.LogUniform(1, 1.8)
                                            : random_.LogUniform(1.2, 2.5);
      if (hints_.aim && (settings.hopeful || random_.Chance(0.5))) {
        settings.tally = static_cast<Value>(*hints_.aim * random_.LogUniform(0.8, 1.05));
      } else if (!settings.hopeful && random_.Chance(0.7)) {
        // A part can be carved only from clusters that cost a fraction of the budget.
        coarsening.top_degree =
            static_cast<double>(goal_.budget) * settings.overdraft * random_.LogUniform(0.15, 0.6);
      }
    }
    return DescendAfresh(Hierarchy(coarse_, {}, coarsening, random_, meter_), goal_, settings,
                         random_, meter_);
  }

  Split MixScouts() {
    constexpr size_t kMaxScouts = 16;
    // About as much as the coarsening took.
    constexpr Work kWorkPerPin = 40;
    const Work quota = kWorkPerPin * graph_.pin_count();
    const Work end = meter_.spent() + quota;
    std::vector<Split> scouts{Scout(0)};
    // One that came nowhere near the budget is not left the only one.
    if (!goal_.limit && scouts[0].standing.cut / 5 > goal_.budget / 2) scouts.push_back(Scout(1));
    while (meter_.spent() < end && scouts.size() < kMaxScouts)
      scouts.push_back(Scout(scouts.size()));
    if (scouts.size() == 1) return scouts[0];
    // Among hubs, borders shrink far more than elsewhere.
    const double guess = IsDense(coarse_) ? 1.8 : 1.2;
    CutGoal roomy = goal_;
    roomy.budget =
        static_cast<Cost>(static_cast<double>(goal_.budget) * hints_.shrinkage.value_or(guess) *
                          random_.LogUniform(0.95, 1.25));
    return MixSplits(coarse_, roomy, scouts, quota / 3, random_, meter_);
  }

  // The tally is held on the way down if the cut is over the budget.
  Split Refined(const Split& rough) {
    DescentSettings settings = DrawDescent(graph_, hints_.deadline, random_);
    if (goal_.IsOverBudget(rough.standing.cut)) settings.tally = rough.standing.tally;
    return Descend(lower_, rough, goal_, settings, random_, meter_);
  }

  [[nodiscard]] std::optional<double> Shrinkage(Standing rough, const Split& refined) const {
    if (goal_.limit || std::min(rough.cut, refined.standing.cut) <= goal_.budget / 2)
      return std::nullopt;
    // What the cut would be at the same tally.
    const double cut =
        static_cast<double>(refined.standing.cut) +
        static_cast<double>(refined.standing.tally - rough.tally) * goal_.node_cost / refined.price;
    return std::clamp(static_cast<double>(rough.cut) / std::max(cut, 1.0), 1.0, 2.5);
  }

  [[nodiscard]] bool IsNearMiss(const Split& split) const {
    // The last few nodes are cheaper to shed on the finest level.
    const Cost tolerated = goal_.budget / 25;
    return goal_.IsOverBudget(split.standing.cut - tolerated) && !hints_.deadline.Passed() &&
           TallyAtBudget(split, goal_) < static_cast<double>(hints_.to_beat);
  }

  // Gives up mass until the tally is `aim`. Pressing the cut instead would often lose a whole part.
  Split Retreat(const Split& rough, double aim) {
    const Hierarchy upper(coarse_, rough.parts, DrawCoarsening(coarse_, goal_, random_), random_,
                          meter_);
    DescentSettings settings = DrawDescent(graph_, hints_.deadline, random_);
    const auto tally = static_cast<double>(rough.standing.tally);
    settings.tally = static_cast<Value>(std::lerp(tally, aim, random_.LogUniform(1, 1.6)));
    return Descend(upper, {upper.top_parts(), {}, rough.price}, goal_, settings, random_, meter_);
  }

  const Hypergraph& graph_;
  const CutGoal& goal_;
  const ScoutingHints& hints_;
  Random& random_;
  Meter& meter_;
  const Hierarchy lower_;
  const Hypergraph& coarse_;
};

}  // namespace

CoarseningSettings DrawCoarsening(const Hypergraph& graph, const CutGoal& goal, Random& random) {
  CoarseningSettings settings{.top_vertices = static_cast<VertexId>(random.LogUniform(60, 800)),
                              .top_cost = goal.limit ? 0 : 2 * goal.budget + goal.budget / 2,
                              .growth = random.LogUniform(4, 20),
                              .even = random.Chance(0.5)};
  // Each part is to hold several clusters.
  constexpr double kClustersPerPart = 6;
  if (const std::optional<int64_t> cap = goal.measure.cap()) {
    settings.max_bulk = static_cast<double>(*cap) / kClustersPerPart;
  } else if (goal.limit && goal.measure.counts_pairs()) {
    settings.max_bulk =
        2 * static_cast<double>(*goal.limit) / (1 + graph.linked_mass()) / kClustersPerPart;
  }
  return settings;
}

DescentSettings DrawDescent(const Hypergraph& graph, Deadline deadline, Random& random) {
  return {.heat = random.LogUniform(0.3, 0.6),
          .moves_per_net = 60,
          .width = random.LogUniform(0.15, 0.45),
          .corridor_pins = 2000 + graph.pin_count() / 30,
          .deadline = deadline};
}

double TallyAtBudget(const Split& split, const CutGoal& goal) {
  const auto tally = static_cast<double>(split.standing.tally);
  const double excess = static_cast<double>(split.standing.cut - goal.budget) / goal.node_cost;
  return std::clamp(tally + split.price * excess, 0.6 * tally, 1.5 * tally);
}

Scouted SearchFromScratch(const Hypergraph& graph, const CutGoal& goal, const ScoutingHints& hints,
                          const std::function<void(const Split&)>& on_split, Random& random,
                          Meter& meter) {
  return Scouting(graph, goal, hints, random, meter).Run(on_split);
}

}  // namespace k2ga
