#pragma once

#include <map>
#include <memory>
#include <typeindex>

namespace k2ga {

// One worker's scratch space, built as it is needed. Each search resets what it uses, so a trial's
// result does not depend on which workspace it was given.
class Workspace {
 public:
  // This workspace's one Tool, which `Tool::Create(source, *this)` makes on the first call.
  template <typename Tool>
  [[nodiscard]] Tool& Get(const auto& source) {
    std::shared_ptr<void>& tool = tools_[typeid(Tool)];
    if (!tool) tool = Tool::Create(source, *this);
    return *static_cast<Tool*>(tool.get());
  }

 private:
  std::map<std::type_index, std::shared_ptr<void>> tools_;
};

}  // namespace k2ga
