#include "server/search/objectives/outbreak/samples/link_draw.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "server/runtime/random.h"

namespace k2ga {
namespace {

constexpr int64_t kBlock = 64;  // Links, one in each bit of a word.
constexpr int kPlaces = 63;     // Of a chance. With the word for the chance 1, a block has 64.
constexpr Work kBlockWork = 4;

// Compares 64 random fractions with 64 chances, one binary place at a time. Each place settles
// half of the links that are left, so this takes about eight random words.
uint64_t DrawBlock(const uint64_t* slices, Random& random) {
  uint64_t live = slices[0];
  uint64_t open = ~live;
  for (int place = 1; open != 0 && place <= kPlaces; ++place) {
    const uint64_t settled = open & random.Next();
    live |= settled & slices[place];
    open &= ~settled;
  }
  return live;
}

}  // namespace

LinkDraw::LinkDraw(const Graph& graph, Chances chances, std::vector<NodeId> sources, Meter& meter)
    : graph_(graph), chances_(std::move(chances)), sources_(std::move(sources)) {
  SliceChances(meter);
  mean_work_ = kBlockWork * (1 + static_cast<double>(graph.edge_count()) / kBlock);
  if (directed()) {
    ListOutlets(meter);
    TryCascades(meter);
  } else if (!sources_.empty() && !certain_) {
    TryLocalDraws(meter);
  }
}

void LinkDraw::ListOutlets(Meter& meter) {
  const Wiring& wiring = *chances_.arrows;
  const auto for_each_arc = [&](const auto& visit) {
    for (int32_t link = 0; link < wiring.size(); ++link) {
      meter.Spend(3);
      const auto [from, to] = wiring.Leading(link);
      visit(link, from, to);
      if (wiring.two_way[link] != 0) visit(link, to, from);
    }
  };
  first_outlet_.assign(graph_.node_count() + 1, 0);
  for_each_arc([&](int32_t /*link*/, NodeId from, NodeId /*to*/) { ++first_outlet_[from]; });
  std::partial_sum(first_outlet_.begin(), first_outlet_.end(), first_outlet_.begin());
  outlets_.resize(first_outlet_.back());
  for_each_arc([&](int32_t link, NodeId from, NodeId to) {
    outlets_[--first_outlet_[from]] = {chances_.Of(link), link, to};
  });
}

// Measures what a sample takes. Without sources its first case is drawn too, so it is never
// certain.
void LinkDraw::TryCascades(Meter& meter) {
  constexpr int kMostDraws = 1000;
  constexpr Work kPasses = 4;
  local_ = true;
  if (sources_.empty()) {
    certain_ = all_live_ = false;
    surprise_ = 1;
  }
  const Work before = meter.spent();
  const Work end = before + kPasses * (graph_.traversal_work() + 100'000);
  std::vector<int> seen_in(graph_.node_count(), -1);
  double links = 0;
  int draws = 0;
  for (; draws < kMostDraws && meter.spent() < end && !seen_in.empty(); ++draws) {
    std::vector<NodeId> reached = sources_.empty() ? std::vector{FirstCase(draws)} : sources_;
    for (const NodeId node : reached) seen_in[node] = draws;
    const auto visit = [&](int32_t /*link*/, NodeId next) {
      ++links;
      if (std::exchange(seen_in[next], draws) != draws) reached.push_back(next);
    };
    for (size_t head = 0; head < reached.size(); ++head)
      FollowLive(reached[head], LotOf(draws), visit, meter);
  }
  mean_links_ = links / std::max(1, draws);
  mean_work_ = static_cast<double>(meter.spent() - before) / std::max(1, draws);
}

void LinkDraw::SliceChances(Meter& meter) {
  const bool common = chances_.own.empty();
  const int64_t links = std::ssize(chances_.links->edges());
  const int64_t count = common ? kBlock : links;
  slices_.resize((count + kBlock - 1) / kBlock * kBlock);
  for (int32_t link = 0; link < count; ++link) {
    meter.Spend(8);
    const double chance = chances_.Of(link);
    mean_links_ += chance;
    highest_ = std::max(highest_, chance);
    surprise_ += std::min(chance, 1 - chance);
    certain_ &= chance == 0 || chance == 1;
    all_live_ &= chance == 1;
    // The highest bit stands for 1, and the next for a half.
    for (auto bits = static_cast<uint64_t>(chance * 0x1p63); bits != 0; bits &= bits - 1) {
      slices_[link / kBlock * kBlock + kPlaces - std::countr_zero(bits)] |= uint64_t{1}
                                                                            << link % kBlock;
    }
  }
  if (!common) return;
  const double blocks = static_cast<double>(links) / kBlock;
  mean_links_ *= blocks;
  surprise_ *= blocks;
}

void LinkDraw::TryLocalDraws(Meter& meter) {
  // Outbreaks differ widely in size, so it takes many to tell their mean. Counting one live link
  // takes about this work.
  constexpr int kMostDraws = 1000;
  constexpr double kLinkWork = 3;
  constexpr double kAllowance = 8;  // In draws of all links.
  const double whole = mean_work_ + kLinkWork * mean_links_;
  const Work before = meter.spent();
  Scratch scratch;
  double links = 0;
  double work = 0;
  int draws = 0;
  for (; draws < kMostDraws && work < kAllowance * whole; ++draws) {
    links += static_cast<double>(DrawFromSources(draws, scratch, meter).size());
    work = static_cast<double>(meter.spent() - before);
  }
  local_ = work + kLinkWork * links < whole * draws;
  if (!local_) return;
  mean_links_ = links / draws;
  mean_work_ = work / draws;
}

std::span<const int32_t> LinkDraw::DrawAll(uint64_t seed, Scratch& scratch, Meter& meter) const {
  const int64_t count = graph_.edge_count();
  const int64_t stride = chances_.own.empty() ? 0 : 1;
  Random random(Scrambled(seed));
  std::vector<int32_t>& live = scratch.live;
  size_t size = 0;
  for (int64_t first = 0; first < count; first += kBlock) {
    meter.Spend(kBlockWork);
    if (live.size() < size + kBlock) live.resize(size + size / 4 + kBlock);
    uint64_t block = DrawBlock(&slices_[stride * first], random);
    if (count - first < kBlock) block &= (uint64_t{1} << (count - first)) - 1;
    for (; block != 0; block &= block - 1)
      live[size++] = static_cast<int32_t>(first) + std::countr_zero(block);
  }
  return std::span(live).first(size);
}

std::span<const int32_t> LinkDraw::DrawFromSources(uint64_t seed, Scratch& scratch,
                                                   Meter& meter) const {
  enum : uint8_t { kUnseen, kQueued, kDone };
  auto& [live, reached, seen] = scratch;
  seen.resize(graph_.node_count());
  for (const NodeId node : reached) seen[node] = kUnseen;
  reached = sources_;
  for (const NodeId node : reached) seen[node] = kQueued;
  live.clear();
  const uint64_t salt = Scrambled(seed);
  for (size_t head = 0; head < reached.size(); ++head) {
    const NodeId node = reached[head];
    seen[node] = kDone;
    meter.Spend(6 + graph_.Degree(node));
    for (const NodeId other : graph_.Neighbours(node)) {
      const uint64_t ends = static_cast<uint64_t>(std::min(node, other)) << 32 |
                            static_cast<uint64_t>(std::max(node, other));
      const double fraction = static_cast<double>(Scrambled(salt + ends) >> 11) * 0x1p-53;
      if (fraction >= highest_ || seen[other] == kDone) continue;
      meter.Spend(6);
      const int32_t link = chances_.links->Find({node, other}).value_or(0);
      if (fraction >= chances_.Of(link)) continue;
      live.push_back(link);
      if (seen[other] != kUnseen) continue;
      seen[other] = kQueued;
      reached.push_back(other);
    }
  }
  return live;
}

}  // namespace k2ga
