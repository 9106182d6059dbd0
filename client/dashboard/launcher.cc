#include "client/dashboard/launcher.h"

#include <future>
#include <utility>

namespace k2ga::dashboard {

absl::StatusOr<std::string> Launcher::Start(v1::SolveRequest request,
                                            std::shared_ptr<const app::Inquiry> inquiry) {
  std::promise<absl::StatusOr<std::string>> started;
  std::future<absl::StatusOr<std::string>> outcome = started.get_future();

  std::unique_lock lock(mutex_);
  launches_.remove_if([](const Launch& old) { return old.ended; });
  Launch& launch = launches_.emplace_front(Launch{.inquiry = std::move(inquiry)});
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
      Archive::Entry entry{.inquiry = launch.inquiry};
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

std::shared_ptr<const app::Inquiry> Launcher::FindInquiry(const std::string& solve_id) const {
  const std::scoped_lock lock(mutex_);
  for (const Launch& launch : launches_) {
    if (launch.solve_id == solve_id) return launch.inquiry;
  }
  const std::shared_ptr<const Archive::Entry> kept = archive_.Find(solve_id);
  return kept ? kept->inquiry : nullptr;
}

}  // namespace k2ga::dashboard
