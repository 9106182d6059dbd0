#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "server/model/chunks.h"
#include "server/model/engine.h"

namespace k2ga {
namespace {

// A row for each node.
using Matrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Row = Eigen::RowVectorXf;

void ApplyElu(Matrix& values) {
  values.array() = values.array().max(0) + (values.array().min(0).exp() - 1);
}

// Equations 6 and 7. W is linear, so it is applied after the neighbours are averaged; and since
// a . (W h) = (a W) . h, W h is never formed for the whole graph.
class AttentionLayer {
 public:
  AttentionLayer(const Architecture& shape, const Weights& weights, int layer)
      : heads_(shape.heads) {
    const auto tensor = [&](const char* name, Eigen::Index rows) {
      const std::vector<float>& values =
          weights.at("gat." + std::to_string(layer) + "." + name).values;
      return Eigen::Map<const Matrix>(values.data(), rows, std::ssize(values) / rows);
    };
    const auto linear = tensor("lin.weight", heads_ * shape.width);
    const Eigen::Index inputs = linear.cols();
    attention_.resize(inputs, 2 * heads_);
    output_.resize((heads_ + (shape.residual ? 1 : 0)) * inputs, shape.width);
    for (Eigen::Index head = 0; head < heads_; ++head) {
      const Matrix map = linear.middleRows(head * shape.width, shape.width).transpose();
      attention_.col(head) = map.lazyProduct(tensor("att_src", heads_).row(head).transpose());
      attention_.col(heads_ + head) =
          map.lazyProduct(tensor("att_dst", heads_).row(head).transpose());
      output_.middleRows(head * inputs, inputs) = map / static_cast<float>(heads_);
    }
    if (shape.residual) output_.bottomRows(inputs) = tensor("res.weight", shape.width).transpose();
    bias_ = tensor("bias", 1);
  }

  // For each row, each head's half of the logit as an edge's source, and then as its target.
  [[nodiscard]] Matrix Terms(const Matrix& inputs) const { return inputs * attention_; }

  // The output for a range of nodes, from the inputs and terms of the whole graph.
  [[nodiscard]] Matrix Attend(const Graph& graph, const Matrix& inputs, const Matrix& terms,
                              NodeId first, NodeId count) const {
    const Eigen::Index width = inputs.cols();
    Matrix averages = Matrix::Zero(count, output_.rows());
    if (output_.rows() > heads_ * width)
      averages.rightCols(width) = inputs.middleRows(first, count);
    std::vector<NodeId> sources;
    std::vector<size_t> starts{0};
    for (NodeId node = first; node < first + count; ++node) {
      sources.push_back(node);
      sources.insert(sources.end(), graph.Neighbours(node).begin(), graph.Neighbours(node).end());
      starts.push_back(sources.size());
    }
    const Matrix weights = EdgeWeights(terms, first, sources, starts);
    for (NodeId row = 0; row < count; ++row) {
      for (size_t edge = starts[row]; edge < starts[row + 1]; ++edge) {
        Prefetch(inputs, sources[std::min(edge + kAhead, sources.size() - 1)]);
        const float* const __restrict input = inputs.row(sources[edge]).data();
        for (Eigen::Index head = 0; head < heads_; ++head) {
          const float weight = weights(static_cast<Eigen::Index>(edge), head);
          float* const __restrict sum = &averages(row, head * width);
          for (Eigen::Index i = 0; i < width; ++i) sum[i] += weight * input[i];
        }
      }
    }
    Matrix outputs = averages * output_;
    outputs.rowwise() += bias_;
    ApplyElu(outputs);
    return outputs;
  }

 private:
  // Edges. A neighbour's row is seldom in the cache.
  static constexpr size_t kAhead = 8;

  static void Prefetch(const Matrix& rows, NodeId node) {
    constexpr Eigen::Index kFloatsPerLine = 16;
    for (Eigen::Index i = 0; i < rows.cols(); i += kFloatsPerLine)
      __builtin_prefetch(&rows(node, i));
  }

  // For each edge and head, its share of the softmax over the edges into its node.
  [[nodiscard]] Matrix EdgeWeights(const Matrix& terms, NodeId first,
                                   std::span<const NodeId> sources,
                                   std::span<const size_t> starts) const {
    constexpr float kLeakySlope = 0.2F;
    Matrix weights(std::ssize(sources), heads_);
    for (Eigen::Index edge = 0; edge < weights.rows(); ++edge) {
      for (Eigen::Index head = 0; head < heads_; ++head)
        weights(edge, head) = terms(sources[edge], head);
    }
    const auto for_each_node_and_head = [&](const auto& visit) {
      for (size_t row = 0; row + 1 < starts.size(); ++row) {
        for (Eigen::Index head = 0; head < heads_; ++head)
          visit(weights.col(head).segment(starts[row], starts[row + 1] - starts[row]).array(),
                terms(first + row, heads_ + head));
      }
    };
    for_each_node_and_head([&](auto logits, float own) {
      logits = (logits + own).max(kLeakySlope * (logits + own));
      logits -= logits.maxCoeff();  // So that the exponentials stay finite.
    });
    weights.array() = weights.array().exp();
    for_each_node_and_head([](auto shares, float /*own*/) { shares *= 1 / shares.sum(); });
    return weights;
  }

  Eigen::Index heads_;
  Matrix attention_;
  Matrix output_;  // Each head's W above the next, and last the residual map.
  Row bias_;
};

class EigenScorer final : public Scorer {
 public:
  EigenScorer(const Architecture& shape, const Weights& weights) : shape_(shape) {
    for (int layer = 0; layer < shape.layers; ++layer) layers_.emplace_back(shape, weights, layer);
    for (int layer = 0; layer < Architecture::kDenseLayers; ++layer) {
      const std::string prefix = "dense." + std::to_string(layer);
      const std::vector<float>& bias = weights.at(prefix + ".bias").values;
      const float* const map = weights.at(prefix + ".weight").values.data();
      dense_.push_back({Eigen::Map<const Matrix>(map, std::ssize(bias), shape.width).transpose(),
                        Eigen::Map<const Row>(bias.data(), std::ssize(bias))});
    }
  }

  [[nodiscard]] std::vector<float> Score(const Graph& graph, std::span<const float> features,
                                         Executor& executor) const override {
    const Chunks chunks(graph, Chunks::kCpuSize, executor);
    const NodeId n = graph.node_count();
    std::vector<float> scores(n);
    Matrix hidden = Eigen::Map<const Matrix>(features.data(), n, std::ssize(shape_.features));
    Matrix terms(n, 2 * shape_.heads);
    Matrix next;
    for (const AttentionLayer& layer : layers_) {
      chunks.ForEach([&](NodeId first, NodeId count) {
        terms.middleRows(first, count) = layer.Terms(hidden.middleRows(first, count));
      });
      const bool last = &layer == &layers_.back();
      next.resize(last ? 0 : n, shape_.width);
      chunks.ForEach([&](NodeId first, NodeId count) {
        Matrix outputs = layer.Attend(graph, hidden, terms, first, count);
        if (last) return Classify(std::move(outputs), std::span(scores).subspan(first, count));
        next.middleRows(first, count) = outputs;
      });
      hidden.swap(next);
    }
    return scores;
  }

 private:
  struct Dense {
    Matrix map;
    Row bias;
  };

  // Equations 9 and 10.
  void Classify(Matrix rows, std::span<float> scores) const {
    for (const Dense& layer : dense_) {
      if (&layer != dense_.data()) ApplyElu(rows);
      rows = rows * layer.map;
      rows.rowwise() += layer.bias;
    }
    for (Eigen::Index row = 0; row < rows.rows(); ++row)
      scores[row] = 1 / (1 + std::exp(rows(row, 0) - rows(row, 1)));
  }

  Architecture shape_;
  std::vector<AttentionLayer> layers_;
  std::vector<Dense> dense_;
};

class EigenEngine final : public Engine {
 public:
  [[nodiscard]] std::string name() const override { return "builtin"; }
  [[nodiscard]] int CountGpus() const override { return 0; }
  [[nodiscard]] std::string DescribeGpus() const override {
    return "only --engine libtorch can use a GPU";
  }

  [[nodiscard]] std::unique_ptr<const Scorer> Load(const Architecture& architecture,
                                                   const Weights& weights,
                                                   const std::string& /*device*/) const override {
    return std::make_unique<EigenScorer>(architecture, weights);
  }
};

}  // namespace

const Engine& BuiltinEngine() {
  static const EigenEngine kEngine;
  return kEngine;
}

}  // namespace k2ga
