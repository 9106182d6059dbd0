#include "server/runtime/executor.h"

#include <atomic>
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

void RunInParallel(Executor& executor, size_t count, const std::function<void(size_t)>& body) {
  std::atomic<size_t> next = 0;
  RunOnEachThread(executor, [&](int /*lane*/) {
    for (size_t index = next++; index < count; index = next++) body(index);
  });
}

}  // namespace k2ga
