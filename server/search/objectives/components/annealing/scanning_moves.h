#pragma once

#include <bit>

#include "server/search/objectives/components/annealing/anneal_state.h"

namespace k2ga {

// A PartAnnealer's local moves for thousands of removed nodes. A scan takes them in the order of
// their numbers, which is that of memory, and offers each the part that holds most of its
// neighbours. One that is far from being restored rests for some scans.
template <typename State>
class ScanningMoves {
 public:
  explicit ScanningMoves(State& state)
      : state_(state),
        rests_(state.graph.node_count(), 0),
        due_bits_(state.graph.node_count() / kWordBits + 1, 0),
        contacts_(state.sizes.size()),
        adjacent_(state.graph.max_degree() + 1) {}

  // Ends all rests.
  void Wake() { std::ranges::fill(rests_, 0); }

  // One scan.
  void Make(double merge_share, Meter& meter) {
    constexpr double kSkipped = 0.1;  // Or two nodes would change places in every scan.
    ListDue(meter);
    for (size_t head = 0; head < due_.size(); ++head) {
      state_.graph.PrefetchAhead(due_, head);
      if (state_.random.Chance(kSkipped)) continue;
      meter.Spend(TryRestore(due_[head], state_.random.Chance(merge_share)));
    }
  }

 private:
  static constexpr NodeId kWordBits = 64;

  // A node's neighbours in one part.
  struct Contact {
    float cost = 0;  // In nodes of mean cost. Above zero if there are any.
    Weight weight = 0;
  };

  void ListDue(Meter& meter) {
    meter.Spend(1 + state_.removed.size() + std::ssize(due_bits_));
    for (const NodeId node : state_.removed.items()) {
      uint8_t& rest = rests_[node];
      due_bits_[node / kWordBits] |= static_cast<uint64_t>(rest == 0) << (node % kWordBits);
      rest -= rest > 0 ? 1 : 0;
    }
    due_.clear();
    for (NodeId word = 0; word < std::ssize(due_bits_); ++word) {
      for (uint64_t& bits = due_bits_[word]; bits != 0; bits &= bits - 1)
        due_.push_back(word * kWordBits + std::countr_zero(bits));
    }
  }

  [[nodiscard]] float ShareOfPrice(NodeId node) const {
    constexpr float kNever = 1e25F;  // Above any gain, and finite in any sum.
    constexpr float kFree = 1e-9F;
    if (State::kUniform) return 1;
    if (state_.subproblem.costs.IsProtected(node)) return kNever;
    return kFree + static_cast<float>(state_.per_cost * static_cast<double>(state_.CostOf(node)));
  }

  // Fills in the contacts, and gives the parts that have one.
  std::span<const PartId> LookAround(NodeId node) {
    size_t count = 0;
    contacts_[kRemovedPart] = {1, 0};
    for (const NodeId neighbour : state_.graph.Neighbours(node)) {
      const PartId part = state_.part_of[neighbour];
      Contact& contact = contacts_[part];
      adjacent_[count] = part;
      count += contact.cost == 0 ? 1 : 0;
      contact.cost += ShareOfPrice(neighbour);
      contact.weight += state_.WeightOf(neighbour);
    }
    contacts_[kRemovedPart] = {};
    return {adjacent_.data(), count};
  }

  // The part that is dearest to evict from, give or take up to one node.
  PartId ChooseHome(std::span<const PartId> parts) {
    constexpr int kNoiseBits = 7;
    constexpr uint64_t kNoises = 1 << kNoiseBits;
    PartId home = kRemovedPart;
    float most = 0;
    uint64_t noise = state_.random.Next();
    for (const PartId part : parts) {
      const float pull = contacts_[part].cost + static_cast<float>(noise % kNoises) / kNoises;
      noise = std::rotr(noise, kNoiseBits);
      home = pull > most ? part : home;
      most = std::max(most, pull);
    }
    return home;
  }

  // The other parts beside the node are evicted from or, with `merges` and if cheaper, merged in.
  Work TryRestore(NodeId node, bool merges) {
    const std::span<const PartId> parts = LookAround(node);
    const std::vector<Weight>& sizes = state_.sizes;
    const PartId home = ChooseHome(parts);
    const double price = state_.control.price();
    const double saving = state_.PriceOf(node);
    double slack = state_.Tolerance() + saving - state_.Step(sizes[home], node);
    double least_rise = -saving;
    int64_t joined = sizes[home] + state_.WeightOf(node);
    PartId largest = home;
    contacts_[home] = {};
    for (const PartId part : parts) {
      if (part == home) continue;
      const auto [cost, weight] = contacts_[part];
      const double merging = state_.MergeRise(joined, sizes[part]);
      const double evicting = cost * price - state_.MergeRise(weight, sizes[part] - weight);
      least_rise += std::min(merging, evicting);
      if (merges && merging < evicting) {
        slack -= merging;
        joined += sizes[part];
        contacts_[part] = {};
        if (sizes[part] > sizes[largest]) largest = part;
      } else {
        slack -= evicting;
      }
    }
    Work work = kMoveWork + state_.graph.Degree(node);
    if (slack > 0) {
      work += state_.EvictAndMerge(node, largest,
                                   [&](PartId part) { return contacts_[part].cost > 0; });
    } else {
      rests_[node] = RestAfter(least_rise / price);
    }
    for (const PartId part : parts) contacts_[part] = {};
    return work;
  }

  // In scans, for a restore that would raise the energy by at least so many prices.
  [[nodiscard]] static uint8_t RestAfter(double rise) {
    constexpr uint8_t kAfterOneNode = 2;
    constexpr uint8_t kAfterMore = 12;
    if (rise < 0.5) return 0;
    return rise < 1.5 ? kAfterOneNode : kAfterMore;
  }

  State& state_;
  std::vector<uint8_t> rests_;  // The scans that each removed node has yet to sit out.
  std::vector<uint64_t> due_bits_;
  std::vector<NodeId> due_;
  std::vector<Contact> contacts_;  // For each part; zero between moves.
  std::vector<PartId> adjacent_;
};

}  // namespace k2ga
