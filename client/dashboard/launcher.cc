#include "client/dashboard/launcher.h"

#include <future>
#include <utility>

#include "client/app/export.h"

namespace k2ga::dashboard {

absl::StatusOr<std::string> Launcher::Start(v1::SolveRequest request, formats::ParsedGraph graph) {
  std::promise<absl::StatusOr<std::string>> started;
  std::future<absl::StatusOr<std::string>> outcome = started.get_future();
  formats::Damage background = app::BackgroundOf(request, graph);
  auto input = std::make_shared<const Input>(Input{std::move(graph), std::move(background)});

  std::unique_lock lock(mutex_);
  launches_.remove_if([](const Launch& old) { return old.ended; });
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
    if (const auto result = last.ok() ? *last : LastAnswerOf(last.status())) {
      Archive::Entry entry{.input = launch.input};
      *entry.message.mutable_update() = *result;
      archive_.Keep(std::move(entry));
      tell(*result);
    }
    if (!told) started.set_value(last.status());
    const std::scoped_lock inner(mutex_);
    launch.ended = true;
  });
  lock.unlock();
  return outcome.get();
}

std::shared_ptr<const Input> Launcher::FindInput(const std::string& solve_id) const {
  const std::scoped_lock lock(mutex_);
  for (const Launch& launch : launches_) {
    if (launch.solve_id == solve_id) return launch.input;
  }
  const std::shared_ptr<const Archive::Entry> kept = archive_.Find(solve_id);
  return kept ? kept->input : nullptr;
}

}  // namespace k2ga::dashboard
