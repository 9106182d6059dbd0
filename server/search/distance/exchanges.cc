#include "server/search/distance/exchanges.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "server/search/distance/path_loads.h"

namespace k2ga {

Exchanges::Exchanges(const Subproblem& subproblem, int32_t distance, const Removal& start,
                     Work work, NearPairs& pairs, Trial& trial)
    : subproblem_(subproblem),
      graph_(subproblem.graph),
      pairs_(pairs),
      trial_(trial),
      random_(trial.random()),
      meter_(trial.meter()),
      removed_(graph_.node_count()),
      tally_(start.tally),
      spare_(subproblem.budget - subproblem.costs.Of(start.nodes)),
      cheapest_(subproblem.budget + 1) {
  pairs_.Reset(start.nodes);
  for (const NodeId node : start.nodes) removed_.Insert(node);
  const std::vector<Value> loads = FindPathLoads(graph_, distance, pairs_, work, random_, meter_);
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    // A removed node has no load, and so is soon tried.
    effects_.push_back(static_cast<double>(loads[node]) / 2 + graph_.Degree(node));
    const Cost cost = subproblem.costs.Of(node);
    if (cost > subproblem.budget || graph_.Degree(node) == 0) continue;
    ranked_.push_back(node);
    cheapest_ = std::min(cheapest_, cost);
  }
  Rank();
}

Value Exchanges::Count(NodeId node) {
  const Value effect = pairs_.Effect(node, meter_);
  effects_[node] = static_cast<double>(effect);
  return effect;
}

void Exchanges::Toggle(NodeId node, Value effect) {
  const int sign = pairs_.IsRemoved(node) ? 1 : -1;
  if (sign > 0) {
    pairs_.Restore(node);
    removed_.Erase(node);
  } else {
    pairs_.Remove(node);
    removed_.Insert(node);
  }
  tally_ += sign * effect;
  spare_ += sign * subproblem_.costs.Of(node);
}

double Exchanges::Worth(NodeId node) const {
  return effects_[node] / std::max(1e-9, static_cast<double>(subproblem_.costs.Of(node)));
}

void Exchanges::Rank() {
  constexpr Work kWorkPerNode = 40;
  constexpr Work kRarity = 20;
  std::vector<std::pair<double, NodeId>> keyed;
  for (const NodeId node : ranked_)
    keyed.emplace_back(pairs_.IsRemoved(node) ? 1 : -Worth(node), node);
  std::ranges::sort(keyed, [&](const auto& a, const auto& b) {
    meter_.Spend(2);
    return a < b;
  });
  for (size_t i = 0; i < keyed.size(); ++i) ranked_[i] = keyed[i].second;
  next_ranking_ = meter_.spent() + kRarity * kWorkPerNode * std::ssize(ranked_);
}

NodeId Exchanges::DrawRemoved(NodeId but, double fewest_draws) {
  NodeId least = kNoNode;
  const double most_draws = std::min(32.0, 1.0 + static_cast<double>(removed_.size()));
  for (auto draws = static_cast<int>(random_.LogUniform(fewest_draws, fewest_draws * most_draws));
       draws > 0 || least == kNoNode; --draws) {
    const NodeId node = random_.Pick(removed_.items());
    if (node != but && (least == kNoNode || Worth(node) < Worth(least))) least = node;
  }
  return least;
}

NodeId Exchanges::DrawKept(NodeId near) {
  if (near != kNoNode && graph_.Degree(near) > 0 && random_.Chance(0.3)) {
    // What takes over a node's work is often beside it.
    const auto step = [&] {
      const NodeId node = random_.Pick(graph_.Neighbours(near));
      return random_.Chance(0.6) ? node : random_.Pick(graph_.Neighbours(node));
    };
    const NodeId first = step();
    const NodeId second = step();
    return Worth(first) > Worth(second) ? first : second;
  }
  const double level = 3 + static_cast<double>(removed_.size()) / 8;
  const auto rank = static_cast<size_t>(
      random_.LogUniform(level, level + static_cast<double>(ranked_.size())) - level);
  return ranked_[std::min(rank, ranked_.size() - 1)];
}

Exchanges::Choice Exchanges::ChooseKept(NodeId restored, Work work) {
  constexpr int kMostDraws = 40;
  const Work end = meter_.spent() + work;
  Choice best;
  for (int draw = 0; draw < kMostDraws && (best.node == kNoNode || meter_.spent() < end); ++draw) {
    meter_.Spend(10);
    const NodeId node = DrawKept(restored);
    if (node == restored || node == best.node || pairs_.IsRemoved(node) ||
        subproblem_.costs.Of(node) > spare_) {
      continue;
    }
    const Value effect = Count(node);
    if (effect > 0 && (best.node == kNoNode || Worth(node) > Worth(best.node)))
      best = {node, effect};
  }
  return best;
}

void Exchanges::Settle() {
  while (spare_ < 0) {
    const NodeId node = DrawRemoved(kNoNode, 8);
    Toggle(node, Count(node));
  }
  Offer();
  while (spare_ >= cheapest_) {
    if (meter_.spent() >= next_ranking_) Rank();
    const auto [node, effect] = ChooseKept(kNoNode, 0);
    if (node == kNoNode) break;
    Toggle(node, effect);
    Offer();
  }
}

void Exchanges::Adopt(std::span<const NodeId> nodes, double probability) {
  for (const NodeId node : nodes) {
    if (pairs_.IsRemoved(node) || !random_.Chance(probability)) continue;
    Toggle(node, Count(node));
  }
  // All that are worth little must be known as such, or good ones go in their place.
  if (spare_ < 0) {
    for (const NodeId node : removed_.items()) Count(node);
  }
}

void Exchanges::Move(double temperature) {
  const Value before = tally_;
  toggled_.clear();
  const auto toggle = [&](NodeId node, Value effect) {
    Toggle(node, effect);
    toggled_.push_back(node);
  };
  // Only by making room first can a dear node replace several cheap ones.
  const NodeId forced =
      !subproblem_.costs.uniform() && random_.Chance(0.3) ? DrawKept(kNoNode) : kNoNode;
  if (forced != kNoNode && !pairs_.IsRemoved(forced)) toggle(forced, Count(forced));
  NodeId restored = kNoNode;
  const Work start = meter_.spent();
  while (toggled_.empty() || spare_ < 0) {
    restored = DrawRemoved(toggled_.empty() ? kNoNode : forced);
    toggle(restored, Count(restored));
  }
  const Work work =
      static_cast<Work>(random_.LogUniform(0.3, 6) * static_cast<double>(meter_.spent() - start));
  constexpr size_t kLongest = 12;
  while (spare_ >= cheapest_ && toggled_.size() < kLongest) {
    const auto [node, effect] = ChooseKept(restored, work / std::ssize(toggled_));
    if (node == kNoNode) break;
    toggle(node, effect);
  }
  const auto rise = static_cast<double>(tally_ - before);
  if (rise <= -temperature * std::log(1 - random_.Unit())) return Offer();
  for (const NodeId node : toggled_) Toggle(node, 0);
  tally_ = before;
}

void Exchanges::Anneal(double heat, Work work) {
  const Work end = meter_.spent() + work;
  Settle();
  if (ranked_.empty()) return;
  double scale = 0;
  while (meter_.spent() < end && !removed_.items().empty()) {
    meter_.Spend(50);
    if (meter_.spent() >= next_ranking_) Rank();
    const NodeId sample = DrawRemoved();
    scale += 0.05 * (effects_[sample] - scale);
    Move(heat * scale * static_cast<double>(end - meter_.spent()) / static_cast<double>(work));
  }
}

void Exchanges::Offer() { trial_.Offer(removed_.items(), tally_, tally_); }

}  // namespace k2ga
