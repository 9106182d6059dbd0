#include "server/search/objectives/outbreak/samples/sample_counter.h"

#include <algorithm>
#include <limits>

namespace k2ga {
namespace {

constexpr int32_t kNotRemoved = std::numeric_limits<int32_t>::max();

}  // namespace

SampleCounter::SampleCounter(const Percolation& percolation)
    : percolation_(percolation), large_size_(percolation.large_size()) {
  if (percolation.draw().directed()) {
    cascade_.emplace(percolation);
    return;
  }
  place_.assign(percolation.choice_count(), kNotRemoved);
  has_place_.resize(1 + place_.size() / 64);
  parent_.resize(percolation.graph().node_count());
  content_.resize(percolation.plain() ? 0 : parent_.size());
}

void SampleCounter::SetOrder(std::span<const NodeId> order, size_t shortest, Meter& meter) {
  if (cascade_) return cascade_->SetOrder(order, shortest, meter);
  for (const NodeId choice : order_) {
    place_[choice] = kNotRemoved;
    has_place_[choice / 64] = 0;
  }
  order_.assign(order.begin(), order.end());
  shortest_ = shortest;
  for (int32_t i = 0; i < std::ssize(order); ++i) {
    place_[order[i]] = i;
    has_place_[order[i] / 64] |= uint64_t{1} << order[i] % 64;
  }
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
    const bool reached = content_[larger].origins > 0;
    if (reached != (content_[smaller].origins > 0)) stricken_ += reached ? second : first;
  } else if (first + second >= large_size_) {
    stricken_ += (first < large_size_ ? first : 0) + (second < large_size_ ? second : 0);
  }
  if (percolation_.plain()) {
    tally_ += 2.0 * first * second;
  } else {
    tally_ += percolation_.Joined(content_[larger], content_[smaller]);
    content_[larger] += content_[smaller];
  }
}

// Makes each end of a live link a component of its own. Where they are many, all nodes are quicker.
void SampleCounter::Separate(std::span<const int32_t> live, Meter& meter) {
  const auto separate = [&](NodeId node) {
    parent_[node] = -1;
    if (!content_.empty()) content_[node] = percolation_.ContentOf(node);
  };
  if (live.size() * (content_.empty() ? 16 : 4) < parent_.size()) {
    for (const int32_t link : live) {
      separate(percolation_.links()[link].source);
      separate(percolation_.links()[link].target);
    }
  } else {
    std::ranges::fill(parent_, -1);
    for (NodeId node = 0; node < std::ssize(content_); ++node) separate(node);
  }
  meter.Spend(std::min(std::ssize(live), std::ssize(parent_)) / 4);
}

void SampleCounter::JoinKept(std::span<const int32_t> live, Meter& meter) {
  const std::span<const Edge> links = percolation_.links();
  const NodeId n = percolation_.graph().node_count();
  const bool of_links = percolation_.spread().links;
  const size_t returning = order_.size() - shortest_;
  first_waiting_.assign(returning, -1);
  waiting_.clear();
  if (kept_.size() < live.size()) kept_.resize(live.size());
  Separate(live, meter);
  const auto is_removed = [&](uint32_t choice) {
    return has_place_[choice / 64] >> choice % 64 & 1;
  };
  size_t kept = 0;
  for (const int32_t link : live) {
    meter.Spend(1);
    const Edge ends = links[link];
    const uint64_t cut =
        is_removed(ends.source) | is_removed(ends.target) | (of_links ? is_removed(n + link) : 0);
    kept_[kept] = ends;
    kept += 1 - cut;
    if (returning == 0 || cut == 0) continue;
    const auto place = static_cast<size_t>(std::min(
        {place_[ends.source], place_[ends.target], of_links ? place_[n + link] : kNotRemoved}));
    if (place < shortest_) continue;
    waiting_.push_back({ends, first_waiting_[place - shortest_]});
    first_waiting_[place - shortest_] = static_cast<int32_t>(waiting_.size() - 1);
  }
  tally_ = alone_;
  stricken_ = 0;
  const Work join_work = percolation_.link_work() - 1;
  for (size_t i = 0; i < kept; ++i) {
    meter.Spend(join_work);
    // On a large graph this would otherwise spend most of its time waiting for memory.
    constexpr size_t kAhead = 12;
    __builtin_prefetch(&parent_[kept_[std::min(i + kAhead, kept - 1)].target]);
    Join(kept_[i]);
  }
}

double SampleCounter::Count(uint64_t seed, std::span<RunningMean> tallies, Meter& meter) {
  if (cascade_) return cascade_->Count(seed, tallies, meter);
  return CountLive(percolation_.draw().Draw(seed, scratch_, meter), tallies, meter);
}

void SampleCounter::AllowForTheUnseen(std::span<RunningMean> tallies, Meter& meter) {
  const LinkDraw& draw = percolation_.draw();
  if (draw.certain() || std::ranges::none_of(tallies, &RunningMean::unanimous)) return;
  const auto count_with_chances_from = [&](double least) {
    std::vector<RunningMean> counted(tallies.size());
    if (cascade_ && percolation_.sourced()) {
      cascade_->CountFrom(least, counted, meter);
      return counted;
    }
    if (cascade_) {
      // Any first case may have been missed.
      for (RunningMean& tally : counted) tally.Add(least == 1 ? 0 : percolation_.most());
      return counted;
    }
    std::vector<int32_t> live;
    for (int32_t link = 0; link < std::ssize(percolation_.links()); ++link) {
      if (draw.chances().Of(link) >= least) live.push_back(link);
    }
    CountLive(live, counted, meter);
    return counted;
  };
  const std::vector<RunningMean> lowest = count_with_chances_from(1);
  const std::vector<RunningMean> highest =
      count_with_chances_from(std::numeric_limits<double>::denorm_min());
  const double rarity = std::min(draw.surprise(), 1 / static_cast<double>(tallies[0].count()));
  for (size_t i = 0; i < tallies.size(); ++i) {
    if (tallies[i].unanimous())
      tallies[i].SetError(rarity * (highest[i].mean() - lowest[i].mean()));
  }
}

double SampleCounter::CountLive(std::span<const int32_t> live, std::span<RunningMean> tallies,
                                Meter& meter) {
  JoinKept(live, meter);
  const size_t returning = first_waiting_.size();
  tallies[returning].Add(tally_);
  double large = stricken_ >= large_size_ ? 1 : 0;
  if (!percolation_.sourced() && stricken_ > 0)
    large = static_cast<double>(stricken_) / percolation_.spread().population;
  for (size_t slot = returning; slot-- > 0;) {
    meter.Spend(2);
    tally_ += percolation_.Alone(order_[shortest_ + slot]);
    for (int32_t at = first_waiting_[slot]; at >= 0; at = waiting_[at].next) {
      meter.Spend(percolation_.link_work());
      Join(waiting_[at].ends);
    }
    tallies[slot].Add(tally_);
  }
  meter.Spend(10);
  return large;
}

Content SampleCounter::ContentAt(NodeId root) const {
  const auto size = static_cast<double>(-parent_[root]);
  return percolation_.plain() ? Content{size, size} : content_[root];
}

void SampleCounter::CountImpacts(uint64_t seed, std::span<RunningMean> impacts, Meter& meter) {
  if (cascade_) return cascade_->CountImpacts(seed, impacts, meter);
  JoinKept(percolation_.draw().Draw(seed, scratch_, meter), meter);
  std::vector<NodeId> roots;
  for (size_t slot = 0; slot < order_.size(); ++slot) {
    const NodeId choice = order_[slot];
    // The components that it would join. A removed node is one by itself.
    roots.clear();
    for (int32_t at = first_waiting_[slot]; at >= 0; at = waiting_[at].next) {
      for (const NodeId end : {waiting_[at].ends.source, waiting_[at].ends.target}) {
        if (end == choice || place_[end] == kNotRemoved) roots.push_back(Root(end));
      }
    }
    meter.Spend(4 + percolation_.link_work() * std::ssize(roots));
    std::ranges::sort(roots);
    roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
    double impact = percolation_.Alone(choice);
    Content joined;
    for (const NodeId root : roots) {
      impact += percolation_.Joined(joined, ContentAt(root));
      joined += ContentAt(root);
    }
    impacts[slot].Add(impact);
  }
  meter.Spend(10);
}

}  // namespace k2ga
