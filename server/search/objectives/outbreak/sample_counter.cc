#include "server/search/objectives/outbreak/sample_counter.h"

#include <algorithm>
#include <limits>

namespace k2ga {
namespace {

constexpr int32_t kNotRemoved = std::numeric_limits<int32_t>::max();

}  // namespace

SampleCounter::SampleCounter(const Percolation& percolation)
    : percolation_(percolation),
      large_size_(percolation.large_size()),
      place_(percolation.choice_count(), kNotRemoved),
      parent_(percolation.graph().node_count()),
      mass_(percolation.plain() ? 0 : parent_.size()) {}

void SampleCounter::SetOrder(std::span<const NodeId> order, size_t shortest, Meter& meter) {
  for (const NodeId choice : order_) place_[choice] = kNotRemoved;
  order_.assign(order.begin(), order.end());
  shortest_ = shortest;
  for (int32_t i = 0; i < std::ssize(order); ++i) place_[order[i]] = i;
  alone_ = 0;
  const auto add = [&](NodeId node) {
    if (place_[node] == kNotRemoved) alone_ += percolation_.Alone(node);
  };
  std::ranges::for_each(percolation_.spread().sources, add);
  const NodeId others = percolation_.sourced() ? 0 : percolation_.graph().node_count();
  for (NodeId node = 0; node < others; ++node) add(node);
  meter.Spend(std::ssize(order) + others / 4);
}

NodeId SampleCounter::Root(NodeId node) {
  while (parent_[node] >= 0) {
    const NodeId up = parent_[node];
    if (parent_[up] >= 0) parent_[node] = parent_[up];
    node = up;
  }
  return node;
}

void SampleCounter::Join(Edge ends) {
  NodeId larger = Root(ends.source);
  NodeId smaller = Root(ends.target);
  if (larger == smaller) return;
  if (parent_[larger] > parent_[smaller]) std::swap(larger, smaller);
  const NodeId first = -parent_[larger];
  const NodeId second = -parent_[smaller];
  parent_[larger] -= second;
  parent_[smaller] = larger;
  if (percolation_.sourced()) {
    const bool reached = mass_[larger].origins > 0;
    if (reached != (mass_[smaller].origins > 0)) stricken_ += reached ? second : first;
  } else if (first + second >= large_size_) {
    stricken_ += (first < large_size_ ? first : 0) + (second < large_size_ ? second : 0);
  }
  if (percolation_.plain()) {
    tally_ += 2.0 * first * second;
  } else {
    tally_ += percolation_.Joined(mass_[larger], mass_[smaller]);
    mass_[larger] += mass_[smaller];
  }
}

double SampleCounter::Count(uint64_t seed, std::span<RunningMean> tallies, Meter& meter) {
  const std::span<const int32_t> live = percolation_.draw().Draw(seed, scratch_, meter);
  const std::span<const Edge> links = percolation_.links();
  const NodeId n = percolation_.graph().node_count();
  const bool of_links = percolation_.spread().links;
  const size_t returning = order_.size() - shortest_;
  first_waiting_.assign(returning, -1);
  waiting_.clear();
  if (kept_.size() < live.size()) kept_.resize(live.size());
  size_t kept = 0;
  for (const int32_t link : live) {
    meter.Spend(1);
    const Edge ends = links[link];
    for (const NodeId end : {ends.source, ends.target}) {
      parent_[end] = -1;
      if (!mass_.empty()) mass_[end] = percolation_.MassOf(end);
    }
    int32_t place = std::min(place_[ends.source], place_[ends.target]);
    if (of_links) place = std::min(place, place_[n + link]);
    kept_[kept] = ends;
    kept += place == kNotRemoved ? 1 : 0;
    // A place before the shortest prefix wraps around, so one test serves.
    if (const size_t slot = place - shortest_; slot < returning) {
      waiting_.push_back({ends, first_waiting_[slot]});
      first_waiting_[slot] = static_cast<int32_t>(waiting_.size() - 1);
    }
  }
  tally_ = alone_;
  stricken_ = 0;
  const Work join_work = percolation_.link_work() - 1;
  for (const Edge ends : std::span(kept_).first(kept)) {
    meter.Spend(join_work);
    Join(ends);
  }
  tallies[returning].Add(tally_);
  double large = stricken_ >= large_size_ ? 1 : 0;
  if (!percolation_.sourced() && stricken_ > 0)
    large = static_cast<double>(stricken_) / percolation_.spread().population;
  for (size_t slot = returning; slot-- > 0;) {
    meter.Spend(2);
    tally_ += percolation_.Alone(order_[shortest_ + slot]);
    for (int32_t at = first_waiting_[slot]; at >= 0; at = waiting_[at].next) {
      meter.Spend(1 + join_work);
      Join(waiting_[at].ends);
    }
    tallies[slot].Add(tally_);
  }
  meter.Spend(10);
  return large;
}

}  // namespace k2ga
