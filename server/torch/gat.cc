#include "server/torch/gat.h"

#include <ATen/ops/_embedding_bag.h>
#include <ATen/ops/_embedding_bag_forward_only.h>
#include <ATen/ops/addmm.h>
#include <ATen/ops/cat.h>
#include <ATen/ops/elu.h>
#include <ATen/ops/empty.h>
#include <ATen/ops/leaky_relu.h>
#include <ATen/ops/linear.h>
#include <ATen/ops/ones.h>

#include <algorithm>

#include "server/torch/blas_lock.h"

namespace k2ga {
namespace {

constexpr double kLeakySlope = 0.2;

// embedding_bag is LibTorch's fused gather and reduce over compressed rows, on CPU and CUDA.
// It reduces each row in order. index_add would use atomic additions on CUDA, which do not repeat.
constexpr int64_t kBagSum = 0;
constexpr int64_t kBagMax = 2;

at::Tensor ReduceOverEdges(const at::Tensor& values, const at::Tensor& indices,
                           const EdgeRows& rows, int64_t mode,
                           const at::Tensor& edge_weights = {}) {
  // embedding_bag takes a path without gradients whenever `values` needs none, even if the weights
  // do.
  const auto reduce = edge_weights.defined() && edge_weights.requires_grad()
                          ? at::_embedding_bag
                          : at::_embedding_bag_forward_only;
  return std::get<0>(reduce(values, indices, rows.starts, /*scale_grad_by_freq=*/false, mode,
                            /*sparse=*/false, edge_weights, /*include_last_offset=*/false,
                            /*padding_idx=*/-1));
}

}  // namespace

EdgeRows::EdgeRows(const Graph& graph, NodeId begin, NodeId end, at::Device device)
    : first(begin), count(end - begin) {
  int64_t edges = count;
  for (NodeId node = begin; node < end; ++node) edges += graph.Degree(node);
  starts = at::empty({count}, at::kLong);
  sources = at::empty({edges}, at::kLong);
  targets = at::empty({edges}, at::kLong);
  auto* const start = starts.data_ptr<int64_t>();
  auto* const source = sources.data_ptr<int64_t>();
  auto* const target = targets.data_ptr<int64_t>();
  int64_t edge = 0;
  for (NodeId node = begin; node < end; ++node) {
    start[node - begin] = edge;
    std::fill_n(target + edge, graph.Degree(node) + 1, node - begin);
    source[edge++] = node;
    for (const NodeId neighbour : graph.Neighbours(node)) source[edge++] = neighbour;
  }
  starts = starts.to(device);
  sources = sources.to(device);
  targets = targets.to(device);
}

Gat::Gat(Architecture architecture, const Weights& weights, at::Device device)
    : architecture_(std::move(architecture)), device_(device) {
  for (const auto& [name, array] : weights) {
    tensors_[name] = ToTensor(array.values, array.shape, device);
  }
}

at::Tensor Gat::AttentionTerms(int layer, const at::Tensor& inputs) const {
  const auto lock = LockBlas(device_.is_cpu());
  // a . (W h) = (a W) . h, so W h is never formed for the whole graph.
  const auto project = [&](const char* name) {
    return Get("gat", layer, name).transpose(0, 1).bmm(HeadWeights(layer)).squeeze(1);
  };
  return at::cat({project("att_src"), project("att_dst")}).mm(inputs.t());
}

at::Tensor Gat::Attend(int layer, const at::Tensor& inputs, const at::Tensor& terms,
                       const EdgeRows& rows) const {
  const int heads = architecture_.heads;
  std::vector<at::Tensor> averages;
  for (int head = 0; head < heads; ++head) {
    const at::Tensor from = terms[head];
    const at::Tensor to = terms[heads + head].narrow(0, rows.first, rows.count);
    const at::Tensor logits = at::leaky_relu(
        from.index_select(0, rows.sources).add(to.index_select(0, rows.targets)), kLeakySlope);
    // Each row's largest logit is subtracted so that the exponentials stay finite.
    const at::Tensor largest =
        at::leaky_relu(ReduceOverEdges(from.detach().unsqueeze(1), rows.sources, rows, kBagMax)
                           .squeeze(1)
                           .add(to.detach()),
                       kLeakySlope);
    const at::Tensor weights = logits.sub(largest.index_select(0, rows.targets)).exp();
    const at::Tensor totals = ReduceOverEdges(at::ones({rows.count, 1}, inputs.options()),
                                              rows.targets, rows, kBagSum, weights);
    averages.push_back(ReduceOverEdges(inputs, rows.sources, rows, kBagSum, weights).div(totals));
  }
  // W is linear, so it can be applied after the neighbours are averaged.
  const at::Tensor stacked = HeadWeights(layer).transpose(1, 2).reshape({-1, architecture_.width});
  auto lock = LockBlas(device_.is_cpu());
  at::Tensor output =
      at::addmm(Get("gat", layer, "bias"), at::cat(averages, 1), stacked, 1, 1.0 / heads);
  if (architecture_.residual) {
    output = at::addmm(output, inputs.narrow(0, rows.first, rows.count),
                       Get("gat", layer, "res.weight").t());
  }
  lock = {};
  return at::elu(output);
}

at::Tensor Gat::Classify(at::Tensor hidden) const {
  for (int layer = 0; layer < Architecture::kDenseLayers; ++layer) {
    if (layer > 0) hidden = at::elu(hidden);
    const auto lock = LockBlas(device_.is_cpu());
    hidden = at::linear(hidden, Get("dense", layer, "weight"), Get("dense", layer, "bias"));
  }
  return hidden.log_softmax(1);
}

at::Tensor Gat::Forward(at::Tensor features, const EdgeRows& rows) const {
  for (int layer = 0; layer < architecture_.layers; ++layer) {
    features = Attend(layer, features, AttentionTerms(layer, features), rows);
  }
  return Classify(features);
}

std::vector<at::Tensor> Gat::Parameters() const {
  std::vector<at::Tensor> parameters;
  for (const auto& [name, tensor] : tensors_) parameters.push_back(tensor);
  return parameters;
}

Weights Gat::Export() const {
  Weights weights;
  for (const auto& [name, tensor] : tensors_) {
    weights[name] = {tensor.sizes().vec(), ToVector(tensor)};
  }
  return weights;
}

const at::Tensor& Gat::Get(const char* group, int layer, const char* name) const {
  return tensors_.at(std::string(group) + "." + std::to_string(layer) + "." + name);
}

at::Tensor Gat::HeadWeights(int layer) const {
  return Get("gat", layer, "lin.weight").view({architecture_.heads, architecture_.width, -1});
}

at::Tensor ToTensor(std::span<const float> values, const Shape& shape, at::Device device) {
  const at::Tensor tensor = at::empty(shape, at::kFloat);
  std::ranges::copy(values, tensor.data_ptr<float>());
  return tensor.to(device);
}

std::vector<float> ToVector(const at::Tensor& tensor) {
  const at::Tensor values = tensor.detach().cpu().contiguous();
  return {values.data_ptr<float>(), values.data_ptr<float>() + values.numel()};
}

}  // namespace k2ga
