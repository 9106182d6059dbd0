#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/model/sketch/sketch.h"

namespace k2ga {

// The features that are read from a graph's sketches, as docs/model.md defines them.
class SketchColumns {
 public:
  // Makes the sketches. Throws Interrupted.
  SketchColumns(const Graph& graph, NodeId budget, Executor& executor,
                const SketchListener& listener);

  [[nodiscard]] static bool Has(const std::string& name);

  // One value for each of `nodes`.
  [[nodiscard]] std::vector<float> Compute(const std::string& name, std::span<const NodeId> nodes);

  // The nodes that are worth a network's time, in ascending order.
  [[nodiscard]] std::vector<NodeId> Shortlist();

  // About how many those are.
  [[nodiscard]] static NodeId EstimateShortlist(const Graph& graph, NodeId budget);

 private:
  using Column = std::function<double(NodeId)>;

  [[nodiscard]] static const std::map<std::string, Column (SketchColumns::*)()>& Columns();

  Column FirstSketch() { return Standing(sketches_.front()); }
  Column SecondSketch() { return Standing(sketches_[std::min<size_t>(1, sketches_.size() - 1)]); }
  Column DegreeSketch() { return Standing(by_degree_); }
  Column BorderShare();
  Column DegreeLead();
  Column Gain();
  Column Degree();
  Column Part();

  [[nodiscard]] Column Standing(const Sketch& sketch) const;
  // Fills the members that tell of the graph without the first sketch's nodes.
  void WalkRest();

  const Graph& graph_;
  const NodeId budget_;
  Meter meter_;
  Sketch by_degree_;
  std::vector<Sketch> sketches_;  // That one too, from the fewest pairs to the most.
  std::vector<NodeId> sizes_;     // Of each node's component; 0 if it is removed.
  std::vector<float> gains_;      // The pairs that removing it too would disconnect.
};

}  // namespace k2ga
