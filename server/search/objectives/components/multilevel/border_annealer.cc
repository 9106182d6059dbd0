#include "server/search/objectives/components/multilevel/border_annealer.h"

#include "server/search/objectives/components/annealing/metropolis.h"

namespace k2ga {
namespace {

// The way back to the best state that met the goal.
class Trail {
 public:
  Trail(Partition& partition, const CutGoal& goal) : partition_(partition), goal_(goal) {
    NoteIfBest();
  }

  void Move(VertexId vertex, PartId to) {
    if (best_.first != Removal::kNone) moves_.emplace_back(vertex, partition_.PartOf(vertex));
    partition_.Move(vertex, to);
    NoteIfBest();
  }

  void GoBack(Meter& meter) {
    for (; !moves_.empty(); moves_.pop_back()) {
      meter.Spend(partition_.MoveWork(moves_.back().first));
      partition_.Move(moves_.back().first, moves_.back().second);
    }
  }

 private:
  void NoteIfBest() {
    const Standing standing = partition_.standing();
    const std::pair rank(goal_.ValueOf(standing),
                         goal_.Sorted(standing.tally, standing.cut).second);
    if (rank.first == Removal::kNone || rank > best_) return;
    best_ = rank;
    moves_.clear();
  }

  Partition& partition_;
  const CutGoal& goal_;
  std::pair<Value, int64_t> best_{Removal::kNone, 0};
  std::vector<std::pair<VertexId, PartId>> moves_;
};

// A vertex and a part for it, which may be its own.
std::pair<VertexId, PartId> ProposeMove(Partition& partition, Random& random) {
  constexpr uint64_t kMovesPerDetachment = 16;  // Rare, since a new part seldom pays.
  const Hypergraph& graph = partition.graph();
  if (partition.cut_nets().empty() || random.Next() % kMovesPerDetachment == 0) {
    return {random.Below(graph.vertex_count()), partition.EmptyPart()};
  }
  const std::span<const VertexId> pins = graph.Pins(random.Pick(partition.cut_nets()));
  const size_t first = random.Below(pins.size());
  const size_t second = random.Below(pins.size() - 1);
  return {pins[first], partition.PartOf(pins[second < first ? second : second + 1])};
}

}  // namespace

void AnnealBorders(Partition& partition, Energy& energy, const BorderSchedule& schedule,
                   Random& random, Meter& meter) {
  constexpr int kSteps = 24;           // Temperatures; the price adapts after each.
  constexpr double kAdaptation = 0.1;  // Small, so that the price does not swing.
  constexpr double kWorkPerMove = 30;  // A cap: among hubs a coarse vertex has thousands of nets.
  constexpr size_t kExtraNets = 8;     // Gives a tiny or empty cut some moves too.
  constexpr double kMaxDensity = 4;    // More cut nets than this for each vertex add few moves.
  const Hypergraph& graph = partition.graph();
  if (graph.net_count() == 0) return;
  const bool uncut = partition.cut_nets().empty();
  const auto nets = static_cast<double>(uncut ? graph.net_count() : partition.cut_nets().size());
  const double net_cost =
      static_cast<double>(uncut ? graph.total_cost() : partition.standing().cut) / nets /
      energy.goal().node_cost;
  Metropolis metropolis;
  std::optional<Trail> trail;
  if (schedule.keep_best) trail.emplace(partition, energy.goal());
  // The last step is a quench.
  for (int step = 0; step <= kSteps; ++step) {
    const double cooling =
        std::pow(schedule.end_temperature / schedule.start_temperature, step / (kSteps - 1.0));
    metropolis.SetTemperature(
        step == kSteps ? 0 : energy.price() * net_cost * schedule.start_temperature * cooling);
    double now = energy(partition.standing());
    const auto border = static_cast<double>(partition.cut_nets().size() + kExtraNets);
    const auto moves = static_cast<int64_t>(
        schedule.moves_per_net * std::min(border, kMaxDensity * graph.vertex_count()) / kSteps);
    const Work end =
        meter.spent() + static_cast<Work>(kWorkPerMove * schedule.moves_per_net * border / kSteps);
    for (int64_t move = 0; move <= moves && meter.spent() <= end; ++move) {
      const auto [vertex, to] = ProposeMove(partition, random);
      meter.Spend(6);
      if (to == partition.PartOf(vertex)) continue;
      meter.Spend(partition.MoveWork(vertex));
      const double next = energy(partition.standing() + partition.Consider(vertex, to));
      if (next - now > metropolis.Tolerance(random)) continue;
      meter.Spend(partition.MoveWork(vertex));
      trail ? trail->Move(vertex, to) : partition.Move(vertex, to);
      now = next;
    }
    energy.Adapt(partition.standing(), kAdaptation);
  }
  if (trail) trail->GoBack(meter);
}

void DetachVertices(Partition& partition, const Energy& energy, Meter& meter) {
  const Hypergraph& graph = partition.graph();
  double now = energy(partition.standing());
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    meter.Spend(2);
    // Most vertices could not earn the price of a fraction of one node.
    const Mass mass = partition.MassOf(partition.PartOf(vertex));
    const auto step =
        static_cast<double>(partition.measure().Of(mass) - partition.measure().Of(mass - 1));
    if (step * graph.BulkOf(vertex) < energy.price() / 2) continue;
    meter.Spend(partition.MoveWork(vertex));
    const PartId to = partition.EmptyPart();
    const double next = energy(partition.standing() + partition.Consider(vertex, to));
    if (next >= now) continue;
    partition.Move(vertex, to);
    now = next;
  }
}

}  // namespace k2ga
