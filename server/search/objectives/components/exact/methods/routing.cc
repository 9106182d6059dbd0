#include "server/search/objectives/components/exact/methods/routing.h"

#include <cmath>
#include <queue>

namespace k2ga {

Routing::Routing(const Kernel& kernel, bool by_trees)
    : kernel_(kernel),
      graph_(kernel.graph),
      by_trees_(by_trees),
      length_(kernel.size(), 0),
      past_(kernel.size() + 1, 0),
      current_(past_),
      sources_(AllNodes(graph_)),
      parent_(kernel.size(), kNoNode),
      below_(kernel.size(), 0) {}

void Routing::Advance(Cost budget, Work end, Random& random, Meter& meter) {
  constexpr size_t kPricings = 12;  // In a round: fresher lengths, against a pass for each.
  while (meter.spent() < end) {
    if (sent_ == 0) {
      meter.Spend(1 + std::ssize(sources_));
      random.Shuffle(sources_);
    }
    if (sent_ % (1 + sources_.size() / kPricings) == 0) Price(budget, meter);
    if (by_trees_) {
      SendOverForest(meter);
    } else if (sent_ < sources_.size()) {
      SendFrom(sources_[sent_++], meter);
    }
    if (by_trees_ || sent_ == sources_.size()) EndRound();
  }
}

Ceilings Routing::Average(Meter& meter) const {
  const std::vector<double>& sums = rounds_ == 0 ? current_ : past_;
  const double weight = rounds_ == 0 ? 1 : past_weight_;
  long double total = sums.back() / weight + static_cast<long double>(kernel_.constant);
  std::vector<double> ceilings;
  for (NodeId node = 0; node < kernel_.choices(); ++node) {
    ceilings.push_back(sums[node] / weight + static_cast<double>(kernel_.inner[node]));
    total += kernel_.inner[node];
  }
  return {total, ceilings, kernel_.costs, meter};
}

void Routing::Price(Cost budget, Meter& meter) {
  const auto round = static_cast<double>(rounds_ + 1);
  const double share = static_cast<double>(sent_) / static_cast<double>(sources_.size());
  const double seen = past_weight_ + round * share;
  // The exponent of the lengths. It grows, so that paths shun the highest ceilings ever more.
  const double sharpness = by_trees_ ? 2 + std::log(round) : 1 + 1.5 * std::sqrt(round + share);
  double highest = 1e-300;
  for (NodeId node = 0; node < kernel_.choices(); ++node) {
    constexpr double kPrior = 0.1;  // In rounds: the weight of a guess from the node's own edges.
    const double guess =
        (1.0 + graph_.WeightOf(node)) * graph_.Degree(node) * graph_.usual_weight();
    const double ceiling =
        (past_[node] + round * current_[node] + kPrior * guess) / (seen + kPrior);
    length_[node] = (ceiling + static_cast<double>(kernel_.inner[node])) /
                    static_cast<double>(kernel_.costs[node]);
    highest = std::max(highest, length_[node]);
  }
  meter.Spend(20 * Work{kernel_.choices()});
  const std::span<double> lengths = std::span(length_).first(kernel_.choices());
  for (double& length : lengths) length = 1e-200 + std::pow(length / highest, sharpness);
  // The lengths are scaled to cost the budget, with none above 1.
  constexpr int kMostScalings = 30;
  double scale = 0;
  for (int scaling = 0; scaling < kMostScalings; ++scaling) {
    meter.Spend(std::ssize(lengths));
    auto left = static_cast<double>(budget);
    double uncapped = 0;
    for (size_t node = 0; node < lengths.size(); ++node) {
      const auto cost = static_cast<double>(kernel_.costs[node]);
      if (lengths[node] * scale >= 1) {
        left -= cost;
      } else {
        uncapped += cost * lengths[node];
      }
    }
    if (uncapped == 0 || left <= 1.001 * scale * uncapped) break;
    scale = left / uncapped;
  }
  for (double& length : lengths) length = std::min(1.0, length * scale);
}

void Routing::Grow(NodeId root, double reach, Meter& meter) {
  using Entry = std::pair<double, NodeId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  reached_.clear();
  parent_[root] = root;
  // Lengths are on the nodes, so the first way to one is the shortest.
  for (queue.emplace(length_[root], root); !queue.empty();) {
    const auto [distance, node] = queue.top();
    queue.pop();
    meter.Spend(35 + graph_.Degree(node));
    reached_.push_back(node);
    below_[node] = graph_.WeightOf(node);
    for (const NodeId neighbour : graph_.Neighbours(node)) {
      if (parent_[neighbour] != kNoNode || distance + length_[neighbour] >= reach) continue;
      parent_[neighbour] = node;
      queue.emplace(distance + length_[neighbour], neighbour);
    }
  }
}

// Half of each pair goes from either end.
void Routing::SendFrom(NodeId source, Meter& meter) {
  const double half = graph_.WeightOf(source) / 2.0;
  if (half == 0) return;
  Grow(source, 1, meter);
  below_[source] = 0;
  for (size_t i = reached_.size(); i-- > 0;) {
    const NodeId node = reached_[i];
    current_[node] += half * below_[node];
    if (i > 0) below_[parent_[node]] += below_[node];
    parent_[node] = kNoNode;
  }
  current_.back() += half * below_[source];
}

void Routing::SendOverForest(Meter& meter) {
  for (const NodeId root : sources_) {
    if (parent_[root] != kNoNode) continue;
    Grow(root, std::numeric_limits<double>::infinity(), meter);
    // A pair passes the node where its ends meet, and each one below that on the way.
    for (size_t i = reached_.size() - 1; i > 0; --i) {
      const NodeId node = reached_[i];
      const double meeting = below_[parent_[node]] * below_[node];
      current_[parent_[node]] += meeting;
      current_.back() += meeting;
      below_[parent_[node]] += below_[node];
    }
    for (const NodeId node : reached_)
      current_[node] += below_[node] * (below_[root] - below_[node]);
  }
  std::ranges::fill(parent_, kNoNode);
}

void Routing::EndRound() {
  const auto weight = static_cast<double>(++rounds_);
  for (size_t i = 0; i < past_.size(); ++i) past_[i] += weight * std::exchange(current_[i], 0);
  past_weight_ += weight;
  sent_ = 0;
}

}  // namespace k2ga
