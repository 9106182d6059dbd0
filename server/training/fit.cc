#include "server/training/fit.h"

#include <torch/optim/adam.h>

#include <cmath>

#include "server/model/features.h"
#include "server/torch/gat.h"

namespace k2ga {
namespace {

// Some samples as one graph, on the device.
struct Batch {
  EdgeRows rows;
  at::Tensor features;
  at::Tensor targets;  // For each node, the probabilities of "ordinary" and "critical".
  Inputs last;         // Those of the last sample.
};

Batch MakeBatch(std::span<const Sample> samples, const Gat& gat) {
  const Architecture& shape = gat.architecture();
  InlineExecutor executor;
  Meter meter(executor);
  std::vector<Edge> edges;
  std::vector<float> features;
  std::vector<float> targets;
  NodeId count = 0;
  Inputs inputs;
  for (const Sample& sample : samples) {
    inputs = ComputeInputs(*sample.graph, sample.budget, shape, executor);
    const Graph& graph = inputs.among ? *inputs.among : *sample.graph;
    std::ranges::copy(inputs.rows, std::back_inserter(features));
    // A shortlist grows with the budget, and the largest budgets would drown the others.
    const float weight = shape.shortlist ? 10 / std::sqrt(static_cast<float>(sample.budget)) : 1;
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      for (const NodeId other : graph.Neighbours(node)) {
        if (node < other) edges.push_back({count + node, count + other});
      }
      const float frequency = sample.frequency[inputs.nodes[node]];
      targets.insert(targets.end(), {weight * (1 - frequency), weight * frequency});
    }
    count += graph.node_count();
  }
  return {EdgeRows(Graph(count, edges, meter), 0, count, gat.device()),
          ToTensor(features, {count, std::ssize(shape.features)}, gat.device()),
          ToTensor(targets, {count, 2}, gat.device()), std::move(inputs)};
}

std::vector<Batch> MakeBatches(std::span<const Sample> samples, int min_nodes, const Gat& gat) {
  std::vector<Batch> batches;
  for (size_t begin = 0, end = 0; begin < samples.size(); begin = end) {
    for (int nodes = 0; end < samples.size() && nodes < min_nodes; ++end) {
      nodes += samples[end].graph->node_count();
    }
    batches.push_back(MakeBatch(samples.subspan(begin, end - begin), gat));
  }
  return batches;
}

Weights GlorotWeights(const Architecture& architecture, Random& random) {
  Weights weights;
  for (const auto& [name, shape] : architecture.TensorShapes()) {
    int64_t size = 1;
    for (const int64_t extent : shape) size *= extent;
    weights[name] = {shape, std::vector<float>(size, 0)};
    if (shape.size() == 1) continue;  // Biases start at zero.
    const double bound = std::sqrt(6.0 / static_cast<double>(shape.back() + shape.end()[-2]));
    for (float& value : weights[name].values) {
      value = static_cast<float>(bound * (2 * random.Unit() - 1));
    }
  }
  return weights;
}

// `batches` holds one for each sample.
Assessment AssessNetwork(const Gat& gat, std::span<const Sample> samples,
                         std::span<const Batch> batches, Criterion criterion) {
  const at::NoGradGuard no_gradients;
  return Assess(samples, criterion, [&](size_t i) {
    const at::Tensor scores = gat.Forward(batches[i].features, batches[i].rows).select(1, 1).exp();
    return batches[i].last.ToAllNodes(ToVector(scores), *samples[i].graph);
  });
}

double RunEpoch(const Gat& gat, std::span<const Batch> batches, torch::optim::Adam& adam) {
  double total = 0;
  for (const Batch& batch : batches) {
    adam.zero_grad();
    // Summed over the nodes. Against their mean, Table II's weight decay drives every weight to
    // zero.
    const at::Tensor loss = gat.Forward(batch.features, batch.rows).mul(batch.targets).sum().neg();
    loss.backward();
    adam.step();
    total += loss.item<double>() / batch.rows.count;
  }
  return total / static_cast<double>(batches.size());
}

}  // namespace

absl::StatusOr<FitResult> Fit(const Split& split, const FitOptions& options,
                              const std::function<void(const EpochReport&)>& progress) try {
  Random random(options.seed);
  const at::Device device(options.device);
  const Gat gat(options.architecture,
                options.start.empty() ? GlorotWeights(options.architecture, random) : options.start,
                device);
  for (const at::Tensor& parameter : gat.Parameters()) parameter.requires_grad_(true);
  torch::optim::Adam adam(
      gat.Parameters(),
      torch::optim::AdamOptions(options.learning_rate).weight_decay(options.weight_decay));
  std::vector<Batch> training = MakeBatches(split.training, options.batch_nodes, gat);
  const std::vector<Batch> validation = MakeBatches(split.validation, 1, gat);

  FitResult best{gat.Export(), AssessNetwork(gat, split.validation, validation, options.criterion)};
  for (int epoch = 1; epoch <= options.epochs; ++epoch) {
    random.Shuffle(training);
    const double loss = RunEpoch(gat, training, adam);
    if (!std::isfinite(loss)) {
      return absl::InvalidArgumentError("training diverged: lower --learning-rate");
    }
    const Assessment found = AssessNetwork(gat, split.validation, validation, options.criterion);
    if (found.Merit(options.criterion) > best.validation.Merit(options.criterion))
      best = {gat.Export(), found};
    progress({epoch, loss, found});
  }
  const Gat chosen(options.architecture, best.weights, device);
  best.test =
      AssessNetwork(chosen, split.test, MakeBatches(split.test, 1, chosen), options.criterion);
  return best;
} catch (const c10::Error& error) {
  return absl::InternalError(std::string("LibTorch failed: ") + error.what_without_backtrace());
}

}  // namespace k2ga
