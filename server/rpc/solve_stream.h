#pragma once

#include <grpcpp/support/server_callback.h>

#include <type_traits>
#include <utility>

#include "server/rpc/call.h"
#include "server/rpc/dispatcher.h"
#include "server/rpc/responses.h"
#include "server/rpc/wire.h"

namespace k2ga {

// Streams a solve to its caller (SolveResponse) or to a watcher (WatchSolveResponse).
//
// One write is in flight at a time, and each is made from the solve's newest state, so a slow
// reader costs the search nothing and skips to the best. The stream owns itself until gRPC is done.
template <typename Response>
class SolveStream final : public grpc::ServerWriteReactor<grpc::ByteBuffer>,
                          public Solve::Follower {
 public:
  static SolveStream* Open(const Call& call, absl::StatusOr<Dispatcher::StartedSolve> source,
                           uint64_t max_graph_size = 0) {
    const auto stream = std::make_shared<SolveStream>(call, max_graph_size);
    stream->self_ = stream;
    if (source.ok()) {
      stream->source_ = *source;
      if (!source->solve->Follow(stream)) {
        source = absl::ResourceExhaustedError("this solve has its limit of 256 streams");
      }
    }
    if (!source.ok()) stream->Close(source.status());
    stream->OnChange();
    return stream.get();
  }

  SolveStream(const Call& call, uint64_t max_graph_size)
      : call_(call), max_graph_size_(max_graph_size) {}

  void OnChange() override {
    std::unique_lock lock(mutex_);
    if (busy_ || (!closing_ && !ComposeNext() && !closing_)) return;
    // gRPC may react on this thread, so it is called without the lock. After Finish, busy_ stays.
    busy_ = true;
    const std::optional<absl::Status> closing = message_ready_ ? std::nullopt : closing_;
    message_ready_ = false;
    if (closing_) source_ = {};
    lock.unlock();
    if (closing) {
      this->Finish(call_.End(*closing));
    } else {
      this->StartWrite(&message_);
    }
  }

  void OnWriteDone(bool ok) override {
    if (!ok) Close(absl::CancelledError("the caller went away"));
    {
      const std::scoped_lock lock(mutex_);
      busy_ = false;
    }
    OnChange();
  }

  void OnCancel() override {
    Close(absl::CancelledError("the caller cancelled"));
    OnChange();
  }

  void OnDone() override { const std::shared_ptr<SolveStream> last = std::move(self_); }

 private:
  static constexpr bool kIsWatcher = std::is_same_v<Response, v1::WatchSolveResponse>;

  void Close(const absl::Status& status) {
    const std::scoped_lock lock(mutex_);
    if (!kIsWatcher && source_.solve) source_.solve->Cancel();
    if (!closing_) closing_ = status;
  }

  // Puts the next message into message_ if there is one, and sets closing_ if no more will follow.
  bool ComposeNext() {
    Solve& solve = *source_.solve;
    const Solve::State state = solve.state();
    v1::SolveResponse update;
    Seconds elapsed = state.elapsed;
    const bool first_solution = state.best && !sent_;
    if (state.best != sent_) {
      sent_ = state.best;
      elapsed = sent_->elapsed;
      *update.mutable_solution() = ToProto(*state.instance, sent_->solution);
      if (state.bound) update.mutable_solution()->set_bound(BoundToProto(*state.bound));
    } else if (state.ended) {
      closing_ = state.failure;
      if (!state.report) return false;
      *update.mutable_result() = ToProto(*state.instance, *state.report);
    } else if (std::exchange(ticks_, state.ticks) != state.ticks) {
      update.mutable_progress()->set_work(solve.work());
      if (state.bound) update.mutable_progress()->set_bound(BoundToProto(*state.bound));
    } else {
      return false;
    }
    update.set_solve_id(solve.id());
    update.set_api_revision(kApiRevision);
    *update.mutable_elapsed() = ToProto(elapsed);
    if constexpr (kIsWatcher) {
      Response message;
      *message.mutable_update() = std::move(update);
      std::shared_ptr<const std::string> graph;
      if (first_solution) graph = Introduce(solve, *state.instance, max_graph_size_, message);
      message_ = Serialise(message, std::move(graph));
    } else {
      message_ = Serialise(update);
    }
    return message_ready_ = true;
  }

  const Call call_;
  const uint64_t max_graph_size_;
  std::shared_ptr<SolveStream> self_;

  std::mutex mutex_;
  Dispatcher::StartedSolve source_;
  std::shared_ptr<const Improvement> sent_;
  int64_t ticks_ = 0;
  grpc::ByteBuffer message_;
  bool message_ready_ = false;
  bool busy_ = false;
  std::optional<absl::Status> closing_;
};

}  // namespace k2ga
