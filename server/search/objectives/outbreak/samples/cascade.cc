#include "server/search/objectives/outbreak/samples/cascade.h"

#include <algorithm>

namespace k2ga {

Cascade::Cascade(const Percolation& percolation)
    : percolation_(percolation),
      node_count_(percolation.graph().node_count()),
      first_cases_(percolation.spread().sources),
      is_source_(Flags(percolation.graph(), first_cases_)),
      is_infected_(node_count_),
      removed_(percolation.choice_count()),
      place_(removed_.size()) {}

void Cascade::SetOrder(std::span<const NodeId> order, size_t shortest, Meter& meter) {
  for (const NodeId choice : order_) removed_[choice] = 0;
  order_.assign(order.begin(), order.end());
  shortest_ = shortest;
  for (int32_t i = 0; i < std::ssize(order); ++i) {
    removed_[order[i]] = 1;
    place_[order[i]] = i;
  }
  alone_ = 0;
  const auto add = [&](NodeId node) {
    alone_ += removed_[node] == 0 ? percolation_.Alone(node) : 0;
  };
  std::ranges::for_each(percolation_.spread().sources, add);
  const NodeId others = percolation_.sourced() ? 0 : node_count_;
  for (NodeId node = 0; node < others; ++node) add(node);
  meter.Spend(std::ssize(order) + others / 4);
}

void Cascade::Begin(uint64_t seed) {
  for (const NodeId node : infected_) is_infected_[node] = 0;
  infected_.clear();
  held_.clear();
  lot_ = LinkDraw::LotOf(seed);
  if (!percolation_.sourced() && node_count_ > 0)
    first_cases_ = {percolation_.draw().FirstCase(seed)};
}

// One first case stands for all the nodes that might have been drawn.
double Cascade::GainOf(NodeId node) const {
  if (node >= node_count_) return 0;
  const double weight = percolation_.ContentOf(node).weight;
  if (percolation_.sourced()) return is_source_[node] != 0 ? 0 : weight;
  return node == first_cases_[0] ? 0 : weight * node_count_;
}

double Cascade::Infect(NodeId node, std::span<const uint8_t> removed, Meter& meter) {
  const bool of_links = percolation_.spread().links;
  size_t head = infected_.size();
  const auto reach = [&](int32_t link, NodeId next) {
    meter.Spend(percolation_.link_work());
    if (is_infected_[next] != 0) return;
    if (of_links && link >= 0 && removed[node_count_ + link] != 0) {
      held_.push_back({node_count_ + link, next});
    } else if (removed[next] != 0) {
      held_.push_back({next, next});
    } else {
      is_infected_[infected_.emplace_back(next)] = 1;
    }
  };
  double gain = 0;
  for (reach(-1, node); head < infected_.size(); ++head) {
    gain += GainOf(infected_[head]);
    percolation_.draw().FollowLive(infected_[head], lot_, reach, meter);
  }
  return gain;
}

double Cascade::CountPrefixes(std::span<RunningMean> tallies, Meter& meter) {
  double tally = alone_;
  for (const NodeId node : first_cases_) tally += Infect(node, removed_, meter);
  const size_t others = infected_.size() - (percolation_.sourced() ? first_cases_.size() : 0);
  const bool large = static_cast<int64_t>(others) >= percolation_.large_size();
  const size_t returning = order_.size() - shortest_;
  tallies[returning].Add(tally);
  // What is held up is kept in a heap, with the choice that returns next on top.
  const auto by_place = [&](const Held& held) { return place_[held.choice]; };
  int64_t heaped = 0;
  for (size_t slot = returning; slot-- > 0;) {
    meter.Spend(2);
    const NodeId choice = order_[shortest_ + slot];
    removed_[choice] = 0;
    tally += percolation_.Alone(choice);
    while (true) {
      while (heaped < std::ssize(held_)) {
        meter.Spend(6);
        std::ranges::push_heap(held_.begin(), held_.begin() + ++heaped, {}, by_place);
      }
      if (held_.empty() || held_[0].choice != choice) break;
      std::ranges::pop_heap(held_, {}, by_place);
      const NodeId next = held_[--heaped].next;
      held_.pop_back();
      tally += Infect(next, removed_, meter);
    }
    tallies[slot].Add(tally);
  }
  for (const NodeId choice : std::span(order_).subspan(shortest_)) removed_[choice] = 1;
  meter.Spend(10);
  if (percolation_.sourced()) return large ? 1 : 0;
  return large ? static_cast<double>(node_count_) / percolation_.spread().population : 0;
}

double Cascade::Count(uint64_t seed, std::span<RunningMean> tallies, Meter& meter) {
  Begin(seed);
  return CountPrefixes(tallies, meter);
}

void Cascade::CountFrom(double least, std::span<RunningMean> tallies, Meter& meter) {
  Begin(0);
  lot_ = {.least = least};
  CountPrefixes(tallies, meter);
}

void Cascade::WeighHeld(std::span<const uint8_t> removed, const auto& visit, Meter& meter) {
  meter.Spend(8 * std::ssize(held_));
  std::erase_if(held_, [&](const Held& held) { return is_infected_[held.next] != 0; });
  std::ranges::sort(held_, {}, &Held::choice);
  const size_t count = held_.size();
  const size_t infected = infected_.size();
  for (size_t i = 0; i < count; ++i) {
    const auto [choice, next] = held_[i];
    if (i > 0 && held_[i - 1].choice == choice) continue;
    double gain = 0;
    if (choice == next) {
      is_infected_[infected_.emplace_back(next)] = 1;
      gain = GainOf(next);
      const auto lead_on = [&](int32_t link, NodeId end) {
        if (!percolation_.spread().links || removed[node_count_ + link] == 0)
          gain += Infect(end, removed, meter);
      };
      percolation_.draw().FollowLive(next, lot_, lead_on, meter);
    } else {
      gain = Infect(next, removed, meter);
    }
    visit(choice, gain);
    for (; infected_.size() > infected; infected_.pop_back()) is_infected_[infected_.back()] = 0;
    held_.resize(count);
  }
}

void Cascade::CountImpacts(uint64_t seed, std::span<RunningMean> impacts, Meter& meter) {
  Begin(seed);
  for (const NodeId node : first_cases_) Infect(node, removed_, meter);
  subtrees_.assign(order_.size(), 0);
  WeighHeld(
      removed_, [&](NodeId choice, double gain) { subtrees_[place_[choice]] = gain; }, meter);
  meter.Spend(10 + 4 * std::ssize(order_));
  for (size_t slot = 0; slot < order_.size(); ++slot)
    impacts[slot].Add(percolation_.Alone(order_[slot]) + subtrees_[slot]);
}

void Cascade::AddWorths(uint64_t seed, std::span<const uint8_t> removed, std::span<double> sums,
                        Meter& meter) {
  Begin(seed);
  if (!tree_) tree_.emplace(percolation_.choice_count());
  const bool of_links = percolation_.spread().links;
  std::vector<NodeId> roots;
  const auto admit = [&](NodeId choice, NodeId next) {
    if (removed[choice] != 0) held_.push_back({choice, next});
    return removed[choice] == 0;
  };
  for (const NodeId node : first_cases_) {
    if (admit(node, node)) roots.push_back(node);
  }
  // A link that may be removed is a node of the tree, between its ends.
  const auto successors = [&](NodeId from, const auto& visit) {
    if (from >= node_count_) {
      const Wiring& wiring = *percolation_.draw().chances().arrows;
      const auto [tail, head] = wiring.Leading(from - node_count_);
      if (admit(head, head)) visit(head);
      if (wiring.two_way[from - node_count_] != 0 && admit(tail, tail)) visit(tail);
      return;
    }
    is_infected_[infected_.emplace_back(from)] = 1;
    const auto lead_on = [&](int32_t link, NodeId next) {
      const NodeId choice = of_links ? node_count_ + link : next;
      if (admit(choice, next)) visit(choice);
    };
    percolation_.draw().FollowLive(from, lot_, lead_on, meter);
  };
  tree_->Run(roots, successors, meter);
  tree_->SumSubtrees([&](NodeId choice) { return GainOf(choice); }, subtrees_);
  for (int32_t place = 1; place < tree_->size(); ++place)
    sums[tree_->NodeAt(place)] += subtrees_[place];
  WeighHeld(
      removed, [&](NodeId choice, double gain) { sums[choice] += gain; }, meter);
  meter.Spend(20);
}

}  // namespace k2ga
