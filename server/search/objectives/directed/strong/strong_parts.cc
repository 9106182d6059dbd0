#include "server/search/objectives/directed/strong/strong_parts.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace k2ga {

void StrongParts::Joint::Add(Heft piece) {
  pairs += static_cast<Amount>(whole.weight) * piece.weight;
  whole += piece;
  heaviest_piece = std::max(heaviest_piece, piece.weight);
  most_nodes = std::max(most_nodes, piece.nodes);
  pieces += piece.nodes > 0 ? 1 : 0;
}

void StrongParts::Reset(std::span<const uint8_t> removed, Meter& meter) {
  part_of_.assign(arrows_.node_count(), kRemoved);
  marks_.resize(arrows_.node_count());
  masses_.clear();
  members_.clear();
  first_.assign(1, 0);
  sides_.clear();
  trees_fresh_ = false;
  all_ = {};
  heaviest_ = kRemoved;
  second_weight_ = 0;
  met_.clear();
  for (NodeId node = 0; node < arrows_.node_count(); ++node) {
    if (removed[node] == 0) met_.push_back(node);
  }
  const auto add = [&](std::span<const NodeId> members) {
    Heft mass;
    for (const NodeId node : members) {
      if (mass.weight > 0) all_.pairs += static_cast<Amount>(mass.weight) * weighing_[node];
      mass += weighing_.HeftOf(node);
      part_of_[members_.emplace_back(node)] = count();
    }
    second_weight_ = std::max(second_weight_, std::min(mass.weight, all_.heaviest_piece));
    if (heaviest_ == kRemoved || mass.weight > all_.heaviest_piece) heaviest_ = count();
    all_.heaviest_piece = std::max(all_.heaviest_piece, mass.weight);
    all_.pieces += mass.nodes > 0 ? 1 : 0;
    masses_.push_back(mass);
    first_.push_back(static_cast<int32_t>(members_.size()));
  };
  search_.Run(
      met_, [&](NodeId /*from*/, NodeId to) { return removed[to] == 0; }, add, meter);
}

Amount StrongParts::Tally(Statistic statistic) const {
  if (statistic == Statistic::kPairs) return all_.pairs;
  return statistic == Statistic::kComponents ? -all_.pieces : all_.heaviest_piece;
}

Amount StrongParts::EffectOf(Statistic statistic, NodeId node, const Joint& joint) const {
  if (statistic == Statistic::kPairs) return joint.pairs;
  if (statistic == Statistic::kComponents) return joint.pieces - (joint.whole.nodes > 0 ? 1 : 0);
  if (PartOf(node) == kRemoved) return std::max(0.0, joint.whole.weight - all_.heaviest_piece);
  if (PartOf(node) != heaviest_) return 0;
  return all_.heaviest_piece - std::max(joint.heaviest_piece, second_weight_);
}

void StrongParts::FindSides(Meter& meter) {
  std::vector<uint8_t> sides(count());
  for (const Side side : {kDownstream, kUpstream}) {
    const int64_t step = ++step_;
    const auto enters = [&](NodeId node) {
      if (PartOf(node) == kRemoved || std::exchange(marks_[node], step) == step) return false;
      sides[PartOf(node)] |= side;
      return true;
    };
    met_.clear();
    std::ranges::copy_if(Members(heaviest_), std::back_inserter(met_), enters);
    Flood(arrows_, met_, enters, meter, /*backward=*/side == kUpstream);
  }
  sides_ = std::move(sides);
}

void StrongParts::Spread(NodeId node, bool backward, const auto& enters, Work end, Meter& meter) {
  const auto follow = [&](NodeId from) {
    const std::span<const NodeId> row = arrows_.Next(from, backward);
    meter.Spend(Digraph::VisitWork(row));
    for (const NodeId next : row) {
      const int32_t part = PartOf(next);
      if (part != kRemoved && part != heaviest_ && enters(part)) met_.push_back(part);
    }
  };
  met_.clear();
  follow(node);
  for (size_t head = 0; head < met_.size() && meter.spent() < end; ++head)
    std::ranges::for_each(Members(met_[head]), follow);
}

// It joins the parts that it reaches and that reach it. The heaviest part is never searched: what
// lies upstream and downstream of that is known.
StrongParts::Joint StrongParts::Join(NodeId node, Meter& meter, Work most_work) {
  Joint joint{.whole = weighing_.HeftOf(node)};
  if (heaviest_ == kRemoved) return joint;
  if (sides_.empty()) FindSides(meter);
  const auto any_on = [&](std::span<const NodeId> row, Side side) {
    meter.Spend(Digraph::VisitWork(row));
    return std::ranges::any_of(row, [&](NodeId other) {
      return PartOf(other) != kRemoved && (sides_[PartOf(other)] & side) != 0;
    });
  };
  const bool fed = any_on(arrows_.In(node), kDownstream);
  const bool feeds = any_on(arrows_.Out(node), kUpstream);
  const bool joins_heaviest = fed && feeds;
  int32_t last = count();  // No part after this one in the order of the arcs leads to the node.
  for (const NodeId other : arrows_.In(node)) {
    if (PartOf(other) != kRemoved) last = std::min(last, PartOf(other));
  }
  if (joins_heaviest) joint.Add(masses_[heaviest_]);
  const int64_t ahead = ++step_;
  const int64_t joined = ++step_;
  const auto enters_ahead = [&](int32_t part) {
    const bool returns = joins_heaviest && sides_[part] == kUpstream;
    const bool may_return = part >= last && (sides_[part] != kDownstream || (fed && !feeds));
    if (marks_[part] == ahead || !(returns || may_return)) return false;
    marks_[part] = ahead;
    if (returns) joint.Add(masses_[part]);
    return true;
  };
  Spread(node, /*backward=*/false, enters_ahead, meter.spent() + most_work, meter);
  const auto enters_behind = [&](int32_t part) {
    const bool is_fed = joins_heaviest && sides_[part] == kDownstream;
    if (marks_[part] == joined || !(marks_[part] == ahead || is_fed)) return false;
    marks_[part] = joined;
    if (!(joins_heaviest && sides_[part] == kUpstream)) joint.Add(masses_[part]);
    return true;
  };
  Spread(node, /*backward=*/true, enters_behind, meter.spent() + most_work, meter);
  return joint;
}

void StrongParts::GrowTrees(Meter& meter) {
  const NodeId n = arrows_.node_count();
  paths_.assign(n, 0);
  std::vector<NodeId> roots;
  for (int32_t part = 0; part < count(); ++part) {
    if (Members(part).size() == 1) continue;
    const auto within = [&](std::span<const NodeId> row) {
      meter.Spend(Digraph::VisitWork(row));
      return static_cast<float>(std::ranges::count(row, part, [&](NodeId v) { return PartOf(v); }));
    };
    for (const NodeId node : Members(part))
      paths_[node] = within(arrows_.In(node)) * within(arrows_.Out(node));
    roots.push_back(std::ranges::max(Members(part), {}, [&](NodeId node) { return paths_[node]; }));
  }
  while (trees_.size() < 2) trees_.emplace_back(n);
  for (const bool backward : {false, true}) {
    Tree& tree = trees_[backward ? 1 : 0];
    const Dominators& found = tree.dominators;
    const auto successors = [&](NodeId from, const auto& visit) {
      for (const NodeId next : arrows_.Next(from, backward)) {
        if (PartOf(next) == PartOf(from)) visit(next);
      }
    };
    tree.dominators.Run(roots, successors, meter);
    meter.Spend(6 * Work{found.size()});
    found.SumSubtrees([&](NodeId node) { return weighing_.HeftOf(node); }, tree.masses);
    found.SumSubtrees([](NodeId /*node*/) { return 1; }, tree.sizes);
    // Each subtree takes the next free stretch of its parent's.
    std::vector<int32_t> next_free(found.size());
    tree.first.resize(found.size());
    tree.nodes.resize(found.size());
    for (int32_t place = 1; place < found.size(); ++place) {
      int32_t& free = next_free[found.ParentOf(place)];
      tree.nodes[tree.first[place] = free] = found.NodeAt(place);
      next_free[place] = free + 1;
      free += tree.sizes[place];
    }
  }
  trees_fresh_ = true;
}

// What the node dominates in neither direction stays in one piece with the root.
StrongParts::Joint StrongParts::Split(NodeId node, Meter& meter) {
  meter.Spend(10);
  Joint joint{.whole = weighing_.HeftOf(node)};
  const int32_t part = PartOf(node);
  if (Members(part).size() == 1) return joint;
  if (!trees_fresh_) GrowTrees(meter);
  const int64_t step = ++step_;
  met_.clear();
  for (const Tree& tree : trees_) {
    const int32_t place = tree.dominators.PlaceOf(node);
    for (const NodeId lost :
         std::span(tree.nodes).subspan(tree.first[place] + 1, tree.sizes[place] - 1)) {
      if (std::exchange(marks_[lost], step) != step) met_.push_back(lost);
    }
  }
  search_.Run(
      met_, [&](NodeId /*from*/, NodeId to) { return marks_[to] == step; },
      [&](std::span<const NodeId> piece) { joint.Add(weighing_.HeftOf(piece)); }, meter);
  if (const Heft all = masses_[part]; all.nodes > joint.whole.nodes)
    joint.Add({std::max(0.0, all.weight - joint.whole.weight), all.nodes - joint.whole.nodes});
  return joint;
}

double StrongParts::Guess(NodeId node, double usual_weight, Meter& meter) {
  // A node with a hundred paths through it is then worth one more.
  constexpr double kForPaths = 0.1;
  meter.Spend(6);
  const int32_t part = PartOf(node);
  if (Members(part).size() == 1) return 0;
  if (!trees_fresh_) GrowTrees(meter);
  const double all = masses_[part].weight;
  double lost = 0;
  for (const Tree& tree : trees_) {
    const int32_t place = tree.dominators.PlaceOf(node);
    if (tree.dominators.ParentOf(place) != 0) lost += tree.masses[place].weight - weighing_[node];
  }
  lost = std::min(lost, all / 2) + weighing_[node];
  return (lost + kForPaths * usual_weight * std::sqrt(paths_[node])) * (all - lost);
}

}  // namespace k2ga
