#include "server/search/objectives/components/exact/lp/separation.h"

#include <absl/container/flat_hash_set.h>

#include <queue>
#include <set>

namespace k2ga {
namespace {

// A row must be violated by this much. Path rows need hardly be, since a proof needs them all.
constexpr double kPathTolerance = 1e-6;
constexpr double kCutTolerance = 0.02;

class PathSeparator {
 public:
  PathSeparator(PathModel& model, Meter& meter)
      : model_(model), graph_(model.kernel().graph), meter_(meter), labels_(graph_.node_count()) {
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      meter.Spend(8 * Work{graph_.Degree(node)});
      for (const NodeId other : graph_.Neighbours(node)) {
        const double least = model.Kept(node) + model.Kept(other) - 1;
        const double joined = model.Joined(node, other);
        if (node < other && joined < least - kPathTolerance) AddEdgeRow(node, other);
        losses_.push_back(std::max(0.0, model.Kept(node) - std::max(joined, least)));
      }
    }
  }

  // Dijkstra's search for the highest x that the rows would force.
  void From(NodeId source, int most) {
    queue_ = {};
    for (const auto& [other, variable] : model_.Partners(source))
      Reach(source, other, model_.program().ValueOf(variable), kNoNode);
    int32_t edge = graph_.FirstEdge(source);
    for (const NodeId other : graph_.Neighbours(source))
      Reach(source, other, model_.Kept(source) - losses_[edge++], kNoNode);
    while (!queue_.empty() && most > 0) {
      const auto [joined, node] = queue_.top();
      queue_.pop();
      if (joined < labels_[node].joined) continue;
      meter_.Spend(20 + 2 * Work{graph_.Degree(node)});
      if (const NodeId via = labels_[node].via;
          via != kNoNode && done_.insert(PathModel::KeyOfPair(source, node)).second) {
        AddStepRow(source, via, node);
        --most;
      }
      edge = graph_.FirstEdge(node);
      for (const NodeId other : graph_.Neighbours(node))
        Reach(source, other, joined - losses_[edge++], node);
    }
  }

 private:
  struct Label {
    NodeId source = kNoNode;  // The label is stale unless this is the current source.
    NodeId via = kNoNode;
    double joined = 0;
  };

  void Reach(NodeId source, NodeId node, double joined, NodeId via) {
    meter_.Spend(1);
    Label& label = labels_[node];
    if (node == source || joined <= (label.source == source ? label.joined : 0) + kPathTolerance)
      return;
    label = {source, via, joined};
    queue_.emplace(joined, node);
  }

  void AddEdgeRow(NodeId first, NodeId second) {
    LinearProgram::Row row{.least = -1};
    model_.AddJoined(first, second, 1, row);
    model_.AddKept(first, -1, row);
    model_.AddKept(second, -1, row);
    model_.program().AddRow(std::move(row));
  }

  void AddStepRow(NodeId source, NodeId via, NodeId node) {
    meter_.Spend(100);
    LinearProgram::Row row;
    model_.AddJoined(source, node, 1, row);
    model_.AddJoined(source, via, -1, row);
    model_.AddJoined(via, node, -1, row);
    model_.AddKept(via, 1, row);
    model_.program().AddRow(std::move(row));
  }

  PathModel& model_;
  const Graph& graph_;
  Meter& meter_;
  std::vector<double> losses_;  // Along each edge from each end.
  std::vector<Label> labels_;
  std::priority_queue<std::pair<double, NodeId>> queue_;
  absl::flat_hash_set<uint64_t> done_;
};

void AddPairsAmong(std::span<const NodeId> nodes, PathModel& model, LinearProgram::Row& row) {
  for (size_t i = 0; i < nodes.size(); ++i) {
    for (size_t j = 0; j < i; ++j) model.AddJoined(nodes[i], nodes[j], 1, row);
  }
}

double JoinedTo(std::span<const NodeId> nodes, NodeId node, const PathModel& model, Meter& meter) {
  meter.Spend(5 * std::ssize(nodes));
  double sum = 0;
  for (const NodeId other : nodes) sum += model.Joined(node, other);
  return sum;
}

// A set of nodes, the slope a of its row, and by how much that is violated.
struct Violation {
  std::vector<NodeId> nodes;
  int slope = 1;
  double amount = kCutTolerance;
};

// Grows a clique from an edge, the most kept neighbours first.
Violation WorstCliqueAt(const PathModel& model, NodeId first, NodeId second,
                        std::span<const NodeId> neighbours, Meter& meter) {
  constexpr size_t kMostNodes = 14;  // The row has a term for each pair.
  const Graph& graph = model.kernel().graph;
  std::vector<NodeId> clique{first, second};
  double kept = model.Kept(first) + model.Kept(second);
  double pairs = model.Joined(first, second);
  Violation worst;
  for (const NodeId node : neighbours) {
    const auto is_adjacent = [&](NodeId member) {
      meter.Spend(4);
      return std::ranges::binary_search(graph.Neighbours(node), member);
    };
    if (clique.size() == kMostNodes || !std::ranges::all_of(clique, is_adjacent)) continue;
    pairs += JoinedTo(clique, node, model, meter);
    kept += model.Kept(node);
    clique.push_back(node);
    const auto slope = static_cast<int>(kept);
    const double amount = slope * (kept - (slope + 1) / 2.0) - pairs;
    if (amount > worst.amount) worst = {clique, slope, amount};
  }
  return worst;
}

// Takes each partner that adds to the violation, in the order given.
Violation StarAround(const PathModel& model, NodeId centre,
                     std::span<const std::pair<double, NodeId>> partners, Meter& meter) {
  constexpr size_t kMostNodes = 10;  // The row has a term for each pair.
  Violation star{.amount = -model.Kept(centre)};
  for (const auto& [joined, node] : partners) {
    const double gain = joined - JoinedTo(star.nodes, node, model, meter);
    if (gain < kCutTolerance) continue;
    star.nodes.push_back(node);
    star.amount += gain;
    if (star.nodes.size() == kMostNodes) break;
  }
  return star;
}

}  // namespace

int64_t AddPathRows(PathModel& model, int most, Meter& meter) {
  const int64_t before = model.program().row_count();
  PathSeparator separator(model, meter);
  for (NodeId source = 0; source < model.kernel().size(); ++source) {
    if (model.Kept(source) > kPathTolerance) separator.From(source, most);
  }
  return model.program().row_count() - before;
}

int64_t AddCliqueRows(PathModel& model, Meter& meter) {
  const Graph& graph = model.kernel().graph;
  std::set<std::vector<NodeId>> added;
  for (NodeId node = 0; node < model.kernel().choices(); ++node) {
    meter.Spend(4);
    if (std::min(model.Kept(node), 1 - model.Kept(node)) < kCutTolerance) continue;
    std::vector<NodeId> neighbours(graph.Neighbours(node).begin(), graph.Neighbours(node).end());
    std::erase_if(neighbours, [&](NodeId other) { return model.Kept(other) < kCutTolerance; });
    std::ranges::stable_sort(neighbours, std::greater(),
                             [&](NodeId other) { return model.Kept(other); });
    for (const NodeId other : neighbours) {
      Violation clique = WorstCliqueAt(model, node, other, neighbours, meter);
      std::ranges::sort(clique.nodes);
      if (clique.nodes.empty() || !added.insert(clique.nodes).second) continue;
      LinearProgram::Row row{.least = -clique.slope * (clique.slope + 1) / 2.0};
      AddPairsAmong(clique.nodes, model, row);
      for (const NodeId member : clique.nodes) model.AddKept(member, -clique.slope, row);
      model.program().AddRow(std::move(row));
    }
  }
  return std::ssize(added);
}

int64_t AddStarRows(PathModel& model, Random& random, Meter& meter) {
  constexpr int kTries = 6;  // Orders of the partners, since the greedy choice depends on it.
  int64_t added = 0;
  std::vector<std::pair<double, NodeId>> partners;
  for (NodeId centre = 0; centre < model.kernel().size(); ++centre) {
    partners.clear();
    for (const auto& [other, variable] : model.Partners(centre)) {
      meter.Spend(2);
      const double joined = model.program().ValueOf(variable);
      // A partner that is connected whenever the centre is kept adds nothing to a violation.
      if (joined > kCutTolerance && joined < model.Kept(centre) - kCutTolerance)
        partners.emplace_back(joined, other);
    }
    if (partners.size() < 2) continue;
    Violation worst;
    for (int tries = 0; tries < kTries; ++tries) {
      random.Shuffle(partners);
      if (tries % 2 == 0)
        std::ranges::stable_sort(partners, std::greater(), &std::pair<double, NodeId>::first);
      Violation star = StarAround(model, centre, partners, meter);
      if (star.amount > worst.amount) worst = std::move(star);
    }
    if (worst.nodes.empty()) continue;
    LinearProgram::Row row;
    AddPairsAmong(worst.nodes, model, row);
    for (const NodeId member : worst.nodes) model.AddJoined(centre, member, -1, row);
    model.AddKept(centre, 1, row);
    model.program().AddRow(std::move(row));
    ++added;
  }
  return added;
}

}  // namespace k2ga
