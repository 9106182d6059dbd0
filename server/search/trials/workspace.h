#pragma once

#include <map>
#include <memory>
#include <typeindex>

#include "server/graph/cut_tree.h"
#include "server/search/problem/subproblem.h"

namespace k2ga {

// One worker's scratch space, built as it is needed. Each search resets what it uses, so a trial's
// result does not depend on which workspace it was given.
class Workspace {
 public:
  explicit Workspace(const Subproblem& subproblem)
      : subproblem_(subproblem), cuts_(subproblem.graph, subproblem.measure) {}

  [[nodiscard]] const Subproblem& subproblem() const { return subproblem_; }
  [[nodiscard]] CutTree& cuts() { return cuts_; }

  // This workspace's one Tool, which `Tool::Create(*this)` makes on the first call.
  template <typename Tool>
  [[nodiscard]] Tool& Get() {
    std::shared_ptr<void>& tool = tools_[typeid(Tool)];
    if (!tool) tool = Tool::Create(*this);
    return *static_cast<Tool*>(tool.get());
  }

 private:
  const Subproblem& subproblem_;
  CutTree cuts_;
  std::map<std::type_index, std::shared_ptr<void>> tools_;
};

}  // namespace k2ga
