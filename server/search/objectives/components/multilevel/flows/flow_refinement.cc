#include "server/search/objectives/components/multilevel/flows/flow_refinement.h"

#include <algorithm>
#include <numeric>

#include "server/search/objectives/components/multilevel/flows/net_network.h"

namespace k2ga {
namespace {

class FlowRefiner {
 public:
  FlowRefiner(Partition& partition, const Energy& energy, Random& random, Meter& meter)
      : partition_(partition),
        graph_(partition.graph()),
        energy_(energy),
        random_(random),
        meter_(meter),
        position_(graph_.vertex_count(), kNone),
        net_seen_(graph_.net_count(), 0),
        sides_(partition.part_bound()) {}

  void Run(double width) {
    std::vector<std::vector<NetId>> borders(partition_.part_bound());
    for (const NetId net : partition_.cut_nets()) {
      const std::span<const VertexId> pins = graph_.Pins(net);
      meter_.Spend(4 * std::ssize(pins));
      Mass heaviest = 0;
      for (const VertexId pin : pins)
        heaviest = std::max(heaviest, partition_.MassOf(partition_.PartOf(pin)));
      for (const VertexId pin : pins) {
        std::vector<NetId>& border = borders[partition_.PartOf(pin)];
        if (kMuchHeavier * partition_.MassOf(partition_.PartOf(pin)) < heaviest) continue;
        if (border.empty() || border.back() != net) border.push_back(net);
      }
    }
    std::vector<PartId> order(borders.size());
    std::iota(order.begin(), order.end(), 0);
    random_.Shuffle(order);
    for (const PartId part : order) {
      if (borders[part].empty()) continue;
      centre_ = part;
      GrowCorridor(borders[part], width);
      BuildNetwork();
      network_.Solve(meter_);
      ApplyChanges();
      for (const Member& member : corridor_) position_[member.vertex] = kNone;
    }
  }

 private:
  static constexpr Mass kMuchHeavier = 2;     // Such a neighbour's turn covers the shared border.
  static constexpr Range kShift{0.02, 0.5};   // Of the reach; more makes vertices stickier.
  static constexpr double kSmallPart = 16;    // A part this far below the reach may go whole.
  static constexpr size_t kHub = 200;         // A net with more pins would flood the corridor.
  static constexpr double kLeastPrice = 0.6;  // Of the energy's, or slack would be spent at once.
  static constexpr Range kPriceFactor{0.7, 1.6};  // Other prices trade cut for mass otherwise.

  struct Member {
    VertexId vertex;
    PartId other;  // The part that it lies in when it is not in the centre.
  };
  // A part, as the present corridor sees it.
  struct Side {
    int32_t turn = 0;
    double room = 0;        // The bulk that the corridor may still take of it.
    double slope = 0;       // The tally's rise for a unit of mass.
    double stickiness = 0;  // What a change costs beyond the slope, since the tally is convex.
  };

  void GrowCorridor(std::span<const NetId> border, double width) {
    ++turn_;
    corridor_.clear();
    nets_.clear();
    std::vector<PartId> beside;
    double around = 0;
    const auto own = static_cast<double>(partition_.MassOf(centre_));
    for (const NetId net : border) {
      meter_.Spend(2 * std::ssize(graph_.Pins(net)));
      for (const VertexId pin : graph_.Pins(net)) {
        const PartId part = partition_.PartOf(pin);
        if (part == centre_ || std::exchange(sides_[part].turn, turn_) == turn_) continue;
        beside.push_back(part);
        around += static_cast<double>(partition_.MassOf(part));
      }
    }
    const double reach = width * std::min(own, 2 * around);
    const double shift = reach * random_.LogUniform(kShift);
    SetSide(centre_, reach, shift);
    for (const PartId part : beside) {
      const auto mass = static_cast<double>(partition_.MassOf(part));
      SetSide(part, kSmallPart * mass < own * width ? own : width * mass, shift);
    }
    outer_room_ = reach;
    for (const NetId net : border) {
      const std::span<const VertexId> pins = graph_.Pins(net);
      const auto across = std::ranges::find_if(
          pins, [&](VertexId pin) { return partition_.PartOf(pin) != centre_; });
      if (across != pins.end()) Enter(net, partition_.PartOf(*across), true);
    }
    for (size_t head = 0; head < corridor_.size(); ++head) {
      const Member member = corridor_[head];
      for (const NetId net : graph_.Nets(member.vertex)) Enter(net, member.other, false);
    }
  }

  void SetSide(PartId part, double room, double shift) {
    const Measure measure = partition_.measure();
    const Mass mass = partition_.MassOf(part);
    const Mass step = std::max<Mass>(1, std::min(mass, static_cast<Mass>(shift)));
    const double up =
        static_cast<double>(measure.Of(mass + step) - measure.Of(mass)) / static_cast<double>(step);
    const double down =
        static_cast<double>(measure.Of(mass) - measure.Of(mass - step)) / static_cast<double>(step);
    sides_[part] = {turn_, room, (up + down) / 2, (up - down) / 2};
  }

  // Takes in the net's pins while there is room. The pins of a border net always have room.
  void Enter(NetId net, PartId across, bool on_border) {
    if (std::exchange(net_seen_[net], turn_) == turn_) return;
    nets_.push_back(net);
    const std::span<const VertexId> pins = graph_.Pins(net);
    meter_.Spend(4 + 3 * std::ssize(pins));
    if (pins.size() > kHub) return;
    for (const VertexId pin : pins) {
      const PartId part = partition_.PartOf(pin);
      Side& side = sides_[part];
      if (position_[pin] != kNone || side.turn != turn_) continue;
      const double bulk = graph_.BulkOf(pin);
      if (!on_border && (side.room < bulk || (part != centre_ && outer_room_ < bulk))) continue;
      side.room -= bulk;
      if (part != centre_) outer_room_ -= bulk;
      position_[pin] = static_cast<int32_t>(corridor_.size());
      corridor_.push_back({pin, part == centre_ ? across : part});
    }
  }

  // The source's side is the centre.
  void BuildNetwork() {
    price_ = std::max(energy_.price() * kLeastPrice, energy_.PriceAt(partition_.standing())) *
             random_.LogUniform(kPriceFactor);
    network_.Reset(static_cast<int32_t>(corridor_.size()));
    const Side& centre = sides_[centre_];
    for (const auto [vertex, other] : corridor_) {
      meter_.Spend(8);
      const double pull =
          static_cast<double>(graph_.MassOf(vertex)) * (sides_[other].slope - centre.slope);
      const double hold = graph_.BulkOf(vertex) * (sides_[other].stickiness + centre.stickiness);
      const double supply = partition_.PartOf(vertex) == centre_ ? pull + hold : pull - hold;
      network_.AddSupply(position_[vertex], CapacityOf(supply / price_));
    }
    for (const NetId net : nets_) AddNet(net);
  }

  void AddNet(NetId net) {
    meter_.Spend(10 + 4 * std::ssize(graph_.Pins(net)));
    // Whether the net can end up whole within the centre, and within one other part.
    bool inside = true;
    bool outside = true;
    PartId other = kNone;
    free_.clear();
    for (const VertexId pin : graph_.Pins(net)) {
      const int32_t position = position_[pin];
      const PartId part = position == kNone ? partition_.PartOf(pin) : corridor_[position].other;
      if (position != kNone) free_.push_back(position);
      if (position == kNone && part != centre_) inside = false;
      if (part == centre_ || (other != kNone && other != part)) outside = false;
      other = part;
    }
    if (free_.empty()) return;
    const auto saving = [&](PartId part) {
      const Hypergraph::Net& whole = graph_.net(net);
      const double saved = price_ * static_cast<double>(whole.cost) / energy_.goal().node_cost +
                           static_cast<double>(partition_.measure().OwnOf(whole.own_pairs)) -
                           static_cast<double>(whole.mass) * sides_[part].slope;
      return CapacityOf(std::max(0.0, saved) / price_);
    };
    AddNetSavings(network_, free_, inside ? saving(centre_) : 0, outside ? saving(other) : 0);
  }

  // The vertices that change sides, in groups that share no net.
  std::vector<std::vector<Member>> GroupChanges() {
    ++turn_;
    std::vector<std::vector<Member>> groups;
    std::vector<bool> taken(corridor_.size());
    const auto take = [&](int32_t position, std::vector<Member>& group) {
      if (position == kNone || taken[position]) return;
      taken[position] = true;
      const auto [vertex, other] = corridor_[position];
      const PartId to = network_.OnSinkSide(position) ? other : centre_;
      if (to != partition_.PartOf(vertex)) group.push_back({vertex, to});
    };
    meter_.Spend(3 * std::ssize(corridor_));
    for (int32_t position = 0; position < std::ssize(corridor_); ++position) {
      std::vector<Member> group;
      take(position, group);
      for (size_t head = 0; head < group.size(); ++head) {
        for (const NetId net : graph_.Nets(group[head].vertex)) {
          if (std::exchange(net_seen_[net], turn_) == turn_) continue;
          meter_.Spend(4 + 2 * std::ssize(graph_.Pins(net)));
          for (const VertexId pin : graph_.Pins(net)) take(position_[pin], group);
        }
      }
      if (!group.empty()) groups.push_back(std::move(group));
    }
    return groups;
  }

  // Moves each vertex to its other part, so that a second call undoes the first.
  void Flip(std::span<Member> moves) {
    for (Member& move : moves) {
      meter_.Spend(partition_.MoveWork(move.vertex));
      partition_.Move(move.vertex, std::exchange(move.other, partition_.PartOf(move.vertex)));
    }
  }

  bool Try(std::span<Member> moves) {
    const double before = energy_(partition_.standing());
    Flip(moves);
    if (energy_(partition_.standing()) <= before) return true;
    Flip(moves);
    return false;
  }

  // A group that spends nodes may fit only after one that frees some, or together with it.
  void ApplyChanges() {
    std::vector<std::vector<Member>> groups = GroupChanges();
    for (int pass = 0; pass < 2; ++pass) {
      if (std::erase_if(groups, [&](std::vector<Member>& group) { return Try(group); }) == 0) break;
    }
    if (groups.size() < 2) return;
    std::vector<Member> rest;
    for (const std::vector<Member>& group : groups)
      rest.insert(rest.end(), group.begin(), group.end());
    Try(rest);
  }

  Partition& partition_;
  const Hypergraph& graph_;
  const Energy& energy_;
  Random& random_;
  Meter& meter_;

  PartId centre_ = kNone;
  int32_t turn_ = 0;
  double price_ = 1;
  double outer_room_ = 0;
  std::vector<Member> corridor_;
  std::vector<int32_t> position_;  // Of each vertex in the corridor, or kNone.
  std::vector<NetId> nets_;        // The nets that touch the corridor.
  std::vector<int32_t> net_seen_;
  std::vector<Side> sides_;
  std::vector<int32_t> free_;
  MinCut network_;
};

}  // namespace

void RefineByFlows(Partition& partition, const Energy& energy, double width, Random& random,
                   Meter& meter) {
  FlowRefiner(partition, energy, random, meter).Run(width);
}

}  // namespace k2ga
