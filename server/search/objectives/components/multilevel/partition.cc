#include "server/search/objectives/components/multilevel/partition.h"

#include <algorithm>
#include <tuple>

#include "server/graph/disjoint_sets.h"

namespace k2ga {

Partition::Partition(const Hypergraph& graph, Measure measure, std::span<const int32_t> labels,
                     Meter& meter)
    : graph_(graph), measure_(measure), cut_nets_(graph.net_count()) {
  DisjointSets pieces(graph.vertex_count());
  for (NetId net = 0; net < graph.net_count(); ++net) {
    const std::span<const VertexId> pins = graph.Pins(net);
    meter.Spend(3 + 3 * std::ssize(pins));
    if (std::ranges::all_of(pins, [&](VertexId pin) { return labels[pin] == labels[pins[0]]; })) {
      for (const VertexId pin : pins.subspan(1)) pieces.Unite(pins[0], pin);
    } else {
      cut_nets_.Insert(net);
      standing_.cut += graph.net(net).cost;
    }
  }
  PartId count = 0;
  std::tie(part_, count) = std::move(pieces).Number();
  masses_.resize(count, 0);
  populations_.resize(count, 0);
  meter.Spend(3 * Work{graph.vertex_count()});
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    masses_[part_[vertex]] += graph.MassOf(vertex);
    ++populations_[part_[vertex]];
  }
  nets_.reserve(graph.net_count());
  for (NetId net = 0; net < graph.net_count(); ++net) {
    const std::span<const VertexId> pins = graph.Pins(net);
    meter.Spend(3);
    const PartId part = part_[pins[0]];
    nets_.push_back({pins.size() * Fingerprint(part), static_cast<uint32_t>(pins.size()),
                     graph.net(net).mass, graph.net(net).cost,
                     measure.OwnOf(graph.net(net).own_pairs)});
    masses_[part] += graph.net(net).mass;
  }
  for (const NetId net : cut_nets()) {
    const std::span<const VertexId> pins = graph.Pins(net);
    meter.Spend(3 + std::ssize(pins));
    masses_[part_[pins[0]]] -= graph.net(net).mass;
    standing_.tally += nets_[net].own;
    nets_[net].sum = 0;
    for (const VertexId pin : pins) nets_[net].sum += Fingerprint(part_[pin]);
  }
  standing_.tally -= measure.OwnOf(graph.own_pairs());
  for (const Mass mass : masses_) standing_.tally += measure_.Of(mass);
}

PartId Partition::EmptyPart() {
  while (!emptied_.empty() && populations_[emptied_.back()] > 0) emptied_.pop_back();
  if (emptied_.empty()) {
    emptied_.push_back(part_bound());
    masses_.push_back(0);
    populations_.push_back(0);
  }
  return emptied_.back();
}

void Partition::Move(VertexId vertex, PartId to) {
  const PartId from = std::exchange(part_[vertex], to);
  const uint64_t leaving = Fingerprint(from);
  const uint64_t entering = Fingerprint(to);
  Mass lost = graph_.MassOf(vertex);
  Mass gained = lost;
  for (const NetId net : graph_.Nets(vertex)) {
    NetState& state = nets_[net];
    if (state.sum == state.pins * leaving) {
      cut_nets_.Insert(net);
      standing_ = standing_ + Standing{state.cost, state.own};
      lost += state.mass;
    }
    state.sum += entering - leaving;
    if (state.sum == state.pins * entering) {
      cut_nets_.Erase(net);
      standing_ = standing_ + Standing{-state.cost, -state.own};
      gained += state.mass;
    }
  }
  standing_.tally += Rise(from, -lost) + Rise(to, gained);
  masses_[from] -= lost;
  masses_[to] += gained;
  if (populations_[to]++ == 0 && !emptied_.empty() && emptied_.back() == to) emptied_.pop_back();
  if (--populations_[from] == 0) emptied_.push_back(from);
}

}  // namespace k2ga
