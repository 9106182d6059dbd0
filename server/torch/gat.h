#pragma once

// Includes LibTorch: for server/torch and server/training only.
#include <ATen/core/Tensor.h>

#include <span>

#include "server/graph/graph.h"
#include "server/model/architecture.h"

namespace k2ga {

// The edges into a range of nodes, each node's loop to itself included.
struct EdgeRows {
  EdgeRows(const Graph& graph, NodeId begin, NodeId end, at::Device device);

  NodeId first;
  NodeId count;
  at::Tensor starts;   // For each node, where its edges begin.
  at::Tensor sources;  // For each edge, the node of the graph that it comes from.
  at::Tensor targets;  // For each edge, the node that it goes to, counted from `first`.
};

// The graph attention network (equations 6, 7, 9 and 10), in pieces that can run on a range of
// nodes at a time. Training and LibTorch's inference, on any device, run this code. Thread-safe as
// long as the parameters stay unchanged.
class Gat {
 public:
  Gat(Architecture architecture, const Weights& weights, at::Device device);

  // The two halves of the attention logit for each row of `inputs`: 2 * heads by rows, with each
  // head's half for the edge's source first.
  [[nodiscard]] at::Tensor AttentionTerms(int layer, const at::Tensor& inputs) const;

  // One layer's output for a range of nodes, from the inputs and terms of the whole graph. No
  // temporary is larger than edges by 1 or nodes by heads * width, for the range.
  [[nodiscard]] at::Tensor Attend(int layer, const at::Tensor& inputs, const at::Tensor& terms,
                                  const EdgeRows& rows) const;

  // The dense layers: for each row, the log-probabilities of "ordinary" and "critical".
  [[nodiscard]] at::Tensor Classify(at::Tensor hidden) const;

  // All of the above for a whole graph at once.
  [[nodiscard]] at::Tensor Forward(at::Tensor features, const EdgeRows& rows) const;

  [[nodiscard]] std::vector<at::Tensor> Parameters() const;
  [[nodiscard]] Weights Export() const;
  [[nodiscard]] const Architecture& architecture() const { return architecture_; }
  [[nodiscard]] at::Device device() const { return device_; }

 private:
  [[nodiscard]] const at::Tensor& Get(const char* group, int layer, const char* name) const;
  // Heads by width by inputs.
  [[nodiscard]] at::Tensor HeadWeights(int layer) const;

  Architecture architecture_;
  at::Device device_;
  std::map<std::string, at::Tensor> tensors_;
};

// Copies row-major values to a device.
[[nodiscard]] at::Tensor ToTensor(std::span<const float> values, const Shape& shape,
                                  at::Device device);
[[nodiscard]] std::vector<float> ToVector(const at::Tensor& tensor);

}  // namespace k2ga
