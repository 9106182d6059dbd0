#include "server/search/objectives/components/multilevel/joins.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

namespace k2ga {

std::vector<Join> ListJoins(const Partition& partition, Meter& meter) {
  constexpr size_t kMaxParts = 4;  // A net in more parts is far from free: the rest are skipped.
  constexpr size_t kAllPairs = 3;  // In more parts, only pairs with the first count, to save time.
  struct Contact {
    int64_t parts;  // The two parts' ids, packed.
    Cost freed;
    Mass restored;
    Value own_pairs;
    double credit;
  };
  const Hypergraph& graph = partition.graph();
  std::vector<Contact> contacts;
  absl::flat_hash_map<int64_t, size_t> positions;
  std::vector<PartId> parts;
  for (const NetId id : partition.cut_nets()) {
    meter.Spend(4 + 3 * std::ssize(graph.Pins(id)));
    parts.clear();
    for (const VertexId pin : graph.Pins(id)) {
      if (std::ranges::find(parts, partition.PartOf(pin)) == parts.end())
        parts.push_back(partition.PartOf(pin));
      if (parts.size() > kMaxParts) break;
    }
    const Hypergraph::Net& net = graph.net(id);
    const auto others = static_cast<double>(parts.size() - 1);
    for (const PartId first : parts) {
      for (const PartId second : parts) {
        if (first >= second) continue;
        if (parts.size() > kAllPairs && first != parts[0] && second != parts[0]) continue;
        meter.Spend(15);
        const int64_t both = int64_t{first} << 32 | second;
        const auto [position, added] = positions.try_emplace(both, contacts.size());
        if (added) contacts.push_back({both, 0, 0, 0, 0});
        Contact& contact = contacts[position->second];
        contact.credit += static_cast<double>(net.cost) / (others * others);
        if (parts.size() > 2) continue;
        contact.freed += net.cost;
        contact.restored += net.mass;
        contact.own_pairs += net.own_pairs;
      }
    }
  }
  const Measure measure = partition.measure();
  std::vector<Join> joins;
  for (const Contact& contact : contacts) {
    meter.Spend(30);
    if (contact.credit == 0) continue;
    const auto first = static_cast<PartId>(contact.parts >> 32);
    const auto second = static_cast<PartId>(contact.parts);
    const Mass a = partition.MassOf(first);
    const Mass b = partition.MassOf(second);
    const Mass joined = a + b + contact.restored;
    joins.push_back(
        {first,
         second,
         {-contact.freed,
          measure.Of(joined) - measure.Of(a) - measure.Of(b) - measure.OwnOf(contact.own_pairs)},
         static_cast<double>(1 + Pairs(joined) - Pairs(a) - Pairs(b) - contact.own_pairs) /
             contact.credit});
  }
  std::ranges::stable_sort(joins, {}, &Join::rate);
  return joins;
}

int MakeJoins(Partition& partition, std::span<const Join> joins,
              const std::function<bool(const Join&, Standing)>& wanted, Meter& meter) {
  constexpr Mass kMuchHeavier = 20;  // A part that grows by less keeps about the same rates.
  std::vector<PartId> into(partition.part_bound(), kNone);
  std::vector<Mass> taken_in(partition.part_bound(), 0);
  const auto is_touched = [&](PartId part) {
    return into[part] != kNone || kMuchHeavier * taken_in[part] > partition.MassOf(part);
  };
  Standing standing = partition.standing();
  int made = 0;
  for (const Join& join : joins) {
    meter.Spend(5);
    PartId light = join.first;
    PartId heavy = join.second;
    if (partition.MassOf(light) > partition.MassOf(heavy)) std::swap(light, heavy);
    if (is_touched(light) || taken_in[light] > 0 || is_touched(heavy) || !wanted(join, standing))
      continue;
    into[light] = heavy;
    taken_in[heavy] += partition.MassOf(light);
    standing = standing + join.change;
    ++made;
  }
  if (made == 0) return 0;
  for (VertexId vertex = 0; vertex < partition.graph().vertex_count(); ++vertex) {
    const PartId to = into[partition.PartOf(vertex)];
    meter.Spend(to == kNone ? 1 : partition.MoveWork(vertex));
    if (to != kNone) partition.Move(vertex, to);
  }
  return made;
}

void JoinWherePaying(Partition& partition, const Energy& energy, Meter& meter) {
  const auto pays = [&](const Join& join, Standing now) {
    return energy(now + join.change) < energy(now);
  };
  MakeJoins(partition, ListJoins(partition, meter), pays, meter);
}

}  // namespace k2ga
