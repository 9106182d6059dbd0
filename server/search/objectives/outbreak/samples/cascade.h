#pragma once

#include <span>
#include <vector>

#include "server/graph/dominators.h"
#include "server/search/objectives/outbreak/samples/percolation.h"

namespace k2ga {

// One worker's samples of an outbreak along directed links, from the sources or from one node that
// each sample draws. It does for those what SampleCounter and Worths do where links have no
// direction, and takes time in proportion to the links that lead on from the infected.
class Cascade {
 public:
  explicit Cascade(const Percolation& percolation);

  // These four are as in SampleCounter.
  void SetOrder(std::span<const NodeId> order, size_t shortest, Meter& meter);
  double Count(uint64_t seed, std::span<RunningMean> tallies, Meter& meter);
  void CountImpacts(uint64_t seed, std::span<RunningMean> impacts, Meter& meter);
  // With the links live whose chance is at least `least`, and no others. It needs sources.
  void CountFrom(double least, std::span<RunningMean> tallies, Meter& meter);

  // As Worths::Add. A kept choice is worth its subtree in the sample's dominator tree.
  void AddWorths(uint64_t seed, std::span<const uint8_t> removed, std::span<double> sums,
                 Meter& meter);

 private:
  // The infection has got as far as a removed choice, and would go on to `next` if that returned.
  struct Held {
    NodeId choice;
    NodeId next;
  };

  void Begin(uint64_t seed);
  // What a node adds to the tally when it is infected, beside Percolation::Alone.
  [[nodiscard]] double GainOf(NodeId node) const;
  // Infects the node unless it is removed, and all that it leads to. Gives the gain. What it is
  // held up by is appended to `held_`.
  double Infect(NodeId node, std::span<const uint8_t> removed, Meter& meter);
  // Calls `visit` with each choice that holds up the infection, and the gain if it alone returned.
  void WeighHeld(std::span<const uint8_t> removed, const auto& visit, Meter& meter);
  double CountPrefixes(std::span<RunningMean> tallies, Meter& meter);

  const Percolation& percolation_;
  const NodeId node_count_;
  LinkDraw::Lot lot_;
  std::vector<NodeId> first_cases_;
  std::vector<uint8_t> is_source_;
  std::vector<uint8_t> is_infected_;
  std::vector<NodeId> infected_;
  std::vector<Held> held_;
  std::vector<NodeId> order_;
  size_t shortest_ = 0;
  std::vector<uint8_t> removed_;  // A flag for each choice of the order...
  std::vector<int32_t> place_;    // ...and its place in that.
  double alone_ = 0;              // The tally with no live link.
  std::optional<Dominators> tree_;
  std::vector<double> subtrees_;
};

}  // namespace k2ga
