#pragma once

#include <memory>
#include <optional>
#include <string>

#include "server/scheduling/network.h"
#include "server/search/objectives/outbreak/outbreak_objective.h"
#include "server/search/objectives/served/served_objective.h"

namespace k2ga {

// What is counted on a network.
struct Question {
  // For an outbreak, what it comes to if every link is live: the pairs, or with sources the supply.
  Statistic statistic = Statistic::kPairs;
  // If set, only the pairs within it count.
  std::optional<int32_t> distance;
  bool outbreak = false;
  bool intact = false;  // Whether that is counted in the place of the statistic.
  // If set, links are live by chance and the mean counts. An outbreak has them.
  std::optional<Chances> chances;
  Sampling sampling;
};

// What a solve works on. Its objective refers to its network, so it cannot be moved.
struct Instance {
  Instance(Network network, Question question, Meter& meter);

  // The same question with other chances.
  [[nodiscard]] std::shared_ptr<const Percolation> PercolationWith(Chances chances,
                                                                   Meter& meter) const;

  // Null unless the network has a flow.
  [[nodiscard]] const ServedObjective* served() const {
    return dynamic_cast<const ServedObjective*>(objective.get());
  }
  // All that a result says of what `removed` leave, but for the figures that take a long count: the
  // pairs within a distance and the demand served. `left` is from ComponentsWithout.
  [[nodiscard]] Connectivity Describe(std::span<const NodeId> removed, Components left,
                                      Meter& meter) const;

  const Network network;
  const Statistic statistic;
  const std::optional<int32_t> distance;
  const bool outbreak;
  const bool intact;
  const Sampling sampling;
  const std::shared_ptr<const Percolation> percolation;  // Null without chances.
  // The problem's, which is still to be prepared.
  const std::shared_ptr<Objective> objective;
  Problem problem{objective};
  Connectivity before;
  // These two are the request's, for reports.
  std::string label;
  std::optional<double> probability;
};

}  // namespace k2ga
