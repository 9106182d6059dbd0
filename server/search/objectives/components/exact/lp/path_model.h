#pragma once

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "server/search/objectives/components/exact/kernel.h"
#include "server/search/objectives/components/exact/lp/linear_program.h"

namespace k2ga {

// A kernel as a linear program: y(v) says that a node is removed, and x(u, v) that two are
// connected. Pairs get their variables, and rows are added, only as they are violated. Every row
// holds for the true x of any removal, so the program bounds the tally whichever rows it has.
class PathModel {
 public:
  // `room` is as in LinearProgram::SetRoom.
  PathModel(const Kernel& kernel, Value cutoff, int64_t room, Meter& meter);

  [[nodiscard]] const Kernel& kernel() const { return *kernel_; }
  // Its first variables are y of the choices.
  [[nodiscard]] LinearProgram& program() { return program_; }
  [[nodiscard]] const LinearProgram& program() const { return program_; }
  // What the tally has beside the program's objective.
  [[nodiscard]] Value offset() const { return offset_; }

  void SetBudget(Cost budget);
  // By how much the last bound rises for each unit less of the budget.
  [[nodiscard]] long double Price() const { return program_.MultiplierOf(0) / cost_unit_; }

  // In the last solution: 1 - y, and x.
  [[nodiscard]] double Kept(NodeId node) const {
    return node < kernel_->choices() ? 1 - program_.ValueOf(node) : 1;
  }
  [[nodiscard]] double Joined(NodeId first, NodeId second) const {
    const auto found = pairs_.find(KeyOfPair(first, second));
    return found == pairs_.end() ? 0 : program_.ValueOf(found->second);
  }
  // The nodes that have an x with this one, each with that variable.
  [[nodiscard]] std::span<const std::pair<NodeId, int32_t>> Partners(NodeId node) const {
    return partners_[node];
  }

  // For building a row: adds a multiple of 1 - y, or of x.
  void AddKept(NodeId node, double factor, LinearProgram::Row& row) const;
  void AddJoined(NodeId first, NodeId second, double factor, LinearProgram::Row& row);

  [[nodiscard]] static uint64_t KeyOfPair(NodeId first, NodeId second) {
    return static_cast<uint64_t>(std::min(first, second)) << 32 |
           static_cast<uint64_t>(std::max(first, second));
  }

 private:
  void AddPreferences(int32_t slack, Meter& meter);

  const Kernel* kernel_;
  LinearProgram program_;
  Value offset_;
  double cost_unit_;
  absl::flat_hash_map<uint64_t, int32_t> pairs_;
  std::vector<std::vector<std::pair<NodeId, int32_t>>> partners_;
};

}  // namespace k2ga
