#include "server/search/objectives/priced_cuts/recutting.h"

#include <algorithm>
#include <numeric>

#include "server/search/objectives/priced_cuts/cut_branching.h"

namespace k2ga {
namespace {

// The vertices in one ball.
constexpr Range kBall{8, 250};
// A region is searched for so many times the work of walking it, at most.
constexpr Range kRegionPasses{100, 1500};
// A vertex with more arcs stays on its side. It would make the region as large as the network.
constexpr size_t kHub = 500;

int32_t ArcOf(NodeId choice, std::span<const std::pair<NodeId, int32_t>> by_choice) {
  const auto found = std::ranges::lower_bound(by_choice, std::pair(choice, 0));
  return found != by_choice.end() && found->first == choice ? found->second : -1;
}

}  // namespace

Recutting::Recutting(const CutNetwork& network, const Costs& costs, Cost budget,
                     std::span<const NodeId> start, Random& random, Meter& meter)
    : network_(network),
      costs_(costs),
      random_(random),
      meter_(meter),
      cut_(network, meter),
      budget_(budget),
      is_removed_(network.arcs.size()),
      local_(network.size(), kOutside) {
  IndexArcs();
  for (const NodeId choice : start) {
    if (const int32_t arc = ArcOf(choice, by_choice_); arc >= 0) {
      removed_.push_back(arc);
    } else {
      others_.push_back(choice);
      budget_ -= costs.Of(choice);
    }
  }
  Settle();
}

void Recutting::IndexArcs() {
  first_.assign(network_.size() + 1, 0);
  for (const CutNetwork::Arc& arc : network_.arcs) {
    meter_.Spend(8);
    ++first_[arc.from];
    ++first_[arc.to];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  incident_.resize(2 * network_.arcs.size());
  for (int32_t i = 0; i < std::ssize(network_.arcs); ++i) {
    const CutNetwork::Arc& arc = network_.arcs[i];
    meter_.Spend(arc.choice == kNoNode ? 4 : 16);
    incident_[--first_[arc.from]] = incident_[--first_[arc.to]] = i;
    if (arc.choice != kNoNode) by_choice_.emplace_back(arc.choice, i);
  }
  std::ranges::sort(by_choice_);
}

void Recutting::Settle() {
  for (const int32_t arc : removed_) cut_.Narrow(arc, 0);
  value_ = cut_.Solve(meter_);
  std::erase_if(removed_, [&](int32_t arc) {
    is_removed_[arc] = cut_.Crossing(arc) > 0 ? 1 : 0;
    if (is_removed_[arc] == 0) cut_.Widen(arc);
    return is_removed_[arc] == 0;
  });
}

std::vector<NodeId> Recutting::choices() const {
  std::vector<NodeId> all = others_;
  for (const int32_t arc : removed_) all.push_back(network_.arcs[arc].choice);
  return all;
}

void Recutting::AddBall(int32_t centre, int32_t size) {
  const auto add = [&](int32_t vertex) {
    if (vertex < CutNetwork::kFirstFree || local_[vertex] != kOutside ||
        ArcsAt(vertex).size() > kHub)
      return;
    local_[vertex] = CutNetwork::kFirstFree + static_cast<int32_t>(region_.size());
    region_.push_back(vertex);
  };
  size_t head = region_.size();
  const size_t end = head + size;
  for (add(centre); head < region_.size() && region_.size() < end; ++head) {
    // Growing from a random one of the rim makes balls of many shapes.
    const size_t drawn = head + random_.Below(region_.size() - head);
    std::swap(local_[region_[head]], local_[region_[drawn]]);
    std::swap(region_[head], region_[drawn]);
    for (const int32_t arc : ArcsAt(region_[head])) {
      meter_.Spend(3);
      add(network_.arcs[arc].from ^ network_.arcs[arc].to ^ region_[head]);
    }
  }
}

void Recutting::ChooseRegion() {
  for (const int32_t vertex : region_) local_[vertex] = kOutside;
  region_.clear();
  const auto size = [&] { return static_cast<int32_t>(random_.LogUniform(kBall)); };
  for (int left = random_.Below(4); left > 0 && !removed_.empty(); --left) {
    const CutNetwork::Arc& arc = network_.arcs[random_.Pick(removed_)];
    const int32_t half = size() / 2;
    AddBall(arc.from, half);
    AddBall(arc.to, half);
  }
  // Most is to be gained where much is supplied or drawn.
  const auto draw = [&] {
    constexpr double kMostDraws = 30;
    int32_t best = random_.Below(network_.size());
    for (auto left = static_cast<int>(random_.LogUniform(1, kMostDraws)); left > 1; --left) {
      const int32_t other = random_.Below(network_.size());
      if (std::abs(network_.balances[other]) > std::abs(network_.balances[best])) best = other;
    }
    return best;
  };
  for (int left = 1 + random_.Below(2); left > 0; --left) AddBall(draw(), size());
}

CutNetwork Recutting::Contract() {
  CutNetwork part{.demand = value_, .grain = network_.grain};
  const auto number = [&](int32_t vertex) {
    if (local_[vertex] != kOutside) return local_[vertex];
    return cut_.IsShort(vertex) ? CutNetwork::kShort : CutNetwork::kSupplied;
  };
  for (const int32_t vertex : region_) {
    part.AddVertex(network_.balances[vertex]);
    if (cut_.IsShort(vertex)) part.demand -= network_.balances[vertex];
    for (const int32_t index : ArcsAt(vertex)) {
      meter_.Spend(5);
      CutNetwork::Arc arc = network_.arcs[index];
      if (arc.from != vertex && local_[arc.from] != kOutside) continue;  // It comes from there.
      if (is_removed_[index] == 0) part.demand -= cut_.Crossing(index);
      arc.from = number(arc.from);
      arc.to = number(arc.to);
      part.arcs.push_back(arc);
    }
  }
  return part;
}

bool Recutting::Improve(const Pacer& pacer) {
  while (pacer.Progress() < 1) {
    meter_.Spend(100 + 4 * std::ssize(removed_));
    ChooseRegion();
    Cost budget = budget_;
    for (const int32_t arc : removed_) budget -= Touches(arc) ? 0 : CostOf(arc);
    if (budget == 0) continue;
    const CutNetwork part = Contract();
    CutBranching branching(part, costs_, budget, meter_);
    branching.Beat(value_);
    const auto pass = static_cast<double>(part.size() + std::ssize(part.arcs));
    branching.Advance(static_cast<Work>(pass * random_.LogUniform(kRegionPasses)), meter_);
    const std::optional<std::vector<NodeId>>& better = branching.best();
    if (!better) continue;
    std::erase_if(removed_, [&](int32_t arc) {
      if (!Touches(arc)) return false;
      is_removed_[arc] = 0;
      cut_.Widen(arc);
      return true;
    });
    for (const NodeId choice : *better) removed_.push_back(ArcOf(choice, by_choice_));
    Settle();
    return true;
  }
  return false;
}

}  // namespace k2ga
