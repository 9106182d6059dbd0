#include "client/cpp/resume.h"

#include <absl/strings/match.h>
#include <google/protobuf/util/time_util.h>

#include <optional>
#include <thread>

#include "client/cpp/objectives.h"

namespace k2ga {
namespace {

using Clock = std::chrono::steady_clock;
using google::protobuf::Duration;
using google::protobuf::util::TimeUtil;

constexpr int64_t kDefaultTimeLimitSeconds = 10;
constexpr std::chrono::milliseconds kRetryPause(100);

Duration ToProto(Clock::duration time) {
  return TimeUtil::NanosecondsToDuration(std::chrono::nanoseconds(time).count());
}

bool IsBetter(const v1::SolveRequest& request, const v1::Solution& a, const v1::Solution& b) {
  if (request.has_fewest_nodes_target()) return a.cost() < b.cost();
  return TraitsOf(request.objective()).maximised ? a.objective() > b.objective()
                                                 : a.objective() < b.objective();
}

// gRPC cancels calls that arrive as its server closes. A proxy resets those of a dead replica.
bool IsLostServer(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) ||
         (absl::IsInternal(status) && absl::StrContains(status.message(), "RST_STREAM"));
}

class ResumingSolve {
 public:
  ResumingSolve(v1::SolveRequest request, const Client::SolveListener& listener)
      : request_(std::move(request)), listener_(listener) {
    time_limit_ = request_.stop().has_time_limit()
                      ? request_.stop().time_limit()
                      : TimeUtil::SecondsToDuration(kDefaultTimeLimitSeconds);
  }

  absl::StatusOr<v1::SolveResponse> Run(const SolveAttempt& attempt, Clock::duration patience,
                                        const std::stop_token& stop) {
    while (true) {
      finished_ = false;
      const absl::Status status =
          attempt(request_, [this](const v1::SolveResponse& message) { Receive(message); });
      if (finished_ && last_.result().stop_reason() != v1::STOP_REASON_SHUTDOWN) return last_;
      if (stop.stop_requested()) return Salvage(v1::STOP_REASON_STOPPED, status);
      // Once there is an answer, a full replica is only a reason to try the next.
      const bool full = best_ && absl::IsResourceExhausted(status);
      if (!finished_ && !full && !IsLostServer(status)) {
        return Salvage(v1::STOP_REASON_SHUTDOWN, status);
      }
      if (Clock::now() - last_heard_ >= patience) return Salvage(v1::STOP_REASON_SHUTDOWN, status);
      if (!finished_) std::this_thread::sleep_for(kRetryPause);
      PrepareToResume();
    }
  }

 private:
  void Receive(v1::SolveResponse message) {
    last_heard_ = Clock::now();
    *message.mutable_elapsed() += offset_;
    if (!first_arrival_) {
      first_arrival_ = last_heard_ -
                       std::chrono::nanoseconds(TimeUtil::DurationToNanoseconds(message.elapsed()));
    }
    last_.set_solve_id(message.solve_id());
    if (message.has_result()) {
      finished_ = true;
      last_ = std::move(message);
      return;
    }
    if (message.has_solution()) {
      // A new replica's first answers come before it has read the starting solution.
      if (best_ && !IsBetter(request_, message.solution(), *best_)) return;
      best_ = message.solution();
    }
    if (listener_) listener_(message);
  }

  // With no time left, the next replica still turns the last answer into a whole result.
  void PrepareToResume() {
    if (!first_arrival_) return;
    offset_ = ToProto(Clock::now() - *first_arrival_);
    *request_.mutable_stop()->mutable_time_limit() = std::max(Duration(), time_limit_ - offset_);
    if (!best_) return;
    request_.clear_starting_solutions();
    *request_.add_starting_solutions() = best_->nodes();
  }

  // The best that is known when no server finishes the solve.
  absl::StatusOr<v1::SolveResponse> Salvage(v1::StopReason reason, const absl::Status& status) {
    if (!best_)
      return status.ok() ? absl::InternalError("the stream ended without a result") : status;
    if (!last_.has_result() || IsBetter(request_, *best_, last_.result().solution())) {
      v1::Result& result = *last_.mutable_result() = {};
      *result.mutable_solution() = *best_;
      result.set_objective(request_.objective());
      result.set_seed(request_.seed());
      *last_.mutable_elapsed() = ToProto(Clock::now() - first_arrival_.value_or(Clock::now()));
    }
    last_.mutable_result()->set_stop_reason(reason);
    if (!status.ok()) {
      last_.mutable_result()->add_notes("This is the last answer received, since " +
                                        std::string(status.message()));
    }
    return last_;
  }

  v1::SolveRequest request_;
  const Client::SolveListener& listener_;
  Duration time_limit_;
  // From the first arrival at a server to the current attempt.
  Duration offset_;
  std::optional<Clock::time_point> first_arrival_;
  Clock::time_point last_heard_ = Clock::now();
  std::optional<v1::Solution> best_;
  v1::SolveResponse last_;
  bool finished_ = false;
};

}  // namespace

absl::StatusOr<v1::SolveResponse> SolveResuming(v1::SolveRequest request,
                                                const SolveAttempt& attempt,
                                                const Client::SolveListener& listener,
                                                std::chrono::milliseconds patience,
                                                const std::stop_token& stop) {
  return ResumingSolve(std::move(request), listener).Run(attempt, patience, stop);
}

}  // namespace k2ga
