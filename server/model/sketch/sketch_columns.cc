#include "server/model/sketch/sketch_columns.h"

#include <algorithm>
#include <cmath>

#include "server/graph/cut_tree.h"
#include "server/graph/peeling.h"

namespace k2ga {
namespace {

// How many of the nodes of highest degree are on the shortlist.
NodeId DegreeQuota(const Graph& graph, NodeId budget) {
  constexpr int64_t kLeast = 2000;
  return static_cast<NodeId>(
      std::min<int64_t>(graph.node_count(), std::max(kLeast, 3 * int64_t{budget})));
}

}  // namespace

SketchColumns::SketchColumns(const Graph& graph, NodeId budget, Executor& executor,
                             const SketchListener& listener)
    : graph_(graph), budget_(std::min(budget, graph.node_count())), meter_(executor) {
  const auto sketch_by_degree = [&](Meter& meter) {
    const auto count =
        static_cast<NodeId>(std::min<int64_t>(graph.node_count(), 2 * int64_t{budget_}));
    by_degree_ = SketchFrom(graph, budget_, RemoveByAdaptiveDegree(graph, count, meter), meter);
    if (listener) listener(by_degree_.fitting());
  };
  sketches_ = SketchByCoarsening(graph, budget_, sketch_by_degree, executor, listener);
  sketches_.push_back(by_degree_);
  std::ranges::stable_sort(sketches_, {}, &Sketch::pairs);
  WalkRest();
}

const std::map<std::string, SketchColumns::Column (SketchColumns::*)()>& SketchColumns::Columns() {
  static const std::map<std::string, Column (SketchColumns::*)()> kColumns{
      {"first_sketch", &SketchColumns::FirstSketch},
      {"second_sketch", &SketchColumns::SecondSketch},
      {"degree_sketch", &SketchColumns::DegreeSketch},
      {"border_share", &SketchColumns::BorderShare},
      {"degree_lead", &SketchColumns::DegreeLead},
      {"sketch_gain", &SketchColumns::Gain},
      {"sketch_degree", &SketchColumns::Degree},
      {"sketch_part", &SketchColumns::Part}};
  return kColumns;
}

bool SketchColumns::Has(const std::string& name) { return Columns().contains(name); }

std::vector<float> SketchColumns::Compute(const std::string& name, std::span<const NodeId> nodes) {
  const Column column = std::invoke(Columns().at(name), *this);
  std::vector<float> values;
  values.reserve(nodes.size());
  for (const NodeId node : nodes) {
    meter_.Spend(6);
    values.push_back(static_cast<float>(column(node)));
  }
  return values;
}

std::vector<NodeId> SketchColumns::Shortlist() {
  meter_.Spend(20 * Work{graph_.node_count()});
  std::vector<uint8_t> listed =
      Flags(graph_, HighestScored(Degrees(graph_), DegreeQuota(graph_, budget_)));
  for (const NodeId node : HighestScored(gains_, budget_)) listed[node] = 1;
  for (const Sketch& sketch : sketches_) {
    for (const NodeId node : sketch.nodes) listed[node] = 1;
  }
  std::vector<NodeId> nodes = AllNodes(graph_);
  std::erase_if(nodes, [&](NodeId node) { return listed[node] == 0; });
  return nodes;
}

NodeId SketchColumns::EstimateShortlist(const Graph& graph, NodeId budget) {
  return static_cast<NodeId>(
      std::min<int64_t>(graph.node_count(), int64_t{DegreeQuota(graph, budget)} + budget));
}

void SketchColumns::WalkRest() {
  sizes_.assign(graph_.node_count(), 0);
  gains_.assign(graph_.node_count(), 0);
  VisitAll(graph_, sketches_[0].fitting(), meter_, [&](const CutTree::Visit& visit, int64_t size) {
    sizes_[visit.node] = static_cast<NodeId>(size);
    gains_[visit.node] = static_cast<float>(visit.Gain(size));
  });
}

SketchColumns::Column SketchColumns::Standing(const Sketch& sketch) const {
  std::vector<float> values(graph_.node_count(), -1);
  for (NodeId place = 0; place < std::ssize(sketch.nodes); ++place) {
    values[sketch.nodes[place]] =
        place < sketch.held ? 1
                            : 0.5F - static_cast<float>(place) / static_cast<float>(2 * budget_);
  }
  return [values = std::move(values)](NodeId node) { return values[node]; };
}

SketchColumns::Column SketchColumns::BorderShare() {
  std::vector<uint8_t> counts(graph_.node_count(), 0);
  for (const Sketch& sketch : sketches_) {
    for (const NodeId node : sketch.fitting()) ++counts[node];
  }
  return [counts = std::move(counts), all = static_cast<double>(sketches_.size())](NodeId node) {
    return 2 * counts[node] / all - 1;
  };
}

SketchColumns::Column SketchColumns::DegreeLead() {
  const double ratio =
      static_cast<double>(1 + sketches_[0].pairs) / static_cast<double>(1 + by_degree_.pairs);
  return [ratio](NodeId /*node*/) { return 2 * ratio - 1; };
}

SketchColumns::Column SketchColumns::Gain() {
  // Where no border had to be given up, the best node that is left tells what one is worth.
  const double price = 1 + std::max<double>(sketches_[0].price, std::ranges::max(gains_));
  return [this, price](NodeId node) {
    return sizes_[node] == 0 ? 1 : std::max(-1.0, 0.5 + std::log((1 + gains_[node]) / price) / 4);
  };
}

SketchColumns::Column SketchColumns::Degree() {
  std::vector<NodeId> lost(graph_.node_count(), 0);
  for (const NodeId node : sketches_[0].fitting()) {
    meter_.Spend(2 * Work{graph_.Degree(node)});
    for (const NodeId other : graph_.Neighbours(node)) ++lost[other];
  }
  return [this, lost = std::move(lost)](NodeId node) {
    return std::log1p(graph_.Degree(node) - lost[node]) / 3 - 0.5;
  };
}

SketchColumns::Column SketchColumns::Part() {
  const double scale = std::log(2.0 + std::ranges::max(sizes_));
  return [this, scale](NodeId node) {
    return sizes_[node] == 0 ? -1 : std::log(sizes_[node]) / scale;
  };
}

}  // namespace k2ga
