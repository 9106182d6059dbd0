#pragma once

#include "server/search/objectives/components/annealing/anneal_state.h"

namespace k2ga {

// A PartAnnealer's local moves, each at a random node and into a random part beside it.
template <typename State>
class RandomMoves {
 public:
  explicit RandomMoves(State& state)
      : state_(state),
        passed_over_(state.graph.node_count(), 0),
        contacts_(state.sizes.size(), 0),
        evict_(state.sizes.size(), 0) {
    adjacent_.reserve(state.sizes.size());
  }

  // About one restore for each removed node, then the removals.
  void Make(double merge_share, Meter& meter) {
    constexpr int32_t kMinMoves = 32;  // Spreads the cost of a round where few nodes are removed.
    constexpr int kRestoresPerRemoval = 4;  // A removal that splits nothing is seldom accepted.
    const int32_t moves = std::max(kMinMoves, state_.removed.size());
    for (int32_t move = 0; move < moves && state_.removed.size() > 0; ++move) {
      const NodeId node = PickRemoved();
      meter.Spend(kMoveWork +
                  (state_.random.Chance(merge_share) ? TryRestoreMerging(node) : TryRestore(node)));
    }
    meter.Spend(moves);
    for (int32_t move = 0; move < moves; move += kRestoresPerRemoval) {
      const NodeId node = state_.random.Below(state_.graph.node_count());
      if (state_.RemovalRise(node) < state_.Tolerance() && state_.part_of[node] != kRemovedPart)
        state_.Remove(node);
    }
  }

  // As in PartAnnealer.
  void SetPrior(std::span<const float> scores) {
    // The model is wrong about whole cliques at times, so every node keeps a third of its turns.
    constexpr float kMostPassedOver = 170;
    if (std::exchange(prior_, scores.data()) == scores.data()) return;
    std::ranges::fill(passed_over_, 0);
    for (size_t node = 0; node < scores.size(); ++node) {
      const float score = scores[node] > 0 ? std::min(scores[node], 1.0F) : 0;
      passed_over_[node] = static_cast<uint8_t>(kMostPassedOver * std::sqrt(score));
    }
  }

 private:
  NodeId PickRemoved() {
    while (true) {
      const NodeId node = state_.random.Pick(state_.removed.items());
      if (static_cast<uint8_t>(state_.random.Next()) >= passed_over_[node]) return node;
    }
  }

  // Two draws, as many neighbours may be removed. Finding none stands for a part of its own.
  PartId PickPartBeside(std::span<const NodeId> neighbours) {
    if (neighbours.empty()) return kRemovedPart;
    const PartId part = state_.part_of[state_.random.Pick(neighbours)];
    return part != kRemovedPart ? part : state_.part_of[state_.random.Pick(neighbours)];
  }

  // Puts the node into the part of one neighbour, and evicts its neighbours in other parts.
  Work TryRestore(NodeId node) {
    const std::span<const NodeId> neighbours = state_.graph.Neighbours(node);
    const PartId home = PickPartBeside(neighbours);
    const auto is_evicted = [&](NodeId other) {
      return static_cast<bool>(static_cast<int>(state_.part_of[other] != home) &
                               static_cast<int>(state_.part_of[other] != kRemovedPart));
    };
    double slack =
        state_.Tolerance() + state_.PriceOf(node) - state_.Step(state_.sizes[home], node);
    Work looked = 0;
    for (const NodeId neighbour : neighbours) {
      ++looked;
      slack -= state_.RemovalRise(neighbour) * static_cast<double>(is_evicted(neighbour));
      if (slack < 0) break;
    }
    if (slack < 0) return looked;
    for (const NodeId neighbour : neighbours) {
      if (is_evicted(neighbour)) state_.Remove(neighbour);
    }
    state_.Restore(node, home);
    return 2 * looked + kMoveWork;
  }

  // As TryRestore, but merges in each adjacent part for which that is cheaper than evicting.
  Work TryRestoreMerging(NodeId node) {
    const std::span<const NodeId> neighbours = state_.graph.Neighbours(node);
    const PartId home = PickPartBeside(neighbours);
    const double slack =
        state_.Tolerance() + state_.PriceOf(node) - state_.Step(state_.sizes[home], node);
    // Most tries fail, and the first contact with each part is usually enough to show it.
    double least_rise = 0;
    Work work = kMoveWork;
    adjacent_.clear();
    for (const NodeId neighbour : neighbours) {
      work += 3;
      const PartId part = state_.part_of[neighbour];
      if (part == kRemovedPart || part == home) continue;
      if (!State::kPlain)
        evict_[part] = (contacts_[part] > 0 ? evict_[part] : 0) + state_.RemovalRise(neighbour);
      if (contacts_[part]++ > 0) continue;
      adjacent_.push_back(part);
      least_rise +=
          std::min(state_.MergeRise(state_.sizes[home] + state_.WeightOf(node), state_.sizes[part]),
                   state_.RemovalRise(neighbour));
      if (least_rise > slack) break;
    }
    if (least_rise <= slack) work += MergeWithin(slack, node, home);
    for (const PartId part : adjacent_) contacts_[part] = 0;
    return work;
  }

  // Decides on each adjacent part, and makes the move if they cost less than `slack` together.
  Work MergeWithin(double slack, NodeId node, PartId home) {
    int64_t joined = state_.sizes[home] + state_.WeightOf(node);
    PartId largest = home;
    for (const PartId part : adjacent_) {
      const Weight size = state_.sizes[part];
      const double merging = state_.MergeRise(joined, size);
      const double evicting =
          State::kPlain ? contacts_[part] * (state_.control.price() - (size - 1)) : evict_[part];
      slack -= std::min(merging, evicting);
      if (merging > evicting) continue;
      contacts_[part] = 0;
      joined += size;
      if (size > state_.sizes[largest] || (State::kWeightless && largest == kRemovedPart))
        largest = part;
    }
    const auto evicts = [&](PartId part) { return contacts_[part] > 0; };
    return slack > 0 ? state_.EvictAndMerge(node, largest, evicts) : 0;
  }

  State& state_;
  std::vector<uint8_t> passed_over_;  // How many of 256 draws for a restore skip the node.
  const float* prior_ = nullptr;      // The scores that it was made from.
  // For each part beside the node in a merging restore. The contacts are zero between moves.
  std::vector<int32_t> contacts_;
  std::vector<double> evict_;
  std::vector<PartId> adjacent_;
};

}  // namespace k2ga
