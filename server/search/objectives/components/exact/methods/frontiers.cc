#include "server/search/objectives/components/exact/methods/frontiers.h"

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <map>
#include <tuple>

#include "server/search/objectives/components/exact/enumeration.h"

namespace k2ga {
namespace {

constexpr int32_t kNoChoice = -1;

// A way to treat a subtree, or some components.
struct Way {
  Cost cost = 0;
  Weight open = 0;  // The weight that is connected to the subtree's top. The tally includes it.
  Value tally = 0;
  // The removed nodes are those of both of these choices.
  int32_t first = kNoChoice;
  int32_t second = kNoChoice;
};
using Frontier = std::vector<Way>;

struct SmallComponent {
  std::vector<NodeId> nodes;
  Graph graph;
  Costs costs;
};

// The removable nodes come first.
SmallComponent Induce(const Subproblem& subproblem, std::span<const CutTree::Visit> walk,
                      Meter& meter) {
  std::vector<NodeId> nodes;
  for (const CutTree::Visit& visit : walk) nodes.push_back(visit.node);
  const auto others = std::stable_partition(
      nodes.begin(), nodes.end(), [&](NodeId node) { return !subproblem.costs.IsProtected(node); });
  const auto size = static_cast<NodeId>(nodes.size());
  Costs costs = subproblem.costs.Select({nodes.begin(), others}, size);
  absl::flat_hash_map<NodeId, NodeId> numbers;
  std::vector<Weight> weights;
  std::vector<Edge> edges;
  for (const NodeId node : nodes) {
    const auto own = static_cast<NodeId>(weights.size());
    numbers[node] = own;
    weights.push_back(subproblem.graph.WeightOf(node));
    for (const NodeId neighbour : subproblem.graph.Neighbours(node)) {
      meter.Spend(8);
      if (const auto found = numbers.find(neighbour); found != numbers.end())
        edges.push_back({own, found->second});
    }
  }
  return {std::move(nodes), Graph(size, edges, meter).Weighted(std::move(weights)),
          std::move(costs)};
}

bool IsTree(const Graph& graph, std::span<const CutTree::Visit> walk) {
  int64_t ends = 0;
  for (const CutTree::Visit& visit : walk) ends += graph.Degree(visit.node);
  return ends / 2 < std::ssize(walk);
}

class FrontierSearch {
 public:
  FrontierSearch(const Subproblem& subproblem, Challenge challenge, int64_t room, Meter& meter)
      : subproblem_(subproblem),
        measure_(subproblem.measure),
        challenge_(challenge),
        room_(room),
        meter_(meter) {}

  // A removal that meets the challenge and that no other beats, if there is one.
  std::optional<Removal> Run(CutTree& cuts) {
    Frontier all{{}};
    cuts.Reset({});
    for (NodeId root = 0; root < subproblem_.graph.node_count() && !all.empty(); ++root) {
      if (!cuts.IsOpen(root)) continue;
      const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter_);
      waiting_ = all.capacity();
      all = Combine(all, Closed(IsTree(subproblem_.graph, walk) ? OfTree(walk) : OfSmall(walk)));
    }
    std::erase_if(all, [&](const Way& way) { return way.tally > challenge_.cutoff(); });
    if (all.empty()) return std::nullopt;
    const Way& best = subproblem_.limit ? all.front() : all.back();
    return subproblem_.MakeRemoval(NodesOf(best.first), best.tally);
  }

 private:
  // A removed node, or the union of two choices.
  struct Choice {
    int32_t first;
    int32_t second;
    NodeId node;
  };

  // Gives up unless there is room to work on so many ways, beside all that is kept.
  void CheckRoomFor(size_t ways) const {
    constexpr size_t kPerWorkedWay = 256;  // In a growing hash table, and before and after pruning.
    // A deque takes a little more than its elements.
    const size_t bytes =
        (sizeof(Choice) + 1) * choices_.size() + sizeof(Way) * waiting_ + kPerWorkedWay * ways;
    if (static_cast<int64_t>(bytes) > room_) throw GaveUp();
  }

  int32_t Choose(int32_t first, int32_t second, NodeId node) {
    if (node == kNoNode && std::min(first, second) == kNoChoice) return std::max(first, second);
    choices_.push_back({first, second, node});
    return static_cast<int32_t>(choices_.size() - 1);
  }

  [[nodiscard]] std::vector<NodeId> NodesOf(int32_t top) const {
    std::vector<NodeId> nodes;
    for (std::vector<int32_t> stack{top}; !stack.empty();) {
      const int32_t at = stack.back();
      stack.pop_back();
      if (at == kNoChoice) continue;
      if (choices_[at].node != kNoNode) nodes.push_back(choices_[at].node);
      stack.insert(stack.end(), {choices_[at].first, choices_[at].second});
    }
    return nodes;
  }

  // Only the number of components falls as more is added.
  [[nodiscard]] bool MayDo(const Way& way) const {
    return way.cost <= challenge_.budget() &&
           (way.tally <= challenge_.cutoff() || measure_.counts_components());
  }

  // Keeps the ways that no other beats in cost, open weight and tally, by rising cost.
  Frontier Pruned(Frontier ways) {
    CheckRoomFor(ways.size());
    std::ranges::sort(ways, {}, [&](const Way& way) {
      meter_.Spend(1);
      return std::tuple(way.cost, way.open, way.tally, way.first, way.second);
    });
    std::map<Weight, Value> staircase;
    Frontier kept;
    for (Way way : ways) {
      meter_.Spend(6);
      auto above = staircase.upper_bound(way.open);
      if (!MayDo(way) || (above != staircase.begin() && std::prev(above)->second <= way.tally))
        continue;
      while (above != staircase.end() && above->second >= way.tally) above = staircase.erase(above);
      staircase[way.open] = way.tally;
      way.first = Choose(way.first, std::exchange(way.second, kNoChoice), kNoNode);
      kept.push_back(way);
    }
    return kept;
  }

  Frontier Closed(Frontier ways) {
    for (Way& way : ways) way.open = 0;
    return Pruned(std::move(ways));
  }

  // Each way of `left` with each of `right`, their open weights joined.
  Frontier Combine(const Frontier& left, const Frontier& right) {
    absl::flat_hash_map<std::pair<Cost, Weight>, Way> best;
    for (const Way& a : left) {
      for (const Way& b : right) {
        meter_.Spend(5);
        if (a.cost + b.cost > challenge_.budget()) break;
        const Weight open = a.open + b.open;
        const Way both{
            a.cost + b.cost, measure_.counts_components() ? std::min(open, 1) : open,
            a.tally + b.tally + measure_.Of(open) - measure_.Of(a.open) - measure_.Of(b.open),
            a.first, b.first};
        if (!MayDo(both)) continue;
        const auto [entry, added] = best.try_emplace({both.cost, both.open}, both);
        if (added) CheckRoomFor(best.size() + right.size());
        if (both.tally < entry->second.tally) entry->second = both;
      }
    }
    Frontier ways;
    for (const auto& entry : best) ways.push_back(entry.second);
    return Pruned(std::move(ways));
  }

  // Combines one of the frontiers that are waiting with a further one.
  void Extend(Frontier& frontier, const Frontier& further) {
    Frontier both = Combine(frontier, further);
    waiting_ += both.capacity();
    waiting_ -= std::exchange(frontier, std::move(both)).capacity();
  }

  Frontier OfTree(std::span<const CutTree::Visit> walk) {
    // For the nodes on the path from the root whose children have begun to come in.
    struct Pending {
      size_t index;
      Frontier kept;
      Frontier removed;

      [[nodiscard]] size_t capacity() const { return kept.capacity() + removed.capacity(); }
    };
    std::vector<Pending> path;
    const auto pending = [&](size_t index) -> Pending& {
      if (!path.empty() && path.back().index == index) return path.back();
      const NodeId node = walk[index].node;
      const Weight weight = subproblem_.graph.WeightOf(node);
      path.push_back({index, {{0, weight, measure_.Of(weight) - measure_.Own(weight)}}});
      if (const Cost cost = subproblem_.costs.Of(node); cost <= challenge_.budget())
        path.back().removed = {{cost, 0, 0, Choose(kNoChoice, kNoChoice, node)}};
      waiting_ += path.back().capacity();
      return path.back();
    };
    for (size_t i = walk.size() - 1;; --i) {
      Pending own = std::move(pending(i));
      path.pop_back();
      waiting_ -= own.capacity();
      own.kept.insert(own.kept.end(), own.removed.begin(), own.removed.end());
      if (i == 0) return own.kept;
      Frontier ways = Pruned(std::move(own.kept));
      Pending& parent = pending(walk[i].parent);
      Extend(parent.kept, ways);
      Extend(parent.removed, Closed(std::move(ways)));
    }
  }

  Frontier OfSmall(std::span<const CutTree::Visit> walk) {
    const SmallComponent small = Induce(subproblem_, walk, meter_);
    const Subproblem alone{
        {std::min(challenge_.budget(), small.costs.total())}, small.graph, small.costs, measure_};
    // Only the removals that leave less than every cheaper one.
    std::map<Cost, Removal> best;
    CutTree cuts(small.graph, measure_);
    const auto note = [&](std::span<const NodeId> nodes, Cost cost, Value tally) {
      meter_.Spend(3);
      auto dearer = best.upper_bound(cost);
      if (dearer != best.begin() && std::prev(dearer)->second.value <= tally) return;
      while (dearer != best.end() && dearer->second.value >= tally) dearer = best.erase(dearer);
      best[cost] = {{nodes.begin(), nodes.end()}, tally};
      CheckRoomFor(best.size() * (1 + nodes.size() / 16));
    };
    Enumerate(alone, alone.budget, cuts, note, meter_);
    Frontier ways;
    for (const auto& [cost, removal] : best) {
      Way& way = ways.emplace_back(Way{cost, 0, removal.value});
      for (const NodeId node : removal.nodes)
        way.first = Choose(way.first, kNoChoice, small.nodes[node]);
    }
    return ways;
  }

  const Subproblem& subproblem_;
  const Measure measure_;
  const Challenge challenge_;
  const int64_t room_;
  Meter& meter_;
  std::deque<Choice> choices_;
  size_t waiting_ = 0;  // The ways in frontiers that are kept for later.
};

// It cannot pause, so each try may take four times as long as the last.
class FrontierMethod final : public SerialMethod {
 public:
  FrontierMethod(const Subproblem& subproblem, int64_t room)
      : subproblem_(subproblem), room_(room) {}

 private:
  Headway Advance(Challenge challenge, Work slice, Trial& trial, Workspace& workspace) override {
    allowance_ = std::max(4 * allowance_, 4 * slice);
    trial.meter().Restrict(allowance_);
    std::optional<Removal> better;
    try {
      better = FrontierSearch(subproblem_, challenge, room_, trial.meter())
                   .Run(subproblem_.CutsIn(workspace));
    } catch (const Interrupted&) {
      return {};
    } catch (const GaveUp&) {
      return {.done = true};
    }
    if (better) challenge.Offer(*better, trial);
    return {challenge.best(), true};
  }

  const Subproblem& subproblem_;
  const int64_t room_;
  Work allowance_ = 0;
};

}  // namespace

std::unique_ptr<Method> SolveByFrontiers(const Subproblem& subproblem, Cost budget,
                                         Work enumeration_work, int64_t room, Meter& meter) {
  constexpr size_t kMostNodes = 300;  // A larger component is not worth copying to find out.
  CutTree cuts(subproblem.graph);
  for (NodeId root = 0; root < subproblem.graph.node_count(); ++root) {
    if (!cuts.IsOpen(root)) continue;
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter);
    if (IsTree(subproblem.graph, walk)) continue;
    if (walk.size() > kMostNodes) return nullptr;
    const SmallComponent small = Induce(subproblem, walk, meter);
    const Cost most = std::min(budget, small.costs.total());
    if (EnumerationWork({{}, small.graph, small.costs}, most) > enumeration_work) return nullptr;
  }
  return std::make_unique<FrontierMethod>(subproblem, room);
}

}  // namespace k2ga
