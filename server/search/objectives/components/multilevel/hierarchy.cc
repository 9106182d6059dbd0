#include "server/search/objectives/components/multilevel/hierarchy.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace k2ga {
namespace {

// One round of label propagation: each vertex that is still alone joins the cluster beside it that
// pulls hardest.
class Clusterer {
 public:
  Clusterer(const Hypergraph& graph, std::span<const int32_t> parts, double max_bulk, bool even)
      : graph_(graph),
        parts_(parts),
        max_bulk_(static_cast<float>(max_bulk)),
        even_(even),
        entries_(graph.vertex_count()) {
    for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex)
      entries_[vertex] = {vertex, graph.BulkOf(vertex)};
  }

  Grouping Run(Random& random, Meter& meter) {
    constexpr VertexId kBlock = 512;  // The order is random only within blocks that fit the cache.
    std::vector<VertexId> order;
    for (VertexId first = 0; first < graph_.vertex_count(); first += kBlock) {
      order.resize(std::min(kBlock, graph_.vertex_count() - first));
      std::iota(order.begin(), order.end(), first);
      random.Shuffle(order);
      for (const VertexId vertex : order) {
        if (entries_[vertex].alone) Join(vertex, random, meter);
      }
    }
    Grouping clusters{std::vector<int32_t>(graph_.vertex_count(), kNone)};
    for (VertexId vertex = 0; vertex < graph_.vertex_count(); ++vertex) {
      int32_t& number = clusters.of_vertex[entries_[vertex].head];
      if (number == kNone) number = clusters.count++;
      clusters.of_vertex[vertex] = number;
    }
    meter.Spend(6 * Work{graph_.vertex_count()});
    return clusters;
  }

 private:
  static constexpr size_t kMaxPins = 8;  // A hub says little about any two pins, so it is sampled.
  static constexpr float kNoise = 0.2F;  // On the ratings, so that hierarchies differ.
  static constexpr float kCrumbs = 16;   // A vertex this far below the cap may join a full cluster.

  struct Entry {
    VertexId head;
    float bulk;  // Bulk and pull are of the cluster that this vertex heads.
    float pull = 0;
    bool alone = true;
  };

  void Join(VertexId vertex, Random& random, Meter& meter) {
    Work work = 10;
    for (const NetId net : graph_.Nets(vertex)) {
      std::span<const VertexId> pins = graph_.Pins(net);
      const float pull = graph_.net(net).bond / static_cast<float>(pins.size() - 1);
      if (pins.size() > kMaxPins)
        pins = pins.subspan(random.Below(pins.size() - kMaxPins / 2 + 1), kMaxPins / 2);
      work += 4 + 3 * std::ssize(pins);
      for (const VertexId pin : pins) {
        if (pin == vertex || (!parts_.empty() && parts_[pin] != parts_[vertex])) continue;
        const VertexId head = entries_[pin].head;
        if (entries_[head].pull == 0) beside_.push_back(head);
        entries_[head].pull += pull;
      }
    }
    meter.Spend(work);
    Entry& own = entries_[vertex];
    const auto salt = static_cast<uint32_t>(random.Next());
    VertexId best = kNone;
    float best_rating = 0;
    float top_rating = 0;
    for (const VertexId head : beside_) {
      const float pull = std::exchange(entries_[head].pull, 0);
      const float bulk = entries_[head].bulk + 1e-3F;
      const float noise = 1 + kNoise / 256 * static_cast<float>((salt + head) * 0x9e3779b1U >> 24);
      const float rating = noise * pull / (even_ ? bulk : std::sqrt(bulk));
      top_rating = std::max(top_rating, rating);
      const bool fits = bulk + own.bulk <= max_bulk_ || kCrumbs * own.bulk <= max_bulk_;
      if (!fits || rating <= best_rating) continue;
      best = head;
      best_rating = rating;
    }
    beside_.clear();
    // Waiting for the next level is better than a merge across a narrow place.
    if (best == kNone || 2 * best_rating < top_rating) return;
    own.head = best;
    own.alone = entries_[best].alone = false;
    entries_[best].bulk += own.bulk;
  }

  const Hypergraph& graph_;
  const std::span<const int32_t> parts_;
  const float max_bulk_;
  const bool even_;
  std::vector<Entry> entries_;
  std::vector<VertexId> beside_;
};

}  // namespace

Hierarchy::Hierarchy(const Hypergraph& finest, std::vector<int32_t> parts,
                     const CoarseningSettings& settings, Random& random, Meter& meter)
    : finest_(finest), parts_(std::move(parts)) {
  constexpr int kMaxStalls = 3;    // A stall may end once the cap on the bulk has risen.
  constexpr VertexId kStall = 10;  // A level stalls if it merges at most one vertex in so many.
  constexpr double kLeastGrowth = 1.5;  // Of the cap on the bulk, from each level to the next.
  constexpr int64_t kFewPins = 20'000;  // A level this small is always cheap to keep.
  constexpr int64_t kMostTenths = 7;    // Of the pins below, so that the levels' sum stays linear.
  double max_bulk = 0;
  for (int stalls = 0; stalls < kMaxStalls;) {
    const Hypergraph& fine = Level(top());
    if ((fine.linked_count() <= settings.top_vertices && fine.pin_count() <= settings.top_pins) ||
        fine.linked_count() <= settings.least_vertices || fine.total_cost() <= settings.top_cost ||
        2 * static_cast<double>(fine.total_cost()) >= settings.top_degree * fine.linked_count())
      return;
    max_bulk = std::max(kLeastGrowth * max_bulk,
                        settings.growth * fine.linked_mass() / fine.linked_count());
    Grouping clusters =
        Clusterer(fine, parts_, std::min(max_bulk, settings.max_bulk), settings.even)
            .Run(random, meter);
    if (kStall * (fine.vertex_count() - clusters.count) <= fine.linked_count()) ++stalls;
    if (!parts_.empty()) parts_ = ToGroups(clusters, parts_);
    Hypergraph coarse = Contract(fine, clusters, meter);
    // Where few nets vanish, as in a random graph, the levels would fill the memory and each take
    // as long as the finest. Then the new level takes the place of the last.
    if (top() > 0 && fine.pin_count() > kFewPins &&
        10 * fine.pin_count() > kMostTenths * Level(top() - 1).pin_count()) {
      clusters.of_vertex = ToVertices(levels_.back().clusters, clusters.of_vertex);
      levels_.pop_back();
    }
    levels_.push_back({std::move(clusters), std::move(coarse)});
  }
}

std::vector<int32_t> Hierarchy::ToFinest(std::vector<int32_t> labels, Meter& meter) const {
  for (int level = top() - 1; level >= 0; --level) {
    meter.Spend(Level(level).vertex_count());
    labels = ToVertices(Clusters(level), labels);
  }
  return labels;
}

}  // namespace k2ga
