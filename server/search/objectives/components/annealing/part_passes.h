#pragma once

#include "server/search/objectives/components/annealing/anneal_state.h"
#include "server/search/objectives/components/annealing/part_joins.h"

namespace k2ga {

// A PartAnnealer's passes over the whole graph, which see what no local move can.
template <typename State>
class PartPasses {
 public:
  PartPasses(State& state, CutTree& cuts) : state_(state), cuts_(cuts) {}

  // Makes each component a part of its own, and offers each node its removal at the exact gain.
  void Split(Meter& meter) {
    const NodeId n = state_.graph.node_count();
    meter.Spend(n);
    cuts_.Reset(state_.removed.items());
    std::ranges::fill(state_.sizes, 0);
    state_.unused.resize(n + 1);
    for (PartId i = 0; i <= n; ++i) state_.unused[i] = n + 1 - i;
    // The price goes by the old bound until this tally is complete.
    Value tally = -state_.measure().OwnOf(state_.graph.own_pairs());
    if constexpr (State::kWeighted) {
      for (const NodeId node : state_.removed.items())
        tally += state_.measure().Own(state_.WeightOf(node));
    }
    std::ranges::fill(state_.populations, n + 1);
    // Nodes near a walk's root get their turn first, so the roots vary.
    NodeId root = state_.random.Below(n);
    for (NodeId left = n; left > 0; --left, root = root + 1 == n ? 0 : root + 1) {
      if (cuts_.IsOpen(root)) tally += SplitComponent(cuts_.Walk(root, meter));
    }
    state_.bound = tally;
    state_.UpdatePrice();
    if constexpr (State::kWeightless) CountPopulations();
  }

  // Joins parts in pairs, the cheapest first, until their borders make up the excess. A join may
  // cost `join_share` of the price for each node that it frees. Restoring those is left to the
  // local moves. With `exact`, freed nodes beyond the excess count for nothing.
  void Join(double join_share, bool exact, Meter& meter) {
    constexpr double kBargain = 0.6;  // Of the price. Such a join does not wait for its turn.
    constexpr double kStale = 1.15;   // A join whose rate has risen so far waits for the next pass.
    const double price = state_.control.price();
    double due = state_.Excess();
    double over = due + static_cast<double>(state_.overdraft) * state_.per_cost;
    if (over <= 0) return;
    std::vector<bool> joined(state_.sizes.size(), false);
    for (const PartJoin& join : ListPartJoins(state_.subproblem, state_.removed.items(),
                                              state_.part_of, state_.sizes, price, meter)) {
      if (over <= 0 || join.rate >= price * (due > 0 ? join_share : kBargain)) break;
      if (joined[join.first] || joined[join.second]) continue;
      const double growth = (1.0 + state_.sizes[join.first]) / (1.0 + join.first_size);
      const double rate = join.rate * growth * (exact ? std::max(1.0, join.freed / over) : 1);
      if (state_.sizes[join.second] != join.second_size ||
          rate > std::max(kStale * join.rate, kBargain * price))
        continue;
      joined[join.second] = true;
      meter.Spend(state_.MoveComponent(join.in_second, join.first));
      due -= join.freed;
      over -= join.freed;
    }
  }

 private:
  void CountPopulations() {
    std::ranges::fill(state_.populations, 0);
    for (const PartId part : state_.part_of) ++state_.populations[part];
    state_.unused.clear();
    for (auto part = static_cast<PartId>(state_.sizes.size() - 1); part > kRemovedPart; --part) {
      if (state_.populations[part] == 0) state_.unused.push_back(part);
    }
  }

  // The split pass for one component. Returns the tally of the parts that it becomes.
  Value SplitComponent(std::span<const CutTree::Visit> walk) {
    Value tally = state_.measure().Of(walk[0].subtree);
    // Parents come first, so when a node's turn comes all that hangs on it is still in its part.
    std::vector<PartId>& inherited = state_.scratch;
    for (size_t i = 0; i < walk.size(); ++i) {
      const CutTree::Visit& visit = walk[i];
      PartId part = i == 0 ? kRemovedPart : inherited[visit.parent];
      if (i == 0 ||
          (visit.hangs_on_parent() && state_.part_of[walk[visit.parent].node] == kRemovedPart)) {
        part = state_.NewPart();
        state_.sizes[part] = visit.subtree;
      }
      inherited[i] = part;
      state_.part_of[visit.node] = part;
      const Value gain =
          visit.Gain(state_.sizes[part], state_.measure(), state_.WeightOf(visit.node));
      if (state_.PriceOf(visit.node) - static_cast<double>(gain) < state_.Tolerance()) {
        tally -= gain;
        state_.sizes[part] -= visit.cut_off;
        state_.bound +=
            state_.Step(state_.sizes[part] - state_.WeightOf(visit.node), visit.node) - gain;
        state_.Remove(visit.node);
      }
    }
    return tally;
  }

  State& state_;
  CutTree& cuts_;
};

}  // namespace k2ga
