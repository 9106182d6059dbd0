#include "server/runtime/executor.h"

#include <vector>

namespace k2ga {
namespace {

class FinishedTask final : public Task {
 public:
  void Join() override {}
};

}  // namespace

std::unique_ptr<Task> InlineExecutor::Spawn(std::function<void()> body) {
  body();
  return std::make_unique<FinishedTask>();
}

void RunOnEachThread(Executor& executor, const std::function<void(int)>& body) {
  std::vector<std::unique_ptr<Task>> tasks;
  tasks.reserve(executor.threads());
  for (int lane = 0; lane < executor.threads(); ++lane) {
    tasks.push_back(executor.Spawn([&body, lane] { body(lane); }));
  }
  for (const auto& task : tasks) task->Join();
}

}  // namespace k2ga
