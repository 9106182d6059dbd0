#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/outbreak/samples/cascade.h"

namespace k2ga {

// One worker's count of what a removal leaves in a sample, by union-find on the live links. Putting
// the removed choices back, last first, counts every prefix of an order in the same pass. Directed
// links are left to a Cascade.
class SampleCounter {
 public:
  explicit SampleCounter(const Percolation& percolation);

  // The prefixes to count: those of `shortest` choices and more. None may come twice.
  void SetOrder(std::span<const NodeId> order, size_t shortest, Meter& meter);

  // Adds the sample's tally for each of them to its mean, the shortest first. Gives the chance of a
  // large outbreak in this sample with the whole order removed.
  double Count(uint64_t seed, std::span<RunningMean> tallies, Meter& meter);

  // Gives an error to each of Count's means whose samples all agreed: the most that the tally can
  // vary, once in so many samples. That is zero if chance plays no part in it.
  void AllowForTheUnseen(std::span<RunningMean> tallies, Meter& meter);

  // Adds to each mean how much the sample's tally would rise if that choice of the order alone were
  // put back. The order must have been set with all its prefixes.
  void CountImpacts(uint64_t seed, std::span<RunningMean> impacts, Meter& meter);

 private:
  // A link that is live once a prefix is short enough, in a list of those that return together.
  struct Waiting {
    Edge ends;
    int32_t next;
  };

  // Joins the live links that the whole order leaves, and lists those that return.
  void JoinKept(std::span<const int32_t> live, Meter& meter);
  double CountLive(std::span<const int32_t> live, std::span<RunningMean> tallies, Meter& meter);
  void Separate(std::span<const int32_t> live, Meter& meter);
  [[nodiscard]] Content ContentAt(NodeId root) const;
  [[nodiscard]] NodeId Root(NodeId node);
  void Join(Edge ends);

  const Percolation& percolation_;
  const NodeId large_size_;
  std::optional<Cascade> cascade_;
  LinkDraw::Scratch scratch_;
  std::vector<NodeId> order_;
  size_t shortest_ = 0;
  std::vector<int32_t> place_;  // Of each choice in the order.
  // A bit for each choice that has a place. On a large graph these stay in the cache.
  std::vector<uint64_t> has_place_;
  double alone_ = 0;            // The tally with no live link.
  std::vector<NodeId> parent_;  // At a root, minus the size.
  std::vector<Content> content_;
  std::vector<Edge> kept_;
  std::vector<Waiting> waiting_;
  std::vector<int32_t> first_waiting_;
  double tally_ = 0;
  // The nodes in large components; with sources, those that they have reached.
  int64_t stricken_ = 0;
};

}  // namespace k2ga
