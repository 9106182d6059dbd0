#include "server/training/labels.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <array>
#include <limits>
#include <mutex>
#include <thread>

#include "common/files.h"
#include "server/graph/cut_tree.h"
#include "server/model/features.h"
#include "server/model/weights_file.h"
#include "server/search/objectives/components/component_objective.h"

namespace k2ga {
namespace {

constexpr const char* kTensor = "frequency";
constexpr const char* kPairsTensor = "pairs";

std::filesystem::path CacheFile(const Sample& sample, const LabelOptions& options) {
  std::string key =
      absl::StrCat(K2GA_VERSION, " ", static_cast<int>(options.algorithm), " ", options.runs, " ",
                   options.passes, " ", options.seed, " ", sample.budget, " ", options.from_sketch);
  for (NodeId node = 0; node < sample.graph->node_count(); ++node) {
    absl::StrAppend(&key, ";", absl::StrJoin(sample.graph->Neighbours(node), ","));
  }
  return options.cache / (Sha256Hex(key) + ".safetensors");
}

// A damaged entry counts as missing.
bool LoadCached(const std::filesystem::path& file, Sample& sample) {
  const absl::StatusOr<std::string> bytes = ReadFile(file);
  absl::StatusOr<Weights> arrays = bytes.ok() ? DecodeSafetensors(*bytes) : bytes.status();
  if (!arrays.ok() || (*arrays)[kPairsTensor].values.size() != 1) return false;
  sample.pairs = (*arrays)[kPairsTensor].values[0];
  sample.frequency = (*arrays)[kTensor].values;
  return std::ssize(sample.frequency) == sample.graph->node_count();
}

void Label(Sample& sample, const LabelOptions& options) {
  const Graph& graph = *sample.graph;
  const Problem problem = FewestPairs(graph, sample.budget);
  SearchOptions search{.algorithm = options.algorithm,
                       .limits = {options.passes * CutTree::PassWork(graph)}};
  // With Table III's values a short run would end before its first crossover.
  search.paper.population_size = 5;
  search.paper.improve.max_idle_swaps = 300;
  InlineExecutor executor;
  Random seeds(options.seed);
  std::vector<int> counts(graph.node_count(), 0);
  SearchHooks hooks;
  if (options.from_sketch) {
    hooks.prior = [&](const PriorRequest& request) {
      return ComputeFeatures(request.graph, request.count, std::array{std::string("first_sketch")},
                             executor);
    };
  }
  sample.pairs = std::numeric_limits<float>::max();
  for (int run = 0; run < options.runs; ++run) {
    search.seed = seeds.Next();
    // A question with a budget always has an answer.
    const SearchOutcome outcome = *Search(problem, search, hooks, executor);
    hooks = {};
    sample.pairs = std::min(sample.pairs, static_cast<float>(outcome.best.value));
    for (const NodeId node : outcome.best.nodes) ++counts[node];
  }
  sample.frequency.clear();
  for (const int count : counts) {
    sample.frequency.push_back(static_cast<float>(count) / static_cast<float>(options.runs));
  }
}

}  // namespace

absl::Status LabelSamples(std::vector<Sample>& samples, const LabelOptions& options,
                          const std::function<void(int, int)>& progress) {
  const bool caching = !options.cache.empty();
  std::error_code ignored;  // Writing the first entry reports it.
  if (caching) std::filesystem::create_directories(options.cache, ignored);
  std::atomic<size_t> next = 0;
  std::mutex mutex;
  absl::Status status;
  int done = 0;
  int cached = 0;
  const auto work = [&] {
    for (size_t index = next++; index < samples.size(); index = next++) {
      Sample& sample = samples[index];
      const std::filesystem::path file = CacheFile(sample, options);
      const bool found = caching && LoadCached(file, sample);
      if (!found) Label(sample, options);
      const std::scoped_lock lock(mutex);
      if (caching && !found) {
        const Array array{{std::ssize(sample.frequency)}, sample.frequency};
        status.Update(WriteFile(
            file, EncodeSafetensors({{kTensor, array}, {kPairsTensor, {{1}, {sample.pairs}}}})));
      }
      if (!status.ok()) return;
      progress(++done, cached += found ? 1 : 0);
    }
  };
  {
    std::vector<std::jthread> threads(options.threads);
    for (std::jthread& thread : threads) thread = std::jthread(work);
  }
  return status;
}

}  // namespace k2ga
