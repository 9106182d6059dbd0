#pragma once

#include <span>
#include <vector>

#include "server/problem/estimate.h"
#include "server/problem/weights.h"
#include "server/search/objectives/outbreak/samples/link_draw.h"

namespace k2ga {

// What a set of connected nodes holds: where something may start, and whom it then reaches.
struct Content {
  double origins = 0;
  double weight = 0;

  Content& operator+=(Content other) {
    origins += other.origins;
    weight += other.weight;
    return *this;
  }
};

// What is counted in one sample of the live links. An outbreak reaches just the nodes that live
// links join to its first case, so all three follow from the components.
struct Spread {
  enum class Kind : uint8_t {
    kFromAnyone,   // The weight that is reached from one node, drawn from `population`.
    kPairs,        // The connected pairs.
    kFromSources,  // The weight that is reached from `sources`.
  };

  Kind kind = Kind::kFromAnyone;
  NodeWeights weights;
  std::vector<NodeId> sources;
  NodeId population = 0;  // With the nodes that are gone already.
  // Whether links may be removed. They are then numbered after the nodes, as in Expand.
  bool links = false;
};

// A graph whose links are live by chance, and a figure to count on it. Immutable. A *choice* is a
// node or a link that may be removed. A *tally* is the figure of one sample before `scale`.
class Percolation {
 public:
  // The graph must outlive this.
  Percolation(const Graph& graph, Chances chances, Spread spread, Meter& meter);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const Spread& spread() const { return spread_; }
  [[nodiscard]] const LinkDraw& draw() const { return draw_; }
  [[nodiscard]] std::span<const Edge> links() const { return draw_.chances().links->edges(); }
  [[nodiscard]] bool sourced() const { return spread_.kind == Spread::Kind::kFromSources; }
  [[nodiscard]] NodeId choice_count() const {
    return graph_.node_count() + (spread_.links ? static_cast<NodeId>(links().size()) : 0);
  }

  // Whether every node's content is {1, 1}, so that a component's follows from its size.
  [[nodiscard]] bool plain() const { return contents_.empty(); }
  [[nodiscard]] Content ContentOf(NodeId node) const {
    return plain() ? Content{1, 1} : contents_[node];
  }
  // What a choice adds to the tally by itself, with no live link.
  [[nodiscard]] double Alone(NodeId choice) const {
    if (choice >= graph_.node_count() || spread_.kind == Spread::Kind::kPairs) return 0;
    return ContentOf(choice).origins * ContentOf(choice).weight;
  }
  // What joining two components adds to it.
  [[nodiscard]] double Joined(Content first, Content second) const {
    if (!sourced()) return first.origins * second.weight + second.origins * first.weight;
    if ((first.origins > 0) == (second.origins > 0)) return 0;
    return first.origins > 0 ? second.weight : first.weight;
  }

  [[nodiscard]] Amount scale() const { return scale_; }
  // No tally is above this.
  [[nodiscard]] double most() const { return most_; }
  // The figure for these tallies.
  [[nodiscard]] Estimate EstimateOf(const RunningMean& tallies) const;

  // An outbreak is large if it infects this many nodes, beside any sources.
  [[nodiscard]] NodeId large_size() const;
  // About the work of drawing and counting one sample.
  [[nodiscard]] Work sample_work() const;
  // The work of following one live link, which is more where the nodes outgrow the cache.
  [[nodiscard]] Work link_work() const { return link_work_; }

 private:
  const Graph& graph_;
  const Spread spread_;
  const LinkDraw draw_;
  std::vector<Content> contents_;
  Amount scale_ = 1;
  double most_ = 0;
  Work link_work_;
};

// The samples of a solve: those on which all its answers are compared, those that check whether the
// last one meets its target, and those on which the result is counted.
enum class SampleSet : uint8_t { kCommon, kCheck, kFresh };

// The seed of the first sample of a set. The next has the next seed.
[[nodiscard]] uint64_t FirstSeed(uint64_t solve_seed, SampleSet set);

}  // namespace k2ga
