#include "server/search/objectives/components/order/departure_annealer.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace k2ga {
namespace {

class DepartureAnnealer {
 public:
  DepartureAnnealer(const OrderProblem& problem, std::span<const NodeId> order, const Curve& curve,
                    Meter& meter)
      : problem_(problem),
        graph_(problem.graph),
        order_(order),
        meter_(meter),
        last_(static_cast<int32_t>(order.size())),
        nodes_(graph_.node_count()),
        departures_(last_ + 1) {
    FindDepartures();
    PriceDepartures(curve);
    PriceNodes();
  }

  void Run(double heat, Work work, Random& random) {
    constexpr int kSteps = 16;            // Of falling heat. The last only descends.
    constexpr int32_t kUsualDegree = 12;  // Hubs above it get fewer tries: they seldom move.
    const Work start = meter_.spent();
    for (int step = 1; step <= kSteps && !movable_.empty(); ++step) {
      const double now = usual_cost_ * heat * (kSteps - step) / kSteps;
      while (meter_.spent() < start + work / kSteps * step) {
        meter_.Spend(4);
        // In turn, for the cache's sake.
        const NodeId node = movable_[turn_++ % movable_.size()];
        const std::span<const NodeId> beside = graph_.Neighbours(node);
        if (beside.size() > kUsualDegree && random.Below(beside.size()) >= kUsualDegree) continue;
        const Node& model = nodes_[random.Pick(beside)];
        if (!model.follows && model.time != nodes_[node].time) Try(node, model.time, now, random);
      }
    }
  }

  [[nodiscard]] std::vector<NodeId> Order() const {
    std::vector<std::pair<int32_t, NodeId>> timed;
    for (int32_t position = 0; position < last_; ++position) {
      if (nodes_[order_[position]].fixed) timed.emplace_back(position, order_[position]);
    }
    for (const NodeId node : movable_) {
      if (nodes_[node].later > 0) timed.emplace_back(nodes_[node].time, node);
    }
    meter_.Spend(std::ssize(movable_) + 20 * std::ssize(timed));
    std::ranges::sort(timed);
    std::vector<NodeId> order;
    for (const auto& [time, node] : timed) order.push_back(node);
    return order;
  }

 private:
  static constexpr int32_t kNever = -1;

  struct Node {
    int32_t time = kNever;
    int32_t later = 0;     // The neighbours that depart later.
    Weight weight = 0;     // With its leaves.
    bool follows = false;  // It is a leaf that moves with its neighbour.
    bool fixed = true;
    double cost = std::numeric_limits<double>::infinity();
  };

  // The nodes that depart together.
  struct Departure {
    double wait = 0;      // The area that each of its nodes adds.
    double crowding = 0;  // The area that each pair of its nodes adds, where pairs count.
    double height = 0;
    Weight weight = 0;
    Weight room = -1;  // The most that it may weigh.
  };

  void FindDepartures() {
    const Components left = FindComponents(graph_, order_, meter_);
    std::vector<uint8_t> absent = Flags(graph_, order_);
    const std::vector<uint8_t> removed = absent;
    const auto size_at = [&](NodeId node) {
      return absent[node] != 0 ? 0 : left.sizes[left.of_node[node]];
    };
    const std::span<const NodeId> around = graph_.Neighbours(order_.back());
    if (around.empty()) return;
    const NodeId root = std::ranges::max(around, {}, size_at);
    if (size_at(root) == 0) return;
    std::vector<NodeId> group;
    const auto flood = [&](NodeId from, int32_t time) {
      group.assign(1, from);
      nodes_[from].time = time;
      bool split_later = false;
      for (size_t head = 0; head < group.size(); ++head) {
        meter_.Spend(8 + graph_.Degree(group[head]));
        for (const NodeId other : graph_.Neighbours(group[head])) {
          if (absent[other] != 0 || nodes_[other].time != kNever) continue;
          nodes_[other].time = time;
          group.push_back(other);
          split_later |= removed[other] != 0;
        }
      }
      departures_[time].room = split_later ? -1 : graph_.total_weight();
      for (const NodeId node : group) {
        departures_[time].weight += graph_.WeightOf(node);
        nodes_[node].fixed = split_later;
      }
    };
    flood(root, last_);
    for (int32_t position = last_ - 1; position >= 0; --position) {
      const NodeId node = order_[position];
      absent[node] = 0;
      const auto departs = [&](NodeId other) { return nodes_[other].time != kNever; };
      if (std::ranges::any_of(graph_.Neighbours(node), departs)) flood(node, position);
    }
  }

  void PriceDepartures(const Curve& curve) {
    const bool pairs = problem_.counts_pairs;
    const std::vector<Value>& values = curve.values;
    Value most = problem_.cap + problem_.super_source;
    if (pairs) {
      const Value spare = most - values.back() + Pairs(departures_[last_].weight);
      most = static_cast<Value>(std::sqrt(2 * static_cast<double>(spare)));
    }
    double wait = 0;
    for (int32_t position = 0; position <= last_; ++position) {
      Departure& group = departures_[position];
      group.wait = wait;
      group.room = static_cast<Weight>(std::min<Value>(group.room, most));
      if (position == last_) break;
      group.height = static_cast<double>(values[position + 1]);
      if (pairs) group.crowding = curve.spent.back() - curve.spent[position + 1];
      wait += problem_.costs.AmountOfNode(order_[position]) *
              (pairs ? static_cast<double>(curve.largest[position + 1]) : 1);
    }
    usual_cost_ = curve.spent.back() / last_;
  }

  void PriceNodes() {
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      meter_.Spend(8 + graph_.Degree(node));
      Node& own = nodes_[node];
      if (own.fixed) continue;
      for (const NodeId other : graph_.Neighbours(node))
        own.later += nodes_[other].time > own.time ? 1 : 0;
      const NodeId stem = graph_.Neighbours(node)[0];
      if (graph_.Degree(node) == 1 && graph_.Degree(stem) > 1 && nodes_[stem].time == own.time) {
        nodes_[stem].weight += graph_.WeightOf(node);
        own.follows = true;
        continue;
      }
      own.weight += graph_.WeightOf(node);
      if (!problem_.costs.IsProtected(node)) own.cost = problem_.costs.AmountOfNode(node);
      movable_.push_back(node);
    }
  }

  // Without the product of an infinite cost and a height of zero.
  [[nodiscard]] double RemovalPrice(const Node& node, int32_t time) const {
    return node.cost * std::max(1.0, departures_[time].height);
  }

  void Try(NodeId node, int32_t to, double heat, Random& random) {
    Node& own = nodes_[node];
    Departure& source = departures_[own.time];
    Departure& target = departures_[to];
    if (target.weight + own.weight > target.room) return;
    meter_.Spend(14 + 2 * Work{graph_.Degree(node)});
    const int32_t low = std::min(own.time, to);
    const int32_t high = std::max(own.time, to);
    const int32_t sign = to > own.time ? 1 : -1;
    const auto is_passed = [&](const Node& other) {
      return other.time >= low && other.time < high && !other.follows;
    };
    double rise = own.weight * (target.wait + target.crowding * target.weight - source.wait -
                                source.crowding * (source.weight - own.weight));
    int32_t later = 0;
    for (const NodeId neighbour : graph_.Neighbours(node)) {
      const Node& other = nodes_[neighbour];
      later += other.time > to && !other.follows ? 1 : 0;
      if (is_passed(other) && other.later == (sign > 0 ? 0 : 1))
        rise += sign * RemovalPrice(other, other.time);
    }
    if (later > 0) rise += RemovalPrice(own, to);
    if (own.later > 0) rise -= RemovalPrice(own, own.time);
    constexpr double kHopeless = 16;  // A rise of so many temperatures is not worth a draw.
    const double scale = heat * departures_[low].height;
    const bool accepted =
        rise <= 0 || (rise < kHopeless * scale && random.Chance(std::exp(-rise / scale)));
    if (!accepted) return;
    for (const NodeId neighbour : graph_.Neighbours(node)) {
      if (is_passed(nodes_[neighbour])) nodes_[neighbour].later += sign;
    }
    source.weight -= own.weight;
    target.weight += own.weight;
    own.time = to;
    own.later = later;
  }

  const OrderProblem& problem_;
  const Graph& graph_;
  std::span<const NodeId> order_;
  Meter& meter_;
  int32_t last_;  // The departure of what is left in the end.
  std::vector<Node> nodes_;
  std::vector<Departure> departures_;
  std::vector<NodeId> movable_;
  size_t turn_ = 0;
  double usual_cost_ = 1;
};

}  // namespace

std::vector<NodeId> AnnealDepartures(const OrderProblem& problem, std::span<const NodeId> order,
                                     const Curve& curve, double heat, Work work, Trial& trial) {
  if (order.empty()) return {};
  DepartureAnnealer annealer(problem, order, curve, trial.meter());
  annealer.Run(heat, work, trial.random());
  return annealer.Order();
}

}  // namespace k2ga
