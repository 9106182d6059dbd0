#include "server/search/objectives/components/annealing/part_annealer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "server/graph/index_set.h"
#include "server/search/objectives/components/annealing/borders.h"
#include "server/search/objectives/components/annealing/metropolis.h"

namespace k2ga {
namespace {

constexpr Work kMoveWork = 10;  // Drawing and deciding a move, beside the edges it looks at.
constexpr int kRestoresPerRemoval = 4;  // A removal that splits nothing is seldom accepted.

// The kinds of problem that the annealer is compiled for, from the narrowest and fastest on.
enum class Form : uint8_t {
  kPlain,     // Connected pairs under a budget of nodes, with no weights, costs or protection.
  kGuarded,   // Also protected nodes, which alone may have weights: a plain problem's contraction.
  kAny,       // Also any measure, any costs, and a limit in place of the budget.
  kWeighted,  // Also weights on removable nodes, and weights of zero.
};

template <Form kForm>
class PartAnnealerFor final : public PartAnnealer {
 public:
  PartAnnealerFor(const Subproblem& subproblem, CutTree& cuts)
      : subproblem_(subproblem),
        graph_(subproblem.graph),
        cuts_(cuts),
        per_cost_(1 / subproblem.costs.mean()),
        passed_over_(graph_.node_count(), 0),
        part_(graph_.node_count()),
        size_(graph_.node_count() + 2),
        population_(kWeighted ? size_.size() : 0),
        removed_(graph_.node_count()),
        contacts_(size_.size(), 0),
        evict_(size_.size(), 0),
        scratch_(graph_.node_count()) {
    unused_.reserve(size_.size());
    adjacent_.reserve(size_.size());
  }

  // Each round cools a little, splits and joins parts if that is due, and makes local moves.
  Result Run(std::span<const NodeId> start, const AnnealSettings& settings, RunLength length,
             Random& random, Meter& meter) override {
    Reset(start, settings, random);
    Result result;
    const Pacer pacer(length, meter);
    Work next_split = 0;
    int64_t passes = 0;
    for (double progress = 0; progress < 1;) {
      SetProgress(settings, progress);
      if (const Work before = meter.spent(); before >= next_split) {
        SplitPass(meter);
        if (price_ > base_price_ && ++passes % 2 == 0) JoinPass(settings.join_share, meter);
        const auto pass = static_cast<double>(meter.spent() - before);
        next_split = meter.spent() + static_cast<Work>(settings.moves_per_split * pass);
      }
      MakeLocalMoves(settings.merge_share, meter);
      if (const Value value = subproblem_.ValueOf(bound_, cost_); value < result.best_bound) {
        result.best_bound = value;
        result.best.assign(removed_.items().begin(), removed_.items().end());
      }

      const double before = std::exchange(progress, pacer.Progress());
      AdaptPrice(settings, progress - before);
    }
    result.last.assign(removed_.items().begin(), removed_.items().end());
    result.price = base_price_;
    return result;
  }

  void SetPrior(std::span<const float> scores) override {
    // The model is wrong about whole cliques at times, so every node keeps a third of its turns.
    constexpr float kMostPassedOver = 170;
    if (std::exchange(prior_, scores.data()) == scores.data()) return;
    for (size_t node = 0; node < scores.size(); ++node) {
      const float score = scores[node] > 0 ? std::min(scores[node], 1.0F) : 0;
      passed_over_[node] = static_cast<uint8_t>(kMostPassedOver * std::sqrt(score));
    }
  }

 private:
  static constexpr bool kPlain = kForm == Form::kPlain;
  static constexpr bool kPairs = kPlain || kForm == Form::kGuarded;  // Under a budget of nodes.
  static constexpr bool kWeighted = kForm == Form::kWeighted;

  using PartId = int32_t;
  static constexpr PartId kRemoved = 0;  // The part of the removed nodes. Its size stays zero.

  [[nodiscard]] Measure measure() const { return kPairs ? Measure() : subproblem_.measure; }
  [[nodiscard]] Cost CostOf(NodeId node) const { return kPairs ? 1 : subproblem_.costs.Of(node); }
  [[nodiscard]] double PriceOf(NodeId node) const {
    constexpr double kNever = 1e200;  // Above any gain, but finite: it may be multiplied by zero.
    if (kPlain) return price_;
    if (subproblem_.costs.IsProtected(node)) return kNever;
    return kPairs ? price_ : price_ * per_cost_ * static_cast<double>(CostOf(node));
  }
  // Only for removable nodes: in kGuarded and kAny a protected one may weigh more.
  [[nodiscard]] Weight WeightOf(NodeId node) const { return kWeighted ? graph_.WeightOf(node) : 1; }
  // The tally's rise when a part of this size gains the node.
  [[nodiscard]] auto Step(Weight size, NodeId node) const {
    if constexpr (kPairs) {
      return size;
    } else {
      const Weight weight = WeightOf(node);
      return measure().Of(int64_t{size} + weight) - measure().Of(size) - measure().Own(weight);
    }
  }
  [[nodiscard]] double RemovalRise(NodeId node) const {
    return PriceOf(node) - Step(size_[part_[node]] - WeightOf(node), node);
  }
  [[nodiscard]] double MergeRise(int64_t first, int64_t second) const {
    return static_cast<double>(kPairs ? first * second
                                      : measure().Of(first + second) - measure().Of(first) -
                                            measure().Of(second));
  }
  [[nodiscard]] double Tolerance() { return metropolis_.Tolerance(random_); }

  void Reset(std::span<const NodeId> start, const AnnealSettings& settings, Random& random) {
    random_ = Random(random.Next());
    base_price_ = settings.price;
    stiffness_ = 0;
    // Any part will do for the kept nodes: a split pass comes first.
    std::ranges::fill(part_, kRemoved + 1);
    removed_.Clear();
    for (const NodeId node : start) {
      part_[node] = kRemoved;
      removed_.Insert(node);
    }
    cost_ = subproblem_.costs.Of(start);
    bound_ = subproblem_.MostTally(0);
  }

  void SetProgress(const AnnealSettings& settings, double progress) {
    constexpr double kQuenchFrom = 0.95;  // A last quench evens out sizes that differ by a node.
    constexpr double kQuenchRate = 120;   // It cools about 400 times further.
    const double cooling =
        std::pow(settings.end_temperature / settings.start_temperature, progress) *
        std::exp(-kQuenchRate * std::max(0.0, progress - kQuenchFrom));
    const double scale = settings.price * std::pow(base_price_ / settings.price, settings.follow);
    metropolis_.SetTemperature(scale * settings.start_temperature * cooling);
    // A cap on the parts' sizes is kept by the measure itself.
    if (progress >= settings.hold_from && !measure().cap()) {
      constexpr double kTightening = 4;  // The last states must be at the budget, not just near it.
      constexpr double kMaxStiffness = 0.2;  // Or one node would swing a small budget's price.
      const double nodes =
          subproblem_.limit ? removed_.size() : static_cast<double>(subproblem_.budget) * per_cost_;
      const double firmness = settings.stiffness * (1 + kTightening * progress * progress);
      stiffness_ = std::min(kMaxStiffness, firmness / std::max(nodes, 1.0));
    }
    UpdatePrice();
  }

  // Moves the base price towards the one that the excess calls for.
  void AdaptPrice(const AnnealSettings& settings, double progress_made) {
    constexpr double kCorrections = 20;  // In a run, each by the whole difference.
    constexpr double kMaxStep = 0.2;     // Of the difference in one round, against overshooting.
    constexpr double kMaxDrift = 100;    // Stops the feedback where the budget is never reached.
    base_price_ *= std::pow(price_ / base_price_, std::min(kMaxStep, kCorrections * progress_made));
    base_price_ = std::clamp(base_price_, settings.price / kMaxDrift, settings.price * kMaxDrift);
  }

  // In nodes: how many more are removed than the budget allows or the limit needs.
  [[nodiscard]] double Excess() const {
    if (!kPairs && subproblem_.limit)
      return static_cast<double>(*subproblem_.limit - bound_) / base_price_;
    return static_cast<double>(cost_ - subproblem_.budget) * (kPairs ? 1 : per_cost_);
  }

  void UpdatePrice() {
    constexpr Range kSwing{0.4, 2};  // Far from the budget, moves still go both ways.
    price_ = base_price_ * std::clamp(1 + stiffness_ * Excess(), kSwing.low, kSwing.high);
  }

  // Makes each component a part of its own, and offers each node its removal at the exact gain.
  void SplitPass(Meter& meter) {
    const NodeId n = graph_.node_count();
    meter.Spend(n);
    cuts_.Reset(removed_.items());
    std::ranges::fill(size_, 0);
    unused_.resize(n + 1);
    for (PartId i = 0; i <= n; ++i) unused_[i] = n + 1 - i;
    // The price goes by the old bound_ until this tally is complete.
    Value tally = -measure().OwnOf(graph_.own_pairs());
    if constexpr (kWeighted) {
      for (const NodeId node : removed_.items()) tally += measure().Own(WeightOf(node));
      std::ranges::fill(population_, n + 1);
    }
    // Nodes near a walk's root get their turn first, so the roots vary.
    NodeId root = random_.Below(n);
    for (NodeId left = n; left > 0; --left, root = root + 1 == n ? 0 : root + 1) {
      if (cuts_.IsOpen(root)) tally += SplitComponent(cuts_.Walk(root, meter));
    }
    bound_ = tally;
    UpdatePrice();
    if constexpr (kWeighted) CountPopulations();
  }

  void CountPopulations() {
    std::ranges::fill(population_, 0);
    for (const PartId part : part_) ++population_[part];
    unused_.clear();
    for (auto part = static_cast<PartId>(size_.size() - 1); part > kRemoved; --part) {
      if (population_[part] == 0) unused_.push_back(part);
    }
  }

  // Takes note that so many nodes have left the part.
  void Vacate(PartId part, NodeId nodes) {
    if (kWeighted ? (population_[part] -= nodes) == 0 : size_[part] == 0) unused_.push_back(part);
  }

  // The split pass for one component. Returns the tally of the parts that it becomes.
  Value SplitComponent(std::span<const CutTree::Visit> walk) {
    Value tally = measure().Of(walk[0].subtree);
    // Parents come first, so when a node's turn comes all that hangs on it is still in its part.
    std::vector<PartId>& inherited = scratch_;
    for (size_t i = 0; i < walk.size(); ++i) {
      const CutTree::Visit& visit = walk[i];
      PartId part = i == 0 ? kRemoved : inherited[visit.parent];
      if (i == 0 || (visit.hangs_on_parent() && part_[walk[visit.parent].node] == kRemoved)) {
        part = NewPart();
        size_[part] = visit.subtree;
      }
      inherited[i] = part;
      part_[visit.node] = part;
      const Value gain = visit.Gain(size_[part], measure(), WeightOf(visit.node));
      if (PriceOf(visit.node) - static_cast<double>(gain) < Tolerance()) {
        tally -= gain;
        size_[part] -= visit.cut_off;
        bound_ += Step(size_[part] - WeightOf(visit.node), visit.node) - gain;
        Remove(visit.node);
      }
    }
    return tally;
  }

  // Joins parts in pairs, the cheapest first, until their borders make up the excess. Restoring
  // the borders' nodes is left to the local moves.
  void JoinPass(double join_share, Meter& meter) {
    std::vector<std::pair<double, Border>> joins;
    for (const Border& border : FindBorders(subproblem_, removed_.items(), part_, meter)) {
      const int64_t first = size_[part_[border.in_first]];
      const Weight second = size_[part_[border.in_second]];
      const auto rise = static_cast<double>(measure().Of(first + second + border.weight) -
                                            measure().Of(first) - measure().Of(second));
      const double freed = static_cast<double>(border.cost) * per_cost_;
      if (freed > 0 && rise < join_share * price_ * freed) joins.emplace_back(rise / freed, border);
    }
    std::ranges::stable_sort(joins, {}, &std::pair<double, Border>::first);
    std::vector<bool> joined(size_.size(), false);
    double excess = Excess();
    for (const auto& [rise, border] : joins) {
      NodeId small = border.in_first;
      NodeId large = border.in_second;
      if (excess <= 0 || joined[part_[small]] || joined[part_[large]]) continue;
      if (size_[part_[small]] > size_[part_[large]]) std::swap(small, large);
      joined[part_[large]] = true;
      meter.Spend(MoveComponent(small, part_[large]));
      excess -= static_cast<double>(border.cost) * per_cost_;
    }
  }

  // About one restore for each removed node, then the removals.
  void MakeLocalMoves(double merge_share, Meter& meter) {
    constexpr int32_t kMinMoves = 32;  // Spreads the cost of a round where few nodes are removed.
    const int32_t moves = std::max(kMinMoves, removed_.size());
    for (int32_t move = 0; move < moves && removed_.size() > 0; ++move) {
      const NodeId node = PickRemoved();
      meter.Spend(kMoveWork +
                  (random_.Chance(merge_share) ? TryRestoreMerging(node) : TryRestore(node)));
    }
    meter.Spend(moves);
    for (int32_t move = 0; move < moves; move += kRestoresPerRemoval) {
      const NodeId node = random_.Below(graph_.node_count());
      if (RemovalRise(node) < Tolerance() && part_[node] != kRemoved) Remove(node);
    }
  }

  NodeId PickRemoved() {
    while (true) {
      const NodeId node = random_.Pick(removed_.items());
      if (static_cast<uint8_t>(random_.Next()) >= passed_over_[node]) return node;
    }
  }

  // Two draws, as many neighbours may be removed. Finding none stands for a part of its own.
  PartId PickPartBeside(std::span<const NodeId> neighbours) {
    if (neighbours.empty()) return kRemoved;
    const PartId part = part_[random_.Pick(neighbours)];
    return part != kRemoved ? part : part_[random_.Pick(neighbours)];
  }

  // Puts the node into the part of one neighbour, and evicts its neighbours in other parts.
  Work TryRestore(NodeId node) {
    const std::span<const NodeId> neighbours = graph_.Neighbours(node);
    const PartId home = PickPartBeside(neighbours);
    const auto is_evicted = [&](NodeId other) {
      return static_cast<bool>(static_cast<int>(part_[other] != home) &
                               static_cast<int>(part_[other] != kRemoved));
    };
    double slack = Tolerance() + PriceOf(node) - Step(size_[home], node);
    Work looked = 0;
    for (const NodeId neighbour : neighbours) {
      ++looked;
      slack -= RemovalRise(neighbour) * static_cast<double>(is_evicted(neighbour));
      if (slack < 0) break;
    }
    if (slack < 0) return looked;
    for (const NodeId neighbour : neighbours) {
      if (is_evicted(neighbour)) Remove(neighbour);
    }
    Restore(node, home);
    return 2 * looked + kMoveWork;
  }

  // As TryRestore, but merges in each adjacent part for which that is cheaper than evicting.
  Work TryRestoreMerging(NodeId node) {
    const std::span<const NodeId> neighbours = graph_.Neighbours(node);
    const PartId home = PickPartBeside(neighbours);
    const double slack = Tolerance() + PriceOf(node) - Step(size_[home], node);
    // Most tries fail, and the first contact with each part is usually enough to show it.
    double least_rise = 0;
    Work work = kMoveWork;
    adjacent_.clear();
    for (const NodeId neighbour : neighbours) {
      work += 3;
      const PartId part = part_[neighbour];
      if (part == kRemoved || part == home) continue;
      if (!kPlain) evict_[part] = (contacts_[part] > 0 ? evict_[part] : 0) + RemovalRise(neighbour);
      if (contacts_[part]++ > 0) continue;
      adjacent_.push_back(part);
      least_rise +=
          std::min(MergeRise(size_[home] + WeightOf(node), size_[part]), RemovalRise(neighbour));
      if (least_rise > slack) break;
    }
    if (least_rise <= slack) work += MergeWithin(slack, node, home);
    for (const PartId part : adjacent_) contacts_[part] = 0;
    return work;
  }

  // Decides on each adjacent part, and makes the move if they cost less than `slack` together.
  Work MergeWithin(double slack, NodeId node, PartId home) {
    int64_t joined = size_[home] + WeightOf(node);
    PartId largest = home;
    for (const PartId part : adjacent_) {
      const Weight size = size_[part];
      const double merging = MergeRise(joined, size);
      const double evicting = kPlain ? contacts_[part] * (price_ - (size - 1)) : evict_[part];
      slack -= std::min(merging, evicting);
      if (merging > evicting) continue;
      contacts_[part] = 0;
      joined += size;
      if (size > size_[largest] || (kWeighted && largest == kRemoved)) largest = part;
    }
    return slack > 0 ? EvictAndMerge(node, largest) : 0;
  }

  // Restores the node into `home`. Parts that still have contacts are evicted from; the rest join.
  Work EvictAndMerge(NodeId node, PartId home) {
    Work work = kMoveWork + graph_.Degree(node);
    for (const NodeId neighbour : graph_.Neighbours(node)) {
      const PartId part = part_[neighbour];
      if (contacts_[part] > 0) {
        Remove(neighbour);
      } else if (part != kRemoved && part != home) {
        work += MoveComponent(neighbour, home);
      }
    }
    Restore(node, home);
    return work;
  }

  Work MoveComponent(NodeId start, PartId to) {
    const PartId from = part_[start];
    std::vector<NodeId>& queue = scratch_;
    NodeId count = 0;
    Weight moved = 0;
    const auto move = [&](NodeId node) {
      part_[node] = to;
      moved += kPlain ? 1 : graph_.WeightOf(node);
      queue[count++] = node;
    };
    move(start);
    Work work = 0;
    for (NodeId head = 0; head < count; ++head) {
      work += kMoveWork + graph_.Degree(queue[head]);
      for (const NodeId neighbour : graph_.Neighbours(queue[head])) {
        if (part_[neighbour] == from) move(neighbour);
      }
    }
    for (const auto& [part, change] : {std::pair(from, -moved), std::pair(to, moved)}) {
      bound_ += measure().Of(size_[part] + change) - measure().Of(size_[part]);
      size_[part] += change;
    }
    if constexpr (kWeighted) population_[to] += count;
    Vacate(from, count);
    return work;
  }

  void Remove(NodeId node) {
    const PartId part = std::exchange(part_[node], kRemoved);
    size_[part] -= WeightOf(node);
    bound_ -= Step(size_[part], node);
    Vacate(part, 1);
    removed_.Insert(node);
    cost_ += CostOf(node);
    UpdatePrice();
  }

  // Into a new part if `part` is kRemoved.
  void Restore(NodeId node, PartId part) {
    removed_.Erase(node);
    part_[node] = part == kRemoved ? NewPart() : part;
    bound_ += Step(size_[part_[node]], node);
    size_[part_[node]] += WeightOf(node);
    if constexpr (kWeighted) ++population_[part_[node]];
    cost_ -= CostOf(node);
    UpdatePrice();
  }

  PartId NewPart() {
    const PartId part = unused_.back();
    unused_.pop_back();
    return part;
  }

  const Subproblem& subproblem_;
  const Graph& graph_;
  CutTree& cuts_;
  const double per_cost_;
  Random random_{0};
  Metropolis metropolis_;
  std::vector<uint8_t> passed_over_;  // How many of 256 draws for a restore skip the node.
  const float* prior_ = nullptr;      // The scores that it was made from.

  std::vector<PartId> part_;
  std::vector<Weight> size_;
  // Each part's node count. Only for kWeighted, where size 0 is not empty; stale in a split pass.
  std::vector<NodeId> population_;
  std::vector<PartId> unused_;
  IndexSet removed_;
  Value bound_ = 0;  // The parts' tally, which is at least the components'.
  Cost cost_ = 0;

  double base_price_ = 0;
  double stiffness_ = 0;  // The price's relative rise for each node of excess.
  double price_ = 0;

  // For each part beside the node in a merging restore. The contacts are zero between moves.
  std::vector<int32_t> contacts_;
  std::vector<double> evict_;
  std::vector<PartId> adjacent_;
  std::vector<int32_t> scratch_;
};

}  // namespace

std::unique_ptr<PartAnnealer> PartAnnealer::Create(const Subproblem& subproblem, CutTree& cuts) {
  if (subproblem.plain()) return std::make_unique<PartAnnealerFor<Form::kPlain>>(subproblem, cuts);
  const auto costs_one = [&](NodeId node) { return subproblem.costs.Of(node) == 1; };
  const Graph& graph = subproblem.graph;
  const auto needs_weighing = [&](NodeId node) {
    return graph.WeightOf(node) == 0 ||
           (graph.WeightOf(node) > 1 && !subproblem.costs.IsProtected(node));
  };
  if (graph.weighted() && std::ranges::any_of(AllNodes(graph), needs_weighing))
    return std::make_unique<PartAnnealerFor<Form::kWeighted>>(subproblem, cuts);
  if (subproblem.BuysPairs() && std::ranges::all_of(subproblem.costs.Removable(), costs_one)) {
    return std::make_unique<PartAnnealerFor<Form::kGuarded>>(subproblem, cuts);
  }
  return std::make_unique<PartAnnealerFor<Form::kAny>>(subproblem, cuts);
}

}  // namespace k2ga
