#include "server/search/objectives/components/exact/lp/path_model.h"

#include <numeric>
#include <tuple>

namespace k2ga {

PathModel::PathModel(const Kernel& kernel, Value cutoff, int64_t room, Meter& meter)
    : kernel_(&kernel),
      program_(kernel.graph.usual_weight() * kernel.graph.usual_weight()),
      offset_(std::reduce(kernel.inner.begin(), kernel.inner.end(), kernel.constant)),
      cost_unit_(static_cast<double>(std::reduce(kernel.costs.begin(), kernel.costs.end())) /
                 kernel.choices()),
      partners_(kernel.size()) {
  program_.SetRoom(room);
  LinearProgram::Row budget{.lasting = true};
  for (NodeId node = 0; node < kernel.choices(); ++node) {
    program_.AddVariable(-static_cast<double>(kernel.inner[node]));
    budget.terms.push_back({node, -static_cast<double>(kernel.costs[node]) / cost_unit_});
  }
  // At a cost above the cutoff, the slack makes up for any row that fixed nodes would break. So
  // there is always an optimum, with duals to show that the branch is out of reach.
  const int32_t slack =
      program_.AddVariable(4 * (1 + static_cast<double>(cutoff)), kernel.choices());
  budget.terms.push_back({slack, 1});
  program_.AddRow(std::move(budget));
  AddPreferences(slack, meter);
}

// Of two neighbours, one that has all the other's neighbours, weighs no less and costs no more can
// take its place in any removal. So some best removal has it whenever it has the other.
void PathModel::AddPreferences(int32_t slack, Meter& meter) {
  const Kernel& kernel = *kernel_;
  const Graph& graph = kernel.graph;
  const auto merit = [&](NodeId node) {
    return std::tuple(graph.Degree(node), graph.WeightOf(node), kernel.inner[node],
                      -kernel.costs[node], node);
  };
  for (NodeId node = 0; node < kernel.choices(); ++node) {
    constexpr int kMostForEach = 3;  // These rows are never dropped.
    int added = 0;
    for (const NodeId other : graph.Neighbours(node)) {
      if (other >= kernel.choices() || added == kMostForEach) break;
      if (merit(other) < merit(node) || graph.WeightOf(other) < graph.WeightOf(node) ||
          kernel.inner[other] < kernel.inner[node] || kernel.costs[other] > kernel.costs[node] ||
          !Covers(graph, other, node, meter)) {
        continue;
      }
      program_.AddRow({{{other, 1}, {node, -1}, {slack, 1}}, 0, true});
      ++added;
    }
  }
}

void PathModel::SetBudget(Cost budget) {
  program_.SetLeast(0, -static_cast<double>(budget) / cost_unit_);
}

void PathModel::AddKept(NodeId node, double factor, LinearProgram::Row& row) const {
  row.least -= factor;
  if (node < kernel_->choices()) row.terms.push_back({node, -factor});
}

void PathModel::AddJoined(NodeId first, NodeId second, double factor, LinearProgram::Row& row) {
  const auto [entry, added] = pairs_.try_emplace(KeyOfPair(first, second), 0);
  if (added) {
    const Graph& graph = kernel_->graph;
    entry->second =
        program_.AddVariable(static_cast<double>(graph.WeightOf(first)) * graph.WeightOf(second));
    partners_[first].emplace_back(second, entry->second);
    partners_[second].emplace_back(first, entry->second);
  }
  row.terms.push_back({entry->second, factor});
}

}  // namespace k2ga
