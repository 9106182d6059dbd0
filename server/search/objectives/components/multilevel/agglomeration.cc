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
    const double overfill = 1 + boldness / 4;  // Annealing can trim a part a little over the cap.
    const Mass mass = partition.MassOf(join.first) + partition.MassOf(join.second);
    return goal.measure.Of(static_cast<Mass>(static_cast<double>(mass) / overfill)) == 0;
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

// Grows a part from `seed` and takes it back. Its best size within the budget may replace `best`.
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

// Spends an unused budget on new parts. Gives the price at which the first paid, if there was one.
std::optional<double> CarveParts(Partition& partition, const CutGoal& goal, Random& random,
                                 Meter& meter) {
  constexpr int kSeeds = 12;    // Tries for each part: time against the chance of a cheap corner.
  constexpr int kMaxParts = 3;  // Later parts earn less, and the annealer finds small ones.
  const Cost nearly_spent = goal.budget - goal.budget / 4;  // The annealer spends the rest.
  const Hypergraph& graph = partition.graph();
  const Work end = meter.spent() + 300'000 + 100 * graph.pin_count();  // Dense tops carve slowly.
  const auto worth = [&](VertexId vertex) {
    meter.Spend(partition.MoveWork(vertex));
    const Standing change = partition.Consider(vertex, partition.EmptyPart());
    return -static_cast<double>(change.tally) / (goal.node_cost + static_cast<double>(change.cut));
  };
  std::optional<double> price;
  for (int parts = 0; parts < kMaxParts && graph.net_count() > 0; ++parts) {
    const Standing before = partition.standing();
    if (before.cut >= nearly_spent) break;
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
  constexpr Range kBoldness{0.1, 1};       // Varies on which side of the goal the joins end.
  constexpr int kMaxRounds = 60;           // Bounds the time where each round makes few joins.
  constexpr int64_t kJoinsPerHurried = 8;  // One in so many is made at any rate, for few rounds.
  constexpr double kOverFirstRate = 2;     // Other joins wait if this much dearer than the first...
  constexpr double kOverPrice = 1.5;       // ...and than the last round's, as annealing may help.
  constexpr int kFewJoins = 20;       // Annealing pays only in the last rounds, which make so few.
  constexpr double kMoveShare = 0.2;  // Of a level's moves, since many rounds anneal.
  constexpr double kCapPrice = 0.3;   // Of the mass for each cut node, which bounds a node's worth.
  std::vector<PartId> alone(graph.vertex_count());
  std::iota(alone.begin(), alone.end(), 0);
  Partition partition(graph, Measure(), alone, meter);
  const double boldness = random.LogUniform(kBoldness);
  double price = 1;
  for (int round = 0; round < kMaxRounds; ++round) {
    const std::vector<Join> joins = ListJoins(partition, meter);
    if (joins.empty()) break;
    std::optional<double> first_rate;
    double rate = joins[0].rate;
    int64_t hurried = std::ssize(joins) / kJoinsPerHurried;
    const auto wanted = [&](const Join& join, Standing now) {
      if (--hurried < 0 && first_rate && join.rate > kOverFirstRate * *first_rate &&
          join.rate * goal.node_cost > kOverPrice * price)
        return false;
      // Over the budget by more than a quarter, annealing cannot help: any join is made.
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
    if (made > kFewJoins) continue;
    const CutGoal here{{partition.standing().cut}, Measure(), goal.node_cost};
    Energy energy(here, price, here.budget, /*stiffness=*/1);
    const double nearness =
        std::min(1.0, 2 * static_cast<double>(goal.budget) / static_cast<double>(1 + here.budget));
    // It ends warm, since the next joins change the borders again.
    AnnealBorders(partition, energy,
                  {.start_temperature = 0.4,
                   .end_temperature = 0.15,
                   .moves_per_net = moves_per_net * kMoveShare * nearness},
                  random, meter);
  }
  if (!goal.limit) price = CarveParts(partition, goal, random, meter).value_or(price);
  if (goal.measure.cap()) {
    price = kCapPrice * (1 + graph.linked_mass()) * goal.node_cost /
            std::max(static_cast<double>(partition.standing().cut), goal.node_cost);
  }
  return {partition.parts(), partition.standing(), price};
}

}  // namespace k2ga
