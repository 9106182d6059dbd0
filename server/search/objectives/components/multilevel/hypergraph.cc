#include "server/search/objectives/components/multilevel/hypergraph.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace k2ga {

Hypergraph::Builder::Builder(VertexId vertex_count, NetId most_nets)
    : masses_(vertex_count, 0),
      seen_in_(vertex_count, kNone),
      table_(std::bit_ceil(size_t{2} + most_nets + most_nets / 4), kNone) {}

NetId Hypergraph::Builder::EndNet(const Net& net) {
  ++offered_;
  const std::span<const VertexId> pins = std::span(pins_).subspan(first_pin_.back());
  if (pins.size() < 2) {
    if (!pins.empty()) masses_[pins[0]] += net.mass;
    pins_.resize(first_pin_.back());
    return kNone;
  }
  uint64_t hash = 0;
  for (const VertexId pin : pins) hash += Fingerprint(pin);
  const size_t mask = table_.size() - 1;
  size_t slot = hash >> 32 & mask;
  while (table_[slot] != kNone && hashes_[table_[slot]] != hash) slot = (slot + 1) & mask;
  if (const NetId twin = table_[slot]; twin != kNone) {
    nets_[twin].cost += net.cost;
    nets_[twin].mass += net.mass;
    nets_[twin].bond += net.bond;
    nets_[twin].own_pairs += net.own_pairs;
    pins_.resize(first_pin_.back());
    return twin;
  }
  table_[slot] = static_cast<NetId>(nets_.size());
  nets_.push_back(net);
  hashes_.push_back(hash);
  first_pin_.push_back(static_cast<int32_t>(pins_.size()));
  return table_[slot];
}

Hypergraph Hypergraph::Builder::Build(Value own_pairs, Meter& meter) && {
  Hypergraph built;
  built.own_pairs_ = own_pairs;
  built.bulks_.assign(masses_.begin(), masses_.end());
  built.masses_ = std::move(masses_);
  built.nets_ = std::move(nets_);
  built.first_pin_ = std::move(first_pin_);
  built.pins_ = std::move(pins_);
  std::vector<int32_t>& first = built.first_net_;
  first.assign(built.vertex_count() + 1, 0);
  for (NetId net = 0; net < built.net_count(); ++net) {
    const std::span<const VertexId> pins = built.Pins(net);
    meter.Spend(2 + std::ssize(pins));
    const float share = static_cast<float>(built.nets_[net].mass) / static_cast<float>(pins.size());
    for (const VertexId pin : pins) {
      ++first[pin];
      built.bulks_[pin] += share;
    }
    built.total_cost_ += built.nets_[net].cost;
  }
  for (VertexId vertex = 0; vertex < built.vertex_count(); ++vertex) {
    if (first[vertex] == 0) continue;
    ++built.linked_count_;
    built.linked_mass_ += built.bulks_[vertex];
  }
  // Each row fills from its end, which leaves its offset at its start.
  std::partial_sum(first.begin(), first.end(), first.begin());
  built.incident_.resize(built.pins_.size());
  for (NetId net = built.net_count() - 1; net >= 0; --net) {
    meter.Spend(2 + std::ssize(built.Pins(net)));
    for (const VertexId pin : built.Pins(net)) built.incident_[--first[pin]] = net;
  }
  return built;
}

Hypergraph Contract(const Hypergraph& fine, const Grouping& groups, Meter& meter) {
  const std::vector<int32_t>& group = groups.of_vertex;
  // Most nets vanish within a group, and the builder need not make room for those.
  std::vector<NetId> crossing;
  std::vector<Mass> masses(groups.count, 0);
  for (NetId net = 0; net < fine.net_count(); ++net) {
    const std::span<const VertexId> pins = fine.Pins(net);
    meter.Spend(3 + std::ssize(pins));
    const int32_t first = group[pins[0]];
    int32_t differences = 0;
    int32_t signs = 0;
    for (const VertexId pin : pins) {
      differences |= group[pin] ^ first;
      signs |= group[pin];
    }
    if (signs < 0) continue;
    if (differences == 0) {
      masses[first] += fine.net(net).mass;
    } else {
      crossing.push_back(net);
    }
  }
  meter.Spend(fine.vertex_count());
  Value own_pairs = fine.own_pairs();
  for (VertexId vertex = 0; vertex < fine.vertex_count(); ++vertex) {
    if (group[vertex] == kNone) {
      own_pairs = 0;
    } else {
      masses[group[vertex]] += fine.MassOf(vertex);
    }
  }
  Hypergraph::Builder builder(groups.count, static_cast<NetId>(crossing.size()));
  for (VertexId vertex = 0; vertex < groups.count; ++vertex)
    builder.AddMass(vertex, masses[vertex]);
  for (const NetId net : crossing) {
    meter.Spend(15 + 2 * std::ssize(fine.Pins(net)));
    for (const VertexId pin : fine.Pins(net)) builder.AddPin(group[pin]);
    builder.EndNet(fine.net(net));
  }
  return std::move(builder).Build(own_pairs, meter);
}

std::vector<int32_t> ToVertices(const Grouping& groups, std::span<const int32_t> labels) {
  std::vector<int32_t> spread(groups.of_vertex.size());
  std::ranges::transform(groups.of_vertex, spread.begin(),
                         [&](int32_t group) { return group == kNone ? kNone : labels[group]; });
  return spread;
}

std::vector<int32_t> ToGroups(const Grouping& groups, std::span<const int32_t> labels) {
  std::vector<int32_t> gathered(groups.count);
  for (size_t vertex = 0; vertex < labels.size(); ++vertex) {
    if (groups.of_vertex[vertex] != kNone) gathered[groups.of_vertex[vertex]] = labels[vertex];
  }
  return gathered;
}

}  // namespace k2ga
