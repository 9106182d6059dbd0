#include "client/cpp/resume.h"

#include <absl/strings/match.h>
#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <optional>
#include <thread>
#include <utility>

#include "client/cpp/objectives.h"

namespace k2ga {
namespace {

using Clock = std::chrono::steady_clock;
using google::protobuf::Duration;
using google::protobuf::util::TimeUtil;

constexpr int64_t kDefaultTimeLimitSeconds = 10;
constexpr std::chrono::milliseconds kRetryPause(100);
constexpr int kMaxStarts = 64;
constexpr const char* kLastAnswer = "type.googleapis.com/k2ga.v1.SolveResponse";

Duration ToProto(Clock::duration time) {
  return TimeUtil::NanosecondsToDuration(std::chrono::nanoseconds(time).count());
}

bool IsBetter(const v1::SolveRequest& request, const v1::Solution& a, const v1::Solution& b) {
  if (request.has_order()) return a.curve().area() < b.curve().area();
  if (!request.has_k() && !request.has_cost_budget()) return a.cost() < b.cost();
  return TraitsOf(request.objective()).maximised ? ObjectiveOf(a) > ObjectiveOf(b)
                                                 : ObjectiveOf(a) < ObjectiveOf(b);
}

// gRPC cancels calls that arrive as its server closes. A proxy resets those of a dead replica, and
// a server whose buffers are full resets any.
bool IsLostServer(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsCancelled(status) ||
         ((absl::IsInternal(status) || absl::IsResourceExhausted(status)) &&
          absl::StrContains(status.message(), "RST_STREAM"));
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
      finished_ = heard_ = false;
      const absl::Status status =
          attempt(request_, [this](const v1::SolveResponse& message) { Receive(message); });
      if (finished_ && last_.result().stop_reason() != v1::STOP_REASON_SHUTDOWN) return last_;
      // Once there is an answer, a replica that has no room is only a reason to try the next.
      const bool full = best_ && !heard_ && absl::IsResourceExhausted(status);
      if (!finished_ && !full && !IsLostServer(status)) return Fail(status);
      if (stop.stop_requested()) return Salvage(v1::STOP_REASON_STOPPED, status);
      // Past the time limit, servers that answer and then vanish must not keep the solve alive.
      if (!lost_at_ || (heard_ && !overtime_)) lost_at_ = Clock::now();
      if (Clock::now() - *lost_at_ >= patience) return Salvage(v1::STOP_REASON_SHUTDOWN, status);
      if (!finished_) std::this_thread::sleep_for(kRetryPause);
      PrepareToResume();
    }
  }

 private:
  void Receive(v1::SolveResponse message) {
    heard_ = true;
    *message.mutable_elapsed() += offset_;
    if (!first_arrival_) {
      first_arrival_ = Clock::now() -
                       std::chrono::nanoseconds(TimeUtil::DurationToNanoseconds(message.elapsed()));
    }
    last_.set_solve_id(message.solve_id());
    if (message.has_result()) {
      finished_ = result_is_newest_ = true;
      last_ = std::move(message);
      return;
    }
    if (best_ && message.progress().has_bound()) best_->set_bound(message.progress().bound());
    if (message.has_solution()) {
      // A new replica begins with answers that the caller has had, or worse ones.
      if (best_ && !IsBetter(request_, message.solution(), *best_)) return;
      best_ = message.solution();
      result_is_newest_ = false;
    }
    if (listener_) listener_(message);
  }

  // With no time left, the next replica still turns the last answer into a whole result.
  void PrepareToResume() {
    if (!first_arrival_) return;
    offset_ = ToProto(Clock::now() - *first_arrival_);
    *request_.mutable_stop()->mutable_time_limit() = std::max(Duration(), time_limit_ - offset_);
    overtime_ = offset_ >= time_limit_;
    if (!best_) return;
    if (request_.has_remove_edges()) {
      StartFrom(best_->edges(), *request_.mutable_remove_edges()->mutable_starting_solutions());
    } else {
      StartFrom(best_->nodes(), *request_.mutable_starting_solutions());
    }
  }

  // The caller's own starts stay, since the lost server may not have got to them.
  template <typename List>
  void StartFrom(const List& answer, google::protobuf::RepeatedPtrField<List>& starts) {
    if (!std::exchange(resumed_, true)) {
      if (starts.size() < kMaxStarts) starts.Add();
      std::rotate(starts.pointer_begin(), starts.pointer_end() - 1, starts.pointer_end());
    }
    starts[0] = answer;
  }

  absl::Status Fail(absl::Status status) {
    if (status.ok()) status = absl::InternalError("the stream ended without a result");
    if (const auto last = Salvage(v1::STOP_REASON_FAILED, status); last.ok())
      status.SetPayload(kLastAnswer, absl::Cord(last->SerializeAsString()));
    return status;
  }

  // The best that is known when no server finishes the solve.
  absl::StatusOr<v1::SolveResponse> Salvage(v1::StopReason reason, const absl::Status& status) {
    if (!best_ && !last_.has_result()) return status;
    // An estimate's result is counted anew, and may seem worse than the very answer that it is.
    const bool newer = !HasChances(request_) || !result_is_newest_;
    if (best_ &&
        (!last_.has_result() || (newer && IsBetter(request_, *best_, last_.result().solution())))) {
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
  std::optional<Clock::time_point> lost_at_;
  std::optional<v1::Solution> best_;
  v1::SolveResponse last_;
  // Whether the current attempt has brought a message, and a result.
  bool heard_ = false;
  bool finished_ = false;
  bool result_is_newest_ = false;
  bool resumed_ = false;  // The first start is ours.
  bool overtime_ = false;
};

}  // namespace

absl::StatusOr<v1::SolveResponse> SolveResuming(v1::SolveRequest request,
                                                const SolveAttempt& attempt,
                                                const Client::SolveListener& listener,
                                                std::chrono::milliseconds patience,
                                                const std::stop_token& stop) {
  return ResumingSolve(std::move(request), listener).Run(attempt, patience, stop);
}

std::optional<v1::SolveResponse> LastAnswerOf(const absl::Status& failure) {
  const auto payload = failure.GetPayload(kLastAnswer);
  v1::SolveResponse last;
  if (!payload || !last.ParseFromString(std::string(*payload))) return std::nullopt;
  return last;
}

}  // namespace k2ga
