#include "server/search/objectives/directed/strong/layer_annealer.h"

#include <algorithm>
#include <cmath>

#include "server/graph/index_set.h"

namespace k2ga {
namespace {

class LayerAnnealer {
 public:
  LayerAnnealer(const StrongObjective& objective, const Costs& costs, const Layering& layering,
                std::span<const NodeId> start, Trial& trial)
      : arrows_(objective.arrows()),
        units_(objective.units()),
        costs_(costs),
        layering_(layering),
        links_(objective.traits().links),
        random_(trial.random()),
        meter_(trial.meter()),
        parts_(arrows_, units_),
        flags_(Flags(objective.graph(), start)),
        fixed_(Flags(objective.graph(), start.first(layering.held))),
        places_(units_.real_nodes(), kNowhere),
        removed_(units_.real_nodes()) {
    for (NodeId node = 0; node < arrows_.node_count(); ++node) {
      if (arrows_.Out(node).empty()) fixed_[node] = 1;
      if (fixed_[node] == 0 && node < units_.real_nodes()) movable_.push_back(node);
    }
    Relayer();
    price_ = FirstPrice(start.subspan(layering.held), objective.graph().usual_weight());
  }

  void Run(RunLength length) {
    // The price changes so often in a run, and the layers are made anew so often.
    constexpr Work kSteps = 1500;
    constexpr Work kPassesBetweenRelayerings = 40;
    constexpr double kLastHeat = 1.0 / 3;
    const Pacer pacer(length, meter_);
    const double first_price = price_;
    Work next_relayering = meter_.spent() + kPassesBetweenRelayerings * arrows_.pass();
    for (double progress = 0; progress < 1 && !movable_.empty();) {
      temperature_ = layering_.heat * std::pow(kLastHeat, progress) * price_ * costs_.mean();
      for (const Work end = meter_.spent() + 200 + length.work / kSteps; meter_.spent() < end;) {
        const bool returns = removed_.size() > 0 && random_.Chance(0.5);
        Move(returns ? random_.Pick(removed_.items()) : random_.Pick(movable_));
      }
      price_ = std::clamp(price_ * PriceStep(), 1e-4 * first_price, 1e4 * first_price);
      progress = pacer.Progress();
      if (meter_.spent() < next_relayering) continue;
      ReadFlags();
      Relayer();
      next_relayering = meter_.spent() + kPassesBetweenRelayerings * arrows_.pass();
    }
    ReadFlags();
  }

  [[nodiscard]] std::span<const uint8_t> flags() const { return flags_; }

 private:
  static constexpr int32_t kNoLayer = -1;
  // Every comparison with the level of a removed node is false.
  struct Place {
    double level;
    int32_t layer;
  };
  static constexpr Place kNowhere{std::numeric_limits<double>::quiet_NaN(), kNoLayer};
  struct Layer {
    Weight weight = 0;
    NodeId nodes = 0;
  };

  // Calls `visit` with each node that an arc leads to, or comes from, and with the link between.
  void ForEachNeighbour(NodeId node, bool backward, const auto& visit) const {
    const std::span<const NodeId> row = arrows_.Next(node, backward);
    meter_.Spend(2 + (links_ ? 3 : 1) * std::ssize(row));
    for (const NodeId next : row) {
      if (!links_) {
        visit(next, kNoNode);
      } else if (fixed_[next] == 0) {
        const std::span<const NodeId> ends = arrows_.Next(next, backward);
        visit(ends.front() == node ? ends.back() : ends.front(), next);
      }
    }
  }

  // Makes each strong component a layer.
  void Relayer() {
    parts_.Reset(flags_, meter_);
    layers_.assign(parts_.count(), {});
    unused_.clear();
    removed_.Clear();
    tally_ = 0;
    for (const NodeId node : movable_) {
      const int32_t part = parts_.PartOf(node);
      places_[node] = kNowhere;
      if (part == StrongParts::kRemoved) {
        removed_.Insert(node);
      } else {
        Enter(node, {static_cast<double>(-part), part});
      }
    }
    if (links_) ReadFlags();
    cost_ = 0;
    for (NodeId node = 0; node < arrows_.node_count(); ++node)
      cost_ += flags_[node] != 0 ? costs_.Of(node) : 0;
  }

  void ReadFlags() {
    if (!links_) {
      for (const NodeId node : movable_) flags_[node] = places_[node].layer == kNoLayer ? 1 : 0;
      return;
    }
    for (NodeId link = units_.real_nodes(); link < arrows_.node_count(); ++link)
      flags_[link] &= fixed_[link];
    for (const NodeId node : movable_) {
      ForEachNeighbour(node, /*backward=*/false, [&](NodeId next, NodeId link) {
        if (places_[next].level < places_[node].level) flags_[link] = 1;
      });
    }
  }

  // What the cheaper of the removed nodes would add to the measure, for their cost.
  double FirstPrice(std::span<const NodeId> start, double usual_weight) {
    constexpr int kDraws = 50;
    constexpr Work kMostForEach = 2'000;
    const Measure measure = layering_.measure;
    const double least = measure.counts_pairs() ? usual_weight * usual_weight : usual_weight;
    std::vector<double> rates;
    for (int draw = 0; draw < kDraws && !start.empty(); ++draw) {
      const NodeId node = random_.Pick(start);
      const StrongParts::Joint joint = parts_.Join(node, meter_, kMostForEach);
      const double rise = measure.counts_pairs() ? static_cast<double>(joint.pairs)
                                                 : joint.whole.weight - joint.heaviest_piece;
      if (rise > 0 && costs_.Of(node) > 0)
        rates.push_back(rise / static_cast<double>(costs_.Of(node)));
    }
    std::ranges::sort(rates);
    return rates.empty() ? least / costs_.mean() : rates[rates.size() / 6];
  }

  [[nodiscard]] double PriceStep() const {
    constexpr double kGain = 0.02;
    const Constraint& constraint = layering_.constraint;
    const auto slack = static_cast<double>(constraint.Slack(tally_, cost_));
    // A limit of 0 leaves no slack to tell by.
    if (constraint.limit == 0) return slack < 0 ? 1 - kGain : 1 + kGain / 3;
    const double near = constraint.limit
                            ? -0.1 * static_cast<double>(*constraint.limit)
                            : 2 * costs_.mean() + 0.02 * static_cast<double>(constraint.budget);
    return 1 - kGain * std::clamp(slack / near, -1.0, 1.0);
  }

  void Resize(int32_t index, NodeId node, int sign) {
    Layer& layer = layers_[index];
    const auto weight = static_cast<Weight>(units_[node]);
    const Measure measure = layering_.measure;
    tally_ -= measure.Of(layer.weight) + sign * measure.Own(weight);
    layer = {layer.weight + sign * weight, layer.nodes + sign};
    tally_ += measure.Of(layer.weight);
  }
  void Enter(NodeId node, Place place) {
    places_[node] = place;
    if (place.layer != kNoLayer) Resize(place.layer, node, 1);
  }
  // Gives the node another place, which may be nowhere, and remembers the last.
  void Put(NodeId node, Place place) {
    const Place last = moved_.emplace_back(node, places_[node]).second;
    if (last.layer != kNoLayer) Resize(last.layer, node, -1);
    Enter(node, place);
  }

  // An empty layer, just after what leads to the node or just before what it leads to.
  Place NewLayer(NodeId node, bool after) {
    const double sign = after ? 1 : -1;
    double near = -HUGE_VAL;
    double far = HUGE_VAL;
    // Links are removed one by one, so there any neighbour is worth going by.
    const double share = links_ && random_.Chance(0.5) ? random_.Unit() : 1;
    ForEachNeighbour(node, after, [&](NodeId other, NodeId /*link*/) {
      const double level = sign * places_[other].level;
      if (level > near && (share == 1 || random_.Chance(share))) near = level;
    });
    ForEachNeighbour(node, !after, [&](NodeId other, NodeId /*link*/) {
      const double level = sign * places_[other].level;
      if (level > near && level < far) far = level;
    });
    const auto room = static_cast<double>(parts_.count() + 1);
    if (near == -HUGE_VAL) near = (far == HUGE_VAL ? 0 : far) - room;
    if (far == HUGE_VAL) far = near + room;
    const double level = std::lerp(near, far, random_.Unit());
    if (level <= near || level >= far) return kNowhere;
    if (unused_.empty()) {
      unused_.push_back(static_cast<int32_t>(layers_.size()));
      layers_.emplace_back();
    }
    return {sign * level, unused_.back()};
  }

  Place Propose(NodeId node) {
    constexpr double kRemove = 0.1;
    constexpr double kJoin = 0.4;
    const double lot = random_.Unit();
    const bool backward = random_.Chance(0.5);
    if (lot < kRemove && !links_ && places_[node].layer != kNoLayer) return kNowhere;
    if (lot >= kJoin) return NewLayer(node, backward);
    NodeId other = random_.Pick(arrows_.Next(node, backward));
    if (links_) other = random_.Pick(arrows_.Next(other, backward));
    return places_[other].layer != kNoLayer ? places_[other] : NewLayer(node, backward);
  }

  // What it costs that nothing leads backward with the node at this level. The nodes for which it
  // pays are listed as `evicted_`, those with an arc each way twice. Nothing if it cannot be done.
  std::optional<Cost> CostAt(NodeId node, double level) {
    Cost cost = 0;
    bool barred = false;
    evicted_.clear();
    const auto pay = [&](NodeId choice) {
      barred |= costs_.IsProtected(choice);
      if (!links_) evicted_.push_back(choice);
      if (links_ && !barred) cost += costs_.Of(choice);
    };
    ForEachNeighbour(node, /*backward=*/true, [&](NodeId other, NodeId link) {
      if (places_[other].level > level) pay(links_ ? link : other);
    });
    ForEachNeighbour(node, /*backward=*/false, [&](NodeId other, NodeId link) {
      if (places_[other].level < level) pay(links_ ? link : other);
    });
    return barred ? std::nullopt : std::optional(cost);
  }

  void Move(NodeId node) {
    constexpr size_t kMostEvicted = 8;
    meter_.Spend(15);
    const Place from = places_[node];
    const Place to = Propose(node);
    if (to.layer == from.layer || (to.layer == kNoLayer && costs_.IsProtected(node))) return;
    const Cost before = links_ ? CostAt(node, from.level).value_or(0) : 0;
    const std::optional<Cost> after = CostAt(node, to.level);
    if (!after || evicted_.size() > kMostEvicted) return;
    Cost extra = *after - before;
    if (from.layer == kNoLayer) extra -= costs_.Of(node);
    if (to.layer == kNoLayer) extra += costs_.Of(node);
    const Value tally = tally_;
    moved_.clear();
    for (const NodeId other : evicted_) {
      if (places_[other].layer == kNoLayer) continue;
      Put(other, kNowhere);
      extra += costs_.Of(other);
    }
    Put(node, to);
    const double rise = static_cast<double>(tally_ - tally) + price_ * static_cast<double>(extra);
    if (rise <= 0 || rise < -temperature_ * std::log(1 - random_.Unit())) return Commit(to, extra);
    if (to.layer != kNoLayer) Resize(to.layer, node, -1);
    for (const auto& [each, last] : moved_) Enter(each, last);
  }

  void Commit(Place entered, Cost extra) {
    cost_ += extra;
    if (!unused_.empty() && unused_.back() == entered.layer) unused_.pop_back();
    for (const auto& [node, last] : moved_) {
      if (places_[node].layer == kNoLayer) removed_.Insert(node);
      if (last.layer == kNoLayer) {
        removed_.Erase(node);
      } else if (layers_[last.layer].nodes == 0 &&
                 std::ranges::count(
                     std::span(unused_).last(std::min(unused_.size(), moved_.size())),
                     last.layer) == 0) {
        unused_.push_back(last.layer);
      }
    }
  }

  const Digraph& arrows_;
  const Weighing& units_;
  const Costs& costs_;
  const Layering& layering_;
  const bool links_;
  Random& random_;
  Meter& meter_;
  StrongParts parts_;
  std::vector<uint8_t> flags_;  // Of the removed nodes, as of the last ReadFlags.
  std::vector<uint8_t> fixed_;  // Held, or on no cycle.
  std::vector<NodeId> movable_;
  std::vector<Place> places_;
  std::vector<Layer> layers_;
  std::vector<int32_t> unused_;  // Layers.
  IndexSet removed_;             // Of the movable nodes.
  std::vector<NodeId> evicted_;
  std::vector<std::pair<NodeId, Place>> moved_;  // In this move, with where they were.
  Value tally_ = 0;
  Cost cost_ = 0;
  double price_ = 0;  // Of a unit of cost, in the measure.
  double temperature_ = 0;
};

}  // namespace

void AnnealLayers(const StrongObjective& objective, const Costs& costs, const Layering& layering,
                  RunLength length, std::vector<NodeId>& nodes, Trial& trial) {
  LayerAnnealer annealer(objective, costs, layering, nodes, trial);
  annealer.Run(length);
  nodes.resize(layering.held);
  const std::vector<uint8_t> held = Flags(objective.graph(), nodes);
  for (NodeId node = 0; node < std::ssize(held); ++node) {
    if (annealer.flags()[node] > held[node]) nodes.push_back(node);
  }
}

}  // namespace k2ga
