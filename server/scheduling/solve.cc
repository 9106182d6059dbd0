#include "server/scheduling/solve.h"

namespace k2ga {

Solve::State Solve::state() const {
  const std::scoped_lock lock(mutex_);
  State copy = state_;
  if (!copy.ended) copy.elapsed = Clock::now() - arrival_;
  return copy;
}

std::vector<HistoryPoint> Solve::history() const {
  const std::scoped_lock lock(mutex_);
  return history_;
}

bool Solve::Follow(std::weak_ptr<Follower> follower) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(followers_, [](const auto& other) { return other.expired(); });
  if (followers_.size() == kMaxFollowers) return false;
  followers_.push_back(std::move(follower));
  return true;
}

std::shared_ptr<const std::string> Solve::Shared(const std::function<std::string()>& make) {
  const std::scoped_lock lock(sharing_);
  std::shared_ptr<const std::string> held = shared_.lock();
  if (!held) shared_ = held = std::make_shared<const std::string>(make());
  return held;
}

void Solve::Stop(StopReason reason) {
  const std::scoped_lock lock(mutex_);
  if (!requested_stop_) requested_stop_ = reason;
  job_->Finish();
}

void Solve::Tick() {
  std::unique_lock lock(mutex_);
  if (state_.ended) return;
  ++state_.ticks;
  Notify(std::move(lock));
}

void Solve::SetInstance(std::shared_ptr<const Instance> instance) {
  const std::scoped_lock lock(mutex_);
  state_.instance = std::move(instance);
}

void Solve::Publish(const Solution& solution) {
  auto best = std::make_shared<const Improvement>(Improvement{solution, Clock::now() - arrival_});
  std::unique_lock lock(mutex_);
  if (history_.size() == kMaxHistory) {
    for (size_t i = 1; i < kMaxHistory / 2; ++i) history_[i] = history_[2 * i];
    history_.resize(kMaxHistory / 2);
  }
  history_.push_back({best->elapsed, solution.figure, solution.amount,
                      solution.curve ? std::optional(solution.curve->area) : std::nullopt});
  state_.best = std::move(best);
  Notify(std::move(lock));
}

void Solve::PublishBound(Amount bound) {
  std::unique_lock lock(mutex_);
  state_.bound = bound;
  // Before the first solution it can wait for that.
  if (!state_.best) return;
  ++state_.ticks;
  Notify(std::move(lock));
}

void Solve::End(std::shared_ptr<const Report> report, absl::Status failure) {
  std::unique_lock lock(mutex_);
  state_.ended = true;
  state_.elapsed = Clock::now() - arrival_;
  state_.report = std::move(report);
  state_.failure = std::move(failure);
  Notify(std::move(lock));
}

std::optional<StopReason> Solve::requested_stop() const {
  const std::scoped_lock lock(mutex_);
  return requested_stop_;
}

void Solve::Notify(std::unique_lock<std::mutex> lock) {
  const std::vector<std::weak_ptr<Follower>> followers = followers_;
  lock.unlock();
  for (const auto& each : followers) {
    if (const std::shared_ptr<Follower> follower = each.lock()) follower->OnChange();
  }
}

}  // namespace k2ga
