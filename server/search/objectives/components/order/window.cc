#include "server/search/objectives/components/order/window.h"

#include <absl/container/flat_hash_map.h>

#include <utility>

#include "server/runtime/random.h"

namespace k2ga {
namespace {

// A component beside the window.
struct Neighbourhood {
  Weight size = 0;
  Window::Item last = -1;  // Of the nodes beside it.
  int32_t count = 0;
  uint64_t hash = 0;
  Window::Item item = -1;  // Unless it has gone into another.
};

// The components beside each of a window's nodes.
struct Surroundings {
  std::vector<Neighbourhood> components;
  std::vector<int32_t> offsets{0};
  std::vector<int32_t> beside;
  std::vector<int32_t> largest;  // Or -1.
};

Surroundings Survey(const Graph& graph, std::span<const NodeId> nodes, GrowingComponents& parts,
                    Meter& meter) {
  Surroundings around;
  absl::flat_hash_map<int32_t, int32_t> numbers;
  Random hashes(0);
  for (Window::Item item = 0; item < std::ssize(nodes); ++item) {
    meter.Spend(20 + 8 * Work{graph.Degree(nodes[item])});
    const uint64_t hash = hashes.Next();
    int32_t largest = -1;
    for (const NodeId other : graph.Neighbours(nodes[item])) {
      if (parts.IsRemoved(other)) continue;
      const int32_t part = parts.PartOf(other);
      const auto [entry, is_new] = numbers.try_emplace(part, numbers.size());
      if (is_new) around.components.push_back({parts.SizeOf(part)});
      Neighbourhood& component = around.components[entry->second];
      if (std::exchange(component.last, item) == item) continue;
      ++component.count;
      component.hash += hash;
      around.beside.push_back(entry->second);
      if (largest < 0 || component.size > around.components[largest].size) largest = entry->second;
    }
    around.offsets.push_back(static_cast<int32_t>(around.beside.size()));
    around.largest.push_back(largest);
  }
  return around;
}

}  // namespace

Window::Window(const OrderProblem& problem, std::span<const NodeId> nodes, Regrowth& regrowth,
               std::vector<Item>& item_of, Meter& meter)
    : counts_pairs_(problem.counts_pairs),
      super_source_(problem.super_source),
      cap_(problem.cap),
      start_value_(regrowth.value()) {
  for (const NodeId node : nodes) {
    const Weight weight = problem.graph.WeightOf(node);
    start_.push_back({kAbsent, weight, Pairs(weight)});
  }
  Surroundings around = Survey(problem.graph, nodes, regrowth.parts(), meter);
  // A component beside one node joins that node. Components beside the same nodes become one item.
  absl::flat_hash_map<uint64_t, Item> by_hash;
  for (Neighbourhood& component : around.components) {
    meter.Spend(10);
    Item owner = component.last;
    if (component.count > 1) {
      const auto [entry, is_new] = by_hash.try_emplace(component.hash, start_.size());
      owner = entry->second;
      if (is_new) start_.push_back({component.item = owner, 0, 0});
    }
    start_[owner].size += component.size;
    start_[owner].pairs += Pairs(component.size);
  }
  for (Item item = 0; item < std::ssize(nodes); ++item) item_of[nodes[item]] = item;
  for (Item item = 0; item < std::ssize(nodes); ++item) {
    meter.Spend(10 + 2 * Work{problem.graph.Degree(nodes[item])});
    costs_.push_back(problem.costs.AmountOfNode(nodes[item]));
    for (int32_t i = around.offsets[item]; i < around.offsets[item + 1]; ++i) {
      if (const Item other = around.components[around.beside[i]].item; other >= 0)
        beside_.push_back(other);
    }
    const int32_t largest = around.largest[item];
    for (const NodeId neighbour : problem.graph.Neighbours(nodes[item])) {
      // An edge between two nodes beside one component joins nothing more.
      const Item other = item_of[neighbour];
      if (other >= 0 && (largest < 0 || around.largest[other] != largest)) beside_.push_back(other);
    }
    offsets_.push_back(static_cast<int32_t>(beside_.size()));
  }
  for (const NodeId node : nodes) item_of[node] = -1;
  seen_at_.resize(start_.size());
}

Window::Prospect Window::Consider(Item item, Meter& meter) {
  meter.Spend(10 + 2 * std::ssize(Beside(item)));
  ++looks_;
  considered_.clear();
  Prospect prospect{parts_[item].size, -parts_[item].pairs};
  for (const Item other : Beside(item)) {
    if (parts_[other].parent == kAbsent) continue;
    const Item root = Find(other);
    if (std::exchange(seen_at_[root], looks_) == looks_) continue;
    prospect.size += parts_[root].size;
    prospect.pairs -= parts_[root].pairs;
    considered_.push_back(root);
    if (prospect.largest < 0 || SizeOf(root) > SizeOf(prospect.largest)) prospect.largest = root;
  }
  prospect.pairs += Pairs(prospect.size);
  return prospect;
}

}  // namespace k2ga
