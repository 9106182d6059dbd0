#pragma once

#include <utility>
#include <vector>

#include "server/graph/index_set.h"
#include "server/search/objectives/components/annealing/metropolis.h"
#include "server/search/objectives/components/annealing/price_control.h"

namespace k2ga {

// The kinds of problem that the annealer is compiled for, from the narrowest and fastest on.
enum class AnnealForm : uint8_t {
  kPlain,     // Connected pairs under a budget of nodes, with no weights, costs or protection.
  kFolded,    // That with weights above zero: a plain problem's Remainder.
  kGuarded,   // Plain with protected nodes, which alone may have weights: a Contraction.
  kAny,       // Also any measure, any costs, and a limit in place of the budget.
  kWeighted,  // Also weights on removable nodes, and weights of zero.
};

using PartId = int32_t;
inline constexpr PartId kRemovedPart = 0;  // The part of the removed nodes. Its size stays zero.
inline constexpr Work kMoveWork = 10;  // Drawing and deciding a move, beside the edges it looks at.

// What a PartAnnealer's moves work on: each node's part, and the energy that goes with them.
template <AnnealForm kForm>
struct AnnealState {
  static constexpr bool kPlain = kForm == AnnealForm::kPlain;
  // Every node costs 1.
  static constexpr bool kUniform = kPlain || kForm == AnnealForm::kFolded;
  // Connected pairs under a budget of nodes.
  static constexpr bool kPairs = kUniform || kForm == AnnealForm::kGuarded;
  // A part of size zero need not be empty.
  static constexpr bool kWeightless = kForm == AnnealForm::kWeighted;
  // A removable node may weigh other than 1.
  static constexpr bool kWeighted = kWeightless || kForm == AnnealForm::kFolded;

  explicit AnnealState(const Subproblem& of)
      : subproblem(of),
        graph(of.graph),
        per_cost(1 / of.costs.mean()),
        part_of(graph.node_count()),
        sizes(graph.node_count() + 2),
        populations(kWeightless ? sizes.size() : 0),
        removed(graph.node_count()),
        scratch(graph.node_count()) {
    unused.reserve(sizes.size());
  }

  // A split pass must come before any move.
  void Reset(std::span<const NodeId> start, uint64_t seed) {
    random = Random(seed);
    std::ranges::fill(part_of, kRemovedPart + 1);
    removed.Clear();
    for (const NodeId node : start) {
      part_of[node] = kRemovedPart;
      removed.Insert(node);
    }
    cost = subproblem.costs.Of(start);
    bound = subproblem.MostTally(0);
  }

  [[nodiscard]] Measure measure() const { return kPairs ? Measure() : subproblem.measure; }
  [[nodiscard]] Cost CostOf(NodeId node) const { return kPairs ? 1 : subproblem.costs.Of(node); }
  [[nodiscard]] double PriceOf(NodeId node) const {
    constexpr double kNever = 1e200;  // Above any gain, but finite: it may be multiplied by zero.
    if (kUniform) return control.price();
    if (subproblem.costs.IsProtected(node)) return kNever;
    return kPairs ? control.price()
                  : control.price() * per_cost * static_cast<double>(CostOf(node));
  }
  // Only for removable nodes: in kGuarded and kAny a protected one may weigh more.
  [[nodiscard]] Weight WeightOf(NodeId node) const { return kWeighted ? graph.WeightOf(node) : 1; }
  // The tally's rise when a part of this size gains the node.
  [[nodiscard]] auto Step(Weight size, NodeId node) const {
    if constexpr (kPairs && !kWeighted) {
      return size;
    } else if constexpr (kPairs) {
      return Value{size} * WeightOf(node);
    } else {
      const Weight weight = WeightOf(node);
      return measure().Of(int64_t{size} + weight) - measure().Of(size) - measure().Own(weight);
    }
  }
  [[nodiscard]] double RemovalRise(NodeId node) const {
    return PriceOf(node) - Step(sizes[part_of[node]] - WeightOf(node), node);
  }
  [[nodiscard]] double MergeRise(int64_t first, int64_t second) const {
    return static_cast<double>(measure().OfJoining(first, second));
  }
  [[nodiscard]] double Tolerance() { return metropolis.Tolerance(random); }

  // In nodes: how many more are removed than the budget allows or the limit needs.
  [[nodiscard]] double Excess() const {
    if (!kPairs && subproblem.limit)
      return static_cast<double>(*subproblem.limit - bound) / control.base();
    return static_cast<double>(cost - subproblem.budget - overdraft) * (kPairs ? 1 : per_cost);
  }
  void UpdatePrice() { control.Follow(Excess()); }

  void Remove(NodeId node) {
    const PartId part = std::exchange(part_of[node], kRemovedPart);
    sizes[part] -= WeightOf(node);
    bound -= Step(sizes[part], node);
    Vacate(part, 1);
    removed.Insert(node);
    cost += CostOf(node);
    UpdatePrice();
  }

  // Into a new part if `part` is kRemovedPart.
  void Restore(NodeId node, PartId part) {
    removed.Erase(node);
    part_of[node] = part == kRemovedPart ? NewPart() : part;
    bound += Step(sizes[part_of[node]], node);
    sizes[part_of[node]] += WeightOf(node);
    if constexpr (kWeightless) ++populations[part_of[node]];
    cost -= CostOf(node);
    UpdatePrice();
  }

  // Restores the node into `home`. Its neighbours in the parts that `evicts` names are removed, and
  // the others' components join it.
  Work EvictAndMerge(NodeId node, PartId home, const auto& evicts) {
    Work work = kMoveWork + graph.Degree(node);
    for (const NodeId neighbour : graph.Neighbours(node)) {
      const PartId part = part_of[neighbour];
      if (evicts(part)) {
        Remove(neighbour);
      } else if (part != kRemovedPart && part != home) {
        work += MoveComponent(neighbour, home);
      }
    }
    Restore(node, home);
    return work;
  }

  Work MoveComponent(NodeId start, PartId to) {
    const PartId from = part_of[start];
    std::vector<NodeId>& queue = scratch;
    NodeId count = 0;
    Weight moved = 0;
    const auto move = [&](NodeId node) {
      part_of[node] = to;
      moved += kPlain ? 1 : graph.WeightOf(node);
      queue[count++] = node;
    };
    move(start);
    Work work = 0;
    for (NodeId head = 0; head < count; ++head) {
      work += kMoveWork + graph.Degree(queue[head]);
      for (const NodeId neighbour : graph.Neighbours(queue[head])) {
        if (part_of[neighbour] == from) move(neighbour);
      }
    }
    for (const auto& [part, change] : {std::pair(from, -moved), std::pair(to, moved)}) {
      bound += measure().Of(sizes[part] + change) - measure().Of(sizes[part]);
      sizes[part] += change;
    }
    if constexpr (kWeightless) populations[to] += count;
    Vacate(from, count);
    return work;
  }

  PartId NewPart() {
    const PartId part = unused.back();
    unused.pop_back();
    return part;
  }

  // Takes note that so many nodes have left the part.
  void Vacate(PartId part, NodeId nodes) {
    if (kWeightless ? (populations[part] -= nodes) == 0 : sizes[part] == 0) unused.push_back(part);
  }

  const Subproblem& subproblem;
  const Graph& graph;
  const double per_cost;
  Random random{0};
  Metropolis metropolis;
  PriceControl control;

  std::vector<PartId> part_of;
  std::vector<Weight> sizes;
  // Each part's node count. Only with kWeightless; stale in a split pass.
  std::vector<NodeId> populations;
  std::vector<PartId> unused;
  IndexSet removed;
  Value bound = 0;  // The parts' tally, which is at least the components'.
  Cost cost = 0;
  Cost overdraft = 0;            // What it may pass the budget by for now.
  std::vector<int32_t> scratch;  // One entry for each node, for one step at a time.
};

}  // namespace k2ga
