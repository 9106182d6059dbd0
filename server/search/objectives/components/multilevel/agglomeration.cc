#include "server/search/objectives/components/multilevel/agglomeration.h"

#include <algorithm>
#include <numeric>

#include "server/search/objectives/components/multilevel/border_annealer.h"
#include "server/search/objectives/components/multilevel/joins.h"

namespace k2ga {
namespace {

// Whether to make a join on the way from many parts to the goal. One that overshoots is made if
// it ends nearer than it began, give or take `boldness`.
bool Approaches(const Partition& partition, const CutGoal& goal, const Join& join, Standing now,
                double boldness) {
  if (goal.measure.cap()) {
    const auto mass =
        static_cast<double>(partition.MassOf(join.first) + partition.MassOf(join.second));
    return goal.measure.Of(static_cast<Mass>(mass / (1 + boldness / 4))) == 0;
  }
  const Standing next = now + join.change;
  // Joins use up the slack of a limit, and the excess over a budget.
  const double sign = goal.limit ? 1 : -1;
  const double before = sign * static_cast<double>(goal.Slack(now.tally, now.cut));
  const double after = -sign * static_cast<double>(goal.Slack(next.tally, next.cut));
  return before > 0 && after < boldness * before;
}

// The vertex beside the growing part that adds least to the cut for its bulk, or kNone.
VertexId NextToCarve(const Partition& partition, std::span<const VertexId> grown, PartId host,
                     std::vector<VertexId>& beside, Meter& meter) {
  const Hypergraph& graph = partition.graph();
  for (const NetId net : graph.Nets(grown.back())) {
    meter.Spend(std::ssize(graph.Pins(net)));
    beside.insert(beside.end(), graph.Pins(net).begin(), graph.Pins(net).end());
  }
  meter.Spend(8 * std::ssize(beside));
  std::erase_if(beside, [&](VertexId vertex) { return partition.PartOf(vertex) != host; });
  std::ranges::sort(beside);
  beside.erase(std::unique(beside.begin(), beside.end()), beside.end());
  std::pair<double, VertexId> best{1e300, kNone};
  for (const VertexId vertex : beside) {
    meter.Spend(partition.MoveWork(vertex));
    const Cost cut = partition.Consider(vertex, partition.PartOf(grown[0])).cut;
    best = std::min(best, {static_cast<double>(cut) / (1 + graph.BulkOf(vertex)), vertex});
  }
  return best.second;
}

struct Carving {
  std::vector<VertexId> vertices;
  Standing standing;
};

// Grows a part from `seed` and takes it back again. Its best size within the budget goes to
// `best`.
void TryCarving(Partition& partition, VertexId seed, Cost budget, Work end, Carving& best,
                Meter& meter) {
  const PartId host = partition.PartOf(seed);
  const PartId part = partition.EmptyPart();
  const Cost too_much = budget + (budget - partition.standing().cut) / 2;
  std::vector<VertexId> grown;
  std::vector<VertexId> beside;
  for (VertexId next = seed; next != kNone;
       next = NextToCarve(partition, grown, host, beside, meter)) {
    partition.Move(next, part);
    grown.push_back(next);
    const Standing now = partition.standing();
    if (now.cut <= budget && now.tally < best.standing.tally) best = {grown, now};
    if (now.cut > too_much || partition.MassOf(part) >= partition.MassOf(host) ||
        meter.spent() > end)
      break;
  }
  for (const VertexId vertex : grown) {
    meter.Spend(2 * partition.MoveWork(vertex));
    partition.Move(vertex, host);
  }
}

// Gives the price at which the last part paid, if there was one.
std::optional<double> CarveParts(Partition& partition, const CutGoal& goal, Random& random,
                                 Meter& meter) {
  constexpr int kSeeds = 12;
  constexpr int kMaxParts = 3;
  const Hypergraph& graph = partition.graph();
  const Work end = meter.spent() + 300'000 + 100 * graph.pin_count();
  const auto worth = [&](VertexId vertex) {
    meter.Spend(partition.MoveWork(vertex));
    const Standing change = partition.Consider(vertex, partition.EmptyPart());
    return -static_cast<double>(change.tally) / (goal.node_cost + static_cast<double>(change.cut));
  };
  std::optional<double> price;
  for (int parts = 0; parts < kMaxParts && graph.net_count() > 0; ++parts) {
    const Standing before = partition.standing();
    if (before.cut >= goal.budget - goal.budget / 4) break;
    Carving best{{}, before};
    for (int seeds = 0; seeds < kSeeds && meter.spent() < end; ++seeds) {
      std::pair<double, VertexId> seed{-1e300, kNone};
      for (int draw = 0; draw <= graph.vertex_count() / kSeeds / 2; ++draw) {
        const VertexId vertex = random.Below(graph.vertex_count());
        seed = std::max(seed, {worth(vertex), vertex});
      }
      TryCarving(partition, seed.second, goal.budget, end, best, meter);
    }
    if (best.vertices.empty()) break;
    const PartId part = partition.EmptyPart();
    for (const VertexId vertex : best.vertices) partition.Move(vertex, part);
    const double cost =
        std::max(goal.node_cost, static_cast<double>(best.standing.cut - before.cut));
    if (!price)
      price = static_cast<double>(before.tally - best.standing.tally) * goal.node_cost / cost;
  }
  return price;
}

}  // namespace

Split Agglomerate(const Hypergraph& graph, const CutGoal& goal, Cost least_cut,
                  double moves_per_net, Random& random, Meter& meter) {
  std::vector<PartId> alone(graph.vertex_count());
  std::iota(alone.begin(), alone.end(), 0);
  Partition partition(graph, Measure(), alone, meter);
  const double boldness = random.LogUniform(0.1, 1);
  constexpr int kMaxRounds = 60;
  double price = 1;
  for (int round = 0; round < kMaxRounds; ++round) {
    const std::vector<Join> joins = ListJoins(partition, meter);
    if (joins.empty()) break;
    std::optional<double> first_rate;
    double rate = joins[0].rate;
    // While there are many parts, each round makes many joins.
    // After those, only such as are about as cheap as the first.
    int64_t hurried = std::ssize(joins) / 8;
    const auto wanted = [&](const Join& join, Standing now) {
      if (--hurried < 0 && first_rate && join.rate > 2 * *first_rate &&
          join.rate * goal.node_cost > 1.5 * price)
        return false;
      const bool far_above = least_cut == 0 && goal.IsOverBudget(now.cut - goal.budget / 4);
      if (!far_above && !Approaches(partition, goal, join, now, boldness)) return false;
      if (!goal.limit && (now + join.change).cut < least_cut) return false;
      first_rate = first_rate.value_or(join.rate);
      rate = join.rate;
      return true;
    };
    const int made = MakeJoins(partition, joins, wanted, meter);
    price = rate * goal.node_cost;
    if (made == 0) break;
    const CutGoal here{{partition.standing().cut}, Measure(), goal.node_cost};
    // Annealing pays only in the last rounds, and the more the nearer the budget is.
    constexpr int kFewJoins = 20;
    if (made > kFewJoins) continue;
    Energy energy(here, price, here.budget, 1);
    AnnealBorders(partition, energy,
                  {.start_temperature = 0.4,
                   .end_temperature = 0.15,
                   .moves_per_net = moves_per_net * 0.2 *
                                    std::min(1.0, 2 * static_cast<double>(goal.budget) /
                                                      static_cast<double>(1 + here.budget))},
                  random, meter);
  }
  if (!goal.limit) price = CarveParts(partition, goal, random, meter).value_or(price);
  if (goal.measure.cap()) {
    // What a cut node is worth in nodes above the cap is not known, but less than this.
    price = 0.3 * (1 + graph.linked_mass()) * goal.node_cost /
            std::max(static_cast<double>(partition.standing().cut), goal.node_cost);
  }
  return {partition.parts(), partition.standing(), price};
}

}  // namespace k2ga
