#include "server/rpc/service.h"

#include "common/status_macros.h"
#include "k2ga/v1/service.grpc.pb.h"
#include "server/rpc/solve_stream.h"

namespace k2ga {
namespace {

using Bytes = grpc::ByteBuffer;
using Context = grpc::CallbackServerContext;

Clock::time_point DeadlineOf(const Context& context) {
  const auto left = context.deadline() - std::chrono::system_clock::now();
  return left > std::chrono::years(1) ? Clock::time_point::max() : Clock::now() + left;
}

// A unary call whose work runs on the pool.
class JobReactor final : public grpc::ServerUnaryReactor {
 public:
  // gRPC reacts only after the handler has returned, so no lock is needed.
  void SetJob(std::shared_ptr<Job> job) { job_ = std::move(job); }

  void OnCancel() override {
    if (job_) job_->Abandon();
  }
  void OnDone() override { delete this; }

 private:
  std::shared_ptr<Job> job_;
};

using Generated = v1::CriticalNodeService;
using RawService = Generated::WithRawCallbackMethod_Solve<
    Generated::WithRawCallbackMethod_WatchSolve<Generated::WithRawCallbackMethod_PredictCandidates<
        Generated::WithRawCallbackMethod_Evaluate<Generated::WithRawCallbackMethod_GetServerInfo<
            Generated::WithRawCallbackMethod_ListSolves<Generated::WithRawCallbackMethod_StopSolve<
                Generated::WithRawCallbackMethod_FindWeakPoints<Generated::Service>>>>>>>>;

// The handlers take and give bytes: see wire.h.
class Service final : public RawService {
 public:
  Service(Dispatcher& dispatcher, const Authenticator& auth, Metrics& metrics)
      : dispatcher_(dispatcher), auth_(auth), metrics_(metrics) {
    const auto* const service = v1::StopSolveRequest::descriptor()->file()->service(0);
    for (int i = 0; i < service->method_count(); ++i) metrics.Expect(service->method(i)->name());
  }

  grpc::ServerWriteReactor<Bytes>* Solve(Context* context, const Bytes* bytes) override {
    const Call call("Solve", metrics_);
    const auto start = [&]() -> absl::StatusOr<Dispatcher::StartedSolve> {
      v1::SolveRequest request;
      K2GA_ASSIGN_OR_RETURN(const Caller caller, Admit(*context, *bytes, request));
      return dispatcher_.StartSolve(std::move(request), caller, DeadlineOf(*context));
    };
    return SolveStream<v1::SolveResponse>::Open(call, start());
  }

  grpc::ServerWriteReactor<Bytes>* WatchSolve(Context* context, const Bytes* bytes) override {
    const Call call("WatchSolve", metrics_);
    v1::WatchSolveRequest request;
    const auto found = [&]() -> absl::StatusOr<Dispatcher::StartedSolve> {
      K2GA_ASSIGN_OR_RETURN(const Caller caller, Admit(*context, *bytes, request));
      K2GA_ASSIGN_OR_RETURN(auto solve, dispatcher_.Find(request.solve_id(), caller));
      return Dispatcher::StartedSolve{std::move(solve), nullptr};
    }();
    return SolveStream<v1::WatchSolveResponse>::Open(call, found, request.max_graph_size());
  }

  grpc::ServerUnaryReactor* PredictCandidates(Context* context, const Bytes* request,
                                              Bytes* response) override {
    return RunOnPool<v1::PredictCandidatesRequest, v1::PredictCandidatesResponse>(
        "PredictCandidates", *context, *request, response);
  }

  grpc::ServerUnaryReactor* Evaluate(Context* context, const Bytes* request,
                                     Bytes* response) override {
    return RunOnPool<v1::EvaluateRequest, v1::EvaluateResponse>("Evaluate", *context, *request,
                                                                response);
  }

  grpc::ServerUnaryReactor* FindWeakPoints(Context* context, const Bytes* request,
                                           Bytes* response) override {
    return RunOnPool<v1::FindWeakPointsRequest, v1::FindWeakPointsResponse>(
        "FindWeakPoints", *context, *request, response);
  }

  grpc::ServerUnaryReactor* GetServerInfo(Context* context, const Bytes* bytes,
                                          Bytes* response) override {
    v1::GetServerInfoRequest request;
    return RunNow("GetServerInfo", *context, *bytes, request, [&](const Caller& /*caller*/) {
      *response = Serialise(dispatcher_.Info());
      return absl::OkStatus();
    });
  }

  grpc::ServerUnaryReactor* ListSolves(Context* context, const Bytes* bytes,
                                       Bytes* response) override {
    v1::ListSolvesRequest request;
    return RunNow("ListSolves", *context, *bytes, request, [&](const Caller& caller) {
      *response = Serialise(dispatcher_.List(caller));
      return absl::OkStatus();
    });
  }

  grpc::ServerUnaryReactor* StopSolve(Context* context, const Bytes* bytes,
                                      Bytes* response) override {
    v1::StopSolveRequest request;
    return RunNow("StopSolve", *context, *bytes, request, [&](const Caller& caller) {
      const auto solve = dispatcher_.Find(request.solve_id(), caller);
      if (solve.ok()) (*solve)->Stop(StopReason::kStopped);
      *response = Serialise(v1::StopSolveResponse());
      return solve.status();
    });
  }

 private:
  // Who calls, and only then what they ask.
  [[nodiscard]] absl::StatusOr<Caller> Admit(const Context& context, const Bytes& bytes,
                                             google::protobuf::Message& request) const {
    if (dispatcher_.draining()) return absl::UnavailableError("the server is shutting down");
    std::string authorization;
    if (const auto header = context.client_metadata().find("authorization");
        header != context.client_metadata().end()) {
      authorization.assign(header->second.begin(), header->second.end());
    }
    K2GA_ASSIGN_OR_RETURN(Caller caller, auth_.Authenticate(authorization));
    // gRPC would keep the bytes for as long as the call lasts.
    K2GA_RETURN_IF_ERROR(
        ParseRequest(const_cast<Bytes&>(bytes), dispatcher_.limits().max_message_bytes, request));
    return caller;
  }

  grpc::ServerUnaryReactor* RunNow(const char* method, Context& context, const Bytes& bytes,
                                   google::protobuf::Message& request,
                                   const std::function<absl::Status(const Caller&)>& handle) {
    const Call call(method, metrics_);
    const absl::StatusOr<Caller> caller = Admit(context, bytes, request);
    grpc::ServerUnaryReactor* const reactor = context.DefaultReactor();
    reactor->Finish(call.End(caller.ok() ? handle(*caller) : caller.status()));
    return reactor;
  }

  template <typename Request, typename Response>
  grpc::ServerUnaryReactor* RunOnPool(const char* method, const Context& context,
                                      const Bytes& bytes, Bytes* response) {
    auto* const reactor = new JobReactor;
    const auto request = std::make_shared<Request>();  // It lives as long as the reply.
    const Dispatcher::Reply<Response> reply = [call = Call(method, metrics_), reactor, request,
                                               response](const absl::StatusOr<Response>& outcome) {
      if (outcome.ok()) *response = Serialise(*outcome);
      reactor->Finish(call.End(outcome.status()));
    };
    const absl::StatusOr<Caller> caller = Admit(context, bytes, *request);
    const auto job = caller.ok() ? dispatcher_.Start(*request, reply) : caller.status();
    if (job.ok()) {
      reactor->SetJob(*job);
    } else {
      reply(job.status());
    }
    return reactor;
  }

  Dispatcher& dispatcher_;
  const Authenticator& auth_;
  Metrics& metrics_;
};

}  // namespace

std::shared_ptr<grpc::Service> MakeService(Dispatcher& dispatcher, const Authenticator& auth,
                                           Metrics& metrics) {
  return std::make_shared<Service>(dispatcher, auth, metrics);
}

}  // namespace k2ga
