#include "server/search/objectives/components/multilevel/scouting.h"

#include <algorithm>
#include <cmath>

#include "server/search/objectives/components/multilevel/overlay.h"

namespace k2ga {
namespace {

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
        coarse_(lower_.Level(lower_.top())),
        dense_(coarse_.pin_count() > kDenseDegree * coarse_.linked_count()) {}

  Scouted Run(const ScoutingListener& listener) {
    Split rough = MixScouts();
    if (listener.wants(rough.standing))
      listener.on_coarse({lower_.ToFinest(rough.parts, meter_), rough.standing, rough.price});
    Scouted found{Refined(rough)};
    found.shrinkage = Shrinkage(rough.standing, found.split);
    listener.on_refined(found.split);
    for (int retreats = 0; retreats < kMaxRetreats && IsNearMiss(found.split); ++retreats) {
      rough = Retreat(rough, TallyAtBudget(found.split, goal_));
      listener.on_refined(found.split = Refined(rough));
    }
    return found;
  }

 private:
  static constexpr int kMaxRetreats = 2;       // Each costs a descent to the finest level.
  static constexpr int64_t kDenseDegree = 12;  // Twice the nets at a coarse road or mesh vertex.

  // Ends at a level that is cheap to search many times, but still offers a choice of borders.
  CoarseningSettings Halfway() {
    CoarseningSettings settings = DrawCoarsening(graph_, goal_, random_);
    settings.top_vertices = 16'000;
    settings.top_pins = std::max<int64_t>(graph_.pin_count() / 6, 1000);
    // The nets of hubs keep their pins until hardly a vertex is left.
    settings.least_vertices = std::min(4000, graph_.linked_count() / 100);
    return settings;
  }

  // Even scouts keep a border that is too long; odd ones give it up and carve parts instead.
  Split Scout(size_t index) {
    constexpr Range kOverdraft{1.2, 2.5};    // Wide while the shrinkage is unknown.
    constexpr Range kOverShrinkage{1, 1.8};  // Errs long: a join too many loses a whole border.
    constexpr double kAimChance = 0.5;       // Odd scouts may ignore the hinted tally, for variety.
    constexpr Range kOverAim{0.8, 1.05};     // Mostly asks for a better tally than the hint.
    constexpr double kCarveChance = 0.7;     // Of a top level that is fine enough to carve from.
    constexpr Range kClusterCost{0.15, 0.6};  // Of the budget; dearer clusters cannot be carved.
    DescentSettings settings = DrawDescent(graph_, hints_.deadline, random_);
    CoarseningSettings coarsening = DrawCoarsening(coarse_, goal_, random_);
    settings.hopeful = index % 2 == 0;
    // A far smaller top where every cluster touches every other, since joins are slow to list.
    if (dense_) coarsening.top_vertices = 40 + coarsening.top_vertices / 8;
    if (!goal_.limit) {
      settings.overdraft = hints_.shrinkage ? *hints_.shrinkage * random_.LogUniform(kOverShrinkage)
                                            : random_.LogUniform(kOverdraft);
      if (hints_.aim && (settings.hopeful || random_.Chance(kAimChance))) {
        settings.tally = static_cast<Value>(*hints_.aim * random_.LogUniform(kOverAim));
      } else if (!settings.hopeful && random_.Chance(kCarveChance)) {
        coarsening.top_degree = static_cast<double>(goal_.budget) * settings.overdraft *
                                random_.LogUniform(kClusterCost);
      }
    }
    return DescendAfresh(Hierarchy(coarse_, {}, coarsening, random_, meter_), goal_, settings,
                         random_, meter_);
  }

  Split MixScouts() {
    constexpr size_t kMaxScouts = 16;  // Bounds the cells of their overlay.
    constexpr Work kWorkPerPin = 40;   // For all scouts: about as much as the coarsening took.
    constexpr Work kQuotaPerMix = 3;   // The overlay is small, and needs less work than the scouts.
    constexpr Range kRoom{0.95, 1.25};  // Mostly over the budget, which a retreat can mend.
    const Work quota = kWorkPerPin * graph_.pin_count();
    const Work end = meter_.spent() + quota;
    std::vector<Split> scouts{Scout(0)};
    // A first scout that ends over 2.5 times the budget gets a second, whatever work is left.
    if (!goal_.limit && scouts[0].standing.cut / 5 > goal_.budget / 2) scouts.push_back(Scout(1));
    while (meter_.spent() < end && scouts.size() < kMaxScouts)
      scouts.push_back(Scout(scouts.size()));
    if (scouts.size() == 1) return scouts[0];
    const double shrinkage = hints_.shrinkage.value_or(dense_ ? 1.8 : 1.2);  // More among hubs.
    CutGoal roomy = goal_;
    roomy.budget = static_cast<Cost>(static_cast<double>(goal_.budget) * shrinkage *
                                     random_.LogUniform(kRoom));
    return MixSplits(coarse_, roomy, scouts, quota / kQuotaPerMix, random_, meter_);
  }

  // Holds the tally of a split that is over the budget. Descend decides to hold one only under an
  // overdraft, which is not used here; its other callers without one want the cut pressed instead.
  Split Refined(const Split& rough) {
    DescentSettings settings = DrawDescent(graph_, hints_.deadline, random_);
    if (goal_.IsOverBudget(rough.standing.cut)) settings.tally = rough.standing.tally;
    return Descend(lower_, rough, goal_, settings, random_, meter_);
  }

  [[nodiscard]] std::optional<double> Shrinkage(Standing rough, const Split& refined) const {
    if (goal_.limit || std::min(rough.cut, refined.standing.cut) <= goal_.budget / 2)
      return std::nullopt;
    constexpr double kMostShrinkage = 2.5;  // Keeps one odd estimate from misleading later scouts.
    // What the refined cut would be at the rough split's tally.
    const double cut =
        static_cast<double>(refined.standing.cut) +
        static_cast<double>(refined.standing.tally - rough.tally) * goal_.node_cost / refined.price;
    return std::clamp(static_cast<double>(rough.cut) / std::max(cut, 1.0), 1.0, kMostShrinkage);
  }

  [[nodiscard]] bool IsNearMiss(const Split& split) const {
    const Cost tolerated = goal_.budget / 25;  // So few nodes are cheaper to shed on level 0.
    return goal_.IsOverBudget(split.standing.cut - tolerated) && !hints_.deadline.Passed() &&
           TallyAtBudget(split, goal_) < static_cast<double>(hints_.to_beat);
  }

  // Gives up mass until the tally is `aim`. Pressing the cut instead would often lose a whole part.
  Split Retreat(const Split& rough, double aim) {
    constexpr Range kOvershoot{1, 1.6};  // Falling short of the budget would cost another retreat.
    const Hierarchy upper(coarse_, rough.parts, DrawCoarsening(coarse_, goal_, random_), random_,
                          meter_);
    DescentSettings settings = DrawDescent(graph_, hints_.deadline, random_);
    const auto tally = static_cast<double>(rough.standing.tally);
    settings.tally = static_cast<Value>(std::lerp(tally, aim, random_.LogUniform(kOvershoot)));
    return Descend(upper, {upper.top_parts(), {}, rough.price}, goal_, settings, random_, meter_);
  }

  const Hypergraph& graph_;
  const CutGoal& goal_;
  const ScoutingHints& hints_;
  Random& random_;
  Meter& meter_;
  const Hierarchy lower_;
  const Hypergraph& coarse_;
  const bool dense_;
};

}  // namespace

CoarseningSettings DrawCoarsening(const Hypergraph& graph, const CutGoal& goal, Random& random) {
  CoarseningSettings settings{
      .top_vertices = static_cast<VertexId>(random.LogUniform(60, 800)),  // Speed against detail.
      .top_cost = goal.limit ? 0 : 2 * goal.budget + goal.budget / 2,  // Leaves nets to pick from.
      .growth = random.LogUniform(4, 20),  // Even clusters against few levels.
      .even = random.Chance(0.5)};
  constexpr double kClustersPerPart = 6;  // With fewer, the parts' masses are hard to balance.
  if (const std::optional<int64_t> cap = goal.measure.cap()) {
    settings.max_bulk = static_cast<double>(*cap) / kClustersPerPart;
  } else if (goal.limit && goal.measure.counts_pairs()) {
    settings.max_bulk =
        2 * static_cast<double>(*goal.limit) / (1 + graph.linked_mass()) / kClustersPerPart;
  }
  return settings;
}

DescentSettings DrawDescent(const Hypergraph& graph, Deadline deadline, Random& random) {
  return {.heat = random.LogUniform(0.3, 0.6),     // Loosens borders without melting them.
          .moves_per_net = 60,                     // Time against the borders' length.
          .width = random.LogUniform(0.15, 0.45),  // Reach against the error of a linear tally.
          .corridor_pins = 2000 + graph.pin_count() / 30,  // Keeps flows a small share of the work.
          .deadline = deadline};
}

double TallyAtBudget(const Split& split, const CutGoal& goal) {
  constexpr Range kTrusted{0.6, 1.5};  // The price holds only near the split's own tally.
  const auto tally = static_cast<double>(split.standing.tally);
  const double excess = static_cast<double>(split.standing.cut - goal.budget) / goal.node_cost;
  return std::clamp(tally + split.price * excess, kTrusted.low * tally, kTrusted.high * tally);
}

Scouted SearchFromScratch(const Hypergraph& graph, const CutGoal& goal, const ScoutingHints& hints,
                          const ScoutingListener& listener, Random& random, Meter& meter) {
  return Scouting(graph, goal, hints, random, meter).Run(listener);
}

}  // namespace k2ga
