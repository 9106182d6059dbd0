#pragma once

#include <functional>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// A graph's nodes in ranges of about equal work, so that an inference can yield, use all its
// threads, and keep its temporaries small.
class Chunks {
 public:
  // A node's dense products take about as long as this many edges' attention.
  static constexpr Work kEdgesPerNode = 20;
  // In edges. On the CPU a chunk takes about a time slice and stays in cache; a GPU wants far more.
  static constexpr Work kCpuSize = 20'000;
  static constexpr Work kGpuSize = 4'000'000;

  Chunks(const Graph& graph, Work limit, Executor& executor) : executor_(executor) {
    Work size = 0;
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      size += kEdgesPerNode + graph.Degree(node);
      if (size < limit && node + 1 < graph.node_count()) continue;
      bounds_.push_back(node + 1);
      size = 0;
    }
  }

  // Calls `body` with each range's first node and its size. Throws Interrupted.
  void ForEach(const std::function<void(NodeId, NodeId)>& body) const {
    RunInParallel(executor_, bounds_.size() - 1, [&](size_t chunk) {
      if (executor_.Yield() != Demand::kContinue) throw Interrupted();
      body(bounds_[chunk], bounds_[chunk + 1] - bounds_[chunk]);
    });
  }

 private:
  Executor& executor_;
  std::vector<NodeId> bounds_{0};
};

}  // namespace k2ga
