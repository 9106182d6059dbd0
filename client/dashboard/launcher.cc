#include "client/dashboard/launcher.h"

#include <future>
#include <utility>

namespace k2ga::dashboard {

absl::StatusOr<std::string> Launcher::Start(v1::SolveRequest request, formats::ParsedGraph graph) {
  std::promise<absl::StatusOr<std::string>> started;
  std::future<absl::StatusOr<std::string>> outcome = started.get_future();
  const auto& gone = request.already_removed().indices();
  auto input = std::make_shared<const Input>(Input{std::move(graph), {gone.begin(), gone.end()}});

  std::unique_lock lock(mutex_);
  constexpr int kKept = 10;
  launches_.remove_if(
      [ended = 0](const Launch& old) mutable { return old.ended && ++ended > kKept; });
  Launch& launch = launches_.emplace_front(Launch{.input = std::move(input)});
  launch.call = std::jthread([this, &launch, request = std::move(request),
                              started = std::move(started)](const std::stop_token& stop) mutable {
    bool told = false;
    const auto tell = [&](const v1::SolveResponse& message) {
      const std::scoped_lock inner(mutex_);
      launch.solve_id = message.solve_id();
      if (!std::exchange(told, true)) started.set_value(message.solve_id());
    };
    const absl::StatusOr<v1::SolveResponse> last = client_.Solve(std::move(request), tell, stop);
    if (last.ok()) tell(*last);
    if (!told) started.set_value(last.status());
    const std::scoped_lock inner(mutex_);
    launch.ended = true;
  });
  lock.unlock();
  return outcome.get();
}

std::shared_ptr<const Launcher::Input> Launcher::FindInput(const std::string& solve_id) const {
  const std::scoped_lock lock(mutex_);
  for (const Launch& launch : launches_) {
    if (launch.solve_id == solve_id) return launch.input;
  }
  return nullptr;
}

}  // namespace k2ga::dashboard
