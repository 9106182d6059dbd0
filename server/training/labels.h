#pragma once

#include <filesystem>
#include <functional>

#include "server/search/search.h"
#include "server/training/samples.h"

namespace k2ga {

struct LabelOptions {
  Algorithm algorithm = Algorithm::kPaper;
  // For each sample.
  int runs = 10;
  // The work limit of each, in passes over its graph.
  int64_t passes = 5000;
  // The first run starts from the best sketch, so that where that is right the labels agree with it
  // and not with one of the many cuts that are as good.
  bool from_sketch = false;
  uint64_t seed = 1;
  int threads = 1;
  // Finished samples are kept here under a digest of all that decides them, so that an interrupted
  // labelling resumes. Empty for no cache.
  std::filesystem::path cache;
};

// Fills in each sample's frequencies; they do not depend on the thread count. `progress` hears how
// many are done, and how many of those came from the cache.
[[nodiscard]] absl::Status LabelSamples(std::vector<Sample>& samples, const LabelOptions& options,
                                        const std::function<void(int, int)>& progress);

}  // namespace k2ga
