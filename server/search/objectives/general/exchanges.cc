#include "server/search/objectives/general/exchanges.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace k2ga {
namespace {

// The chances of the ways to draw a node to remove. What takes over a restored node's work is often
// beside it, or one step further. Only by making room first can a dear node replace cheap ones.
constexpr double kDrawBeside = 0.3;
constexpr double kOneStep = 0.6;
constexpr double kMakeRoomFirst = 0.3;
// Choosing what to remove may take from this to that many times as long as the restore did.
constexpr double kLeastChoosing = 0.3;
constexpr double kMostChoosing = 6;

}  // namespace

Exchanges::Exchanges(const GeneralObjective& objective, const Costs& costs, Cost budget,
                     std::span<const NodeId> start, Value value, RunLength length, Trial& trial,
                     Workspace& workspace)
    : graph_(objective.graph()),
      costs_(costs),
      length_(length),
      state_(EffectsTool::Of(objective, workspace)),
      trial_(trial),
      random_(trial.random()),
      meter_(trial.meter()),
      removed_(graph_.node_count()),
      tally_(value),
      spare_(budget - costs.Of(start)),
      cheapest_(budget + 1) {
  state_.Reset(start);
  for (const NodeId node : start) removed_.Insert(node);
  effects_ = state_.Guesses(length.work / 10, trial);
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    if (costs.Of(node) > budget || effects_[node] == 0) continue;
    ranked_.push_back(node);
    cheapest_ = std::min(cheapest_, costs.Of(node));
  }
  Rank();
}

Value Exchanges::Count(NodeId node) {
  const Value effect = state_.Effect(node, meter_);
  effects_[node] = static_cast<double>(effect);
  return effect;
}

void Exchanges::Toggle(NodeId node, Value effect) {
  const int sign = state_.IsRemoved(node) ? 1 : -1;
  state_.SetRemoved(node, sign < 0);
  sign > 0 ? removed_.Erase(node) : removed_.Insert(node);
  tally_ += sign * effect;
  spare_ += sign * costs_.Of(node);
}

double Exchanges::Worth(NodeId node) const {
  return effects_[node] / std::max(1e-9, static_cast<double>(costs_.Of(node)));
}

void Exchanges::Rank() {
  constexpr Work kWorkPerNode = 40;
  constexpr Work kRarity = 20;  // Ranking is to take a twentieth of the work.
  std::vector<std::pair<double, NodeId>> keyed;
  for (const NodeId node : ranked_)
    keyed.emplace_back(state_.IsRemoved(node) ? 1 : -Worth(node), node);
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
  if (near != kNoNode && graph_.Degree(near) > 0 && random_.Chance(kDrawBeside)) {
    const auto step = [&] {
      const NodeId node = random_.Pick(graph_.Neighbours(near));
      return random_.Chance(kOneStep) ? node : random_.Pick(graph_.Neighbours(node));
    };
    const NodeId first = step();
    const NodeId second = step();
    return Worth(first) > Worth(second) ? first : second;
  }
  // The top ranks, more of them in a large removal, are about as likely as each other.
  const double even = 3 + static_cast<double>(removed_.size()) / 8;
  const auto rank = static_cast<size_t>(
      random_.LogUniform(even, even + static_cast<double>(ranked_.size())) - even);
  return ranked_[std::min(rank, ranked_.size() - 1)];
}

Exchanges::Choice Exchanges::ChooseKept(NodeId restored, Work work) {
  constexpr int kMostDraws = 40;
  const Work end = meter_.spent() + work;
  Choice best;
  for (int draw = 0; draw < kMostDraws && (best.node == kNoNode || meter_.spent() < end); ++draw) {
    meter_.Spend(10);
    const NodeId node = DrawKept(restored);
    if (node == restored || node == best.node || state_.IsRemoved(node) ||
        costs_.Of(node) > spare_) {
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

void Exchanges::Adopt(std::span<const NodeId> nodes) {
  constexpr double kLeastShare = 0.3;
  const double probability = kLeastShare + random_.Unit();
  for (const NodeId node : nodes) {
    if (state_.IsRemoved(node) || !random_.Chance(probability)) continue;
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
  const NodeId forced =
      !costs_.uniform() && random_.Chance(kMakeRoomFirst) ? DrawKept(kNoNode) : kNoNode;
  if (forced != kNoNode && !state_.IsRemoved(forced)) toggle(forced, Count(forced));
  NodeId restored = kNoNode;
  const Work start = meter_.spent();
  while (toggled_.empty() || spare_ < 0) {
    restored = DrawRemoved(toggled_.empty() ? kNoNode : forced);
    toggle(restored, Count(restored));
  }
  const Work work = static_cast<Work>(random_.LogUniform(kLeastChoosing, kMostChoosing) *
                                      static_cast<double>(meter_.spent() - start));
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

void Exchanges::Anneal(double heat) {
  constexpr double kLearningRate = 0.05;
  const Pacer pacer(length_, meter_);
  Settle();
  double least_effects = 0;  // A running mean.
  for (double progress = 0; progress < 1 && !ranked_.empty() && removed_.size() > 0;) {
    meter_.Spend(50);
    if (meter_.spent() >= next_ranking_) Rank();
    least_effects += kLearningRate * (effects_[DrawRemoved()] - least_effects);
    Move(heat * least_effects * (1 - progress));
    progress = pacer.Progress();
  }
}

void Exchanges::Offer() { trial_.Offer(removed_.items(), tally_, tally_); }

}  // namespace k2ga
