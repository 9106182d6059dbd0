#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "server/search/objectives/components/component_objective.h"
#include "tests/support/reference.h"

namespace k2ga::reference {

struct Posed {
  std::unique_ptr<const Graph> graph;
  std::shared_ptr<const ComponentObjective> objective;
  Problem problem;
};

// A problem of any form in the caller's terms, with plain code to count it. As in an expanded
// graph, link i has the number n + i. All its sums must be exact in an Amount.
struct Question {
  Graph network;
  Statistic objective = Statistic::kPairs;
  bool links = false;
  std::vector<double> weights;
  std::vector<NodeId> sources;
  // For each node, or each link. None if all cost 1.
  std::vector<double> costs;
  double budget = 0;
  std::optional<Amount> target;

  [[nodiscard]] NodeId first() const { return links ? network.node_count() : 0; }
  [[nodiscard]] NodeId choices() const {
    return links ? static_cast<NodeId>(network.edge_count()) : network.node_count();
  }

  [[nodiscard]] Posed Pose() const;

  [[nodiscard]] Amount Count(std::span<const NodeId> removed) const;

  // What is minimised, or nothing if the removal is not feasible.
  [[nodiscard]] std::optional<Amount> Minimised(std::span<const NodeId> removed) const;

  [[nodiscard]] std::optional<Amount> BruteForce() const;
};

enum class Weighing : uint8_t { kNone, kWhole, kRounded };
// Statistic, fewest nodes, costs and protection, links, weights.
using Form = std::tuple<Statistic, bool, bool, bool, Weighing>;

// With about `most` nodes, or links, to choose from.
[[nodiscard]] Question RandomCase(const Form& form, NodeId most, Random& random);

}  // namespace k2ga::reference
