#pragma once

#include <absl/status/statusor.h>

#include <filesystem>
#include <memory>
#include <vector>

#include "server/graph/graph.h"
#include "server/runtime/random.h"

namespace k2ga {

// One training problem.
struct Sample {
  std::shared_ptr<const Graph> graph;
  NodeId budget = 0;
  // For each node, the share of the labelling runs whose solution removes it.
  std::vector<float> frequency;
  // The fewest connected pairs that they left.
  float pairs = 0;
};

// The paper's: 100 to 300 nodes from the classic random models, with the budget of equation 11.
[[nodiscard]] std::vector<Sample> PaperSamples(int count, Random& random);

// Eight families of 200 to 4,000 nodes, with budgets from 2% to 25%.
[[nodiscard]] std::vector<Sample> VariedSamples(int count, Random& random);

// Roads, meshes, communities and hubs of 2,000 to 100,000 nodes, with budgets from 5 nodes to 25%.
[[nodiscard]] std::vector<Sample> LargeSamples(int count, Random& random);

// Two in three have hubs, overlapping cliques or communities, 4,000 to 80,000 nodes, and budgets
// from 1% to 10%. The others are as LargeSamples.
[[nodiscard]] std::vector<Sample> HubSamples(int count, Random& random);

// The graph files in a folder, taken in turn with different budgets until there are `count`
// samples, and each at least once.
[[nodiscard]] absl::StatusOr<std::vector<Sample>> FolderSamples(const std::filesystem::path& folder,
                                                                int count, Random& random);

struct Split {
  std::vector<Sample> training;
  std::vector<Sample> validation;
  std::vector<Sample> test;
};

// 60/20/20 at random. All the samples of one graph go to the same side. Needs 5 graphs or more.
[[nodiscard]] Split SplitSamples(const std::vector<Sample>& samples, Random& random);

}  // namespace k2ga
