#include "server/rpc/service.h"

#include "common/status_macros.h"
#include "k2ga/v1/service.grpc.pb.h"
#include "server/rpc/solve_stream.h"

namespace k2ga {
namespace {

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

class Service final : public v1::CriticalNodeService::CallbackService {
 public:
  Service(Engine& engine, const Authenticator& auth, Metrics& metrics)
      : engine_(engine), auth_(auth), metrics_(metrics) {}

  grpc::ServerWriteReactor<v1::SolveResponse>* Solve(Context* context,
                                                     const v1::SolveRequest* request) override {
    const Call call("Solve", metrics_);
    const absl::StatusOr<Caller> caller = Admit(*context);
    // The solve may outlast the call, and a large graph should be neither copied nor kept.
    auto& owned = *const_cast<v1::SolveRequest*>(request);
    return SolveStream<v1::SolveResponse>::Open(
        call, caller.ok() ? engine_.StartSolve(std::move(owned), *caller, DeadlineOf(*context))
                          : caller.status());
  }

  grpc::ServerWriteReactor<v1::WatchSolveResponse>* WatchSolve(
      Context* context, const v1::WatchSolveRequest* request) override {
    const auto find = [&]() -> absl::StatusOr<Engine::StartedSolve> {
      K2GA_ASSIGN_OR_RETURN(const Caller caller, Admit(*context));
      K2GA_ASSIGN_OR_RETURN(auto solve, engine_.Find(request->solve_id(), caller));
      return Engine::StartedSolve{std::move(solve), nullptr};
    };
    return SolveStream<v1::WatchSolveResponse>::Open(Call("WatchSolve", metrics_), find(),
                                                     request->max_graph_size());
  }

  grpc::ServerUnaryReactor* PredictCandidates(Context* context,
                                              const v1::PredictCandidatesRequest* request,
                                              v1::PredictCandidatesResponse* response) override {
    return RunOnPool("PredictCandidates", *context, *request, response);
  }

  grpc::ServerUnaryReactor* Evaluate(Context* context, const v1::EvaluateRequest* request,
                                     v1::EvaluateResponse* response) override {
    return RunOnPool("Evaluate", *context, *request, response);
  }

  grpc::ServerUnaryReactor* GetServerInfo(Context* context,
                                          const v1::GetServerInfoRequest* /*request*/,
                                          v1::GetServerInfoResponse* response) override {
    return RunNow("GetServerInfo", *context, [&](const Caller& /*caller*/) {
      *response = engine_.Info();
      return absl::OkStatus();
    });
  }

  grpc::ServerUnaryReactor* ListSolves(Context* context, const v1::ListSolvesRequest* /*request*/,
                                       v1::ListSolvesResponse* response) override {
    return RunNow("ListSolves", *context, [&](const Caller& caller) {
      *response = engine_.List(caller);
      return absl::OkStatus();
    });
  }

  grpc::ServerUnaryReactor* StopSolve(Context* context, const v1::StopSolveRequest* request,
                                      v1::StopSolveResponse* /*response*/) override {
    return RunNow("StopSolve", *context, [&](const Caller& caller) {
      const auto solve = engine_.Find(request->solve_id(), caller);
      if (solve.ok()) (*solve)->Stop(StopReason::kStopped);
      return solve.status();
    });
  }

 private:
  [[nodiscard]] absl::StatusOr<Caller> Admit(const Context& context) const {
    if (engine_.draining()) return absl::UnavailableError("the server is shutting down");
    const auto header = context.client_metadata().find("authorization");
    if (header == context.client_metadata().end()) return auth_.Authenticate("");
    return auth_.Authenticate({header->second.begin(), header->second.end()});
  }

  grpc::ServerUnaryReactor* RunNow(const char* method, Context& context,
                                   const std::function<absl::Status(const Caller&)>& handle) {
    const Call call(method, metrics_);
    const absl::StatusOr<Caller> caller = Admit(context);
    grpc::ServerUnaryReactor* const reactor = context.DefaultReactor();
    reactor->Finish(call.End(caller.ok() ? handle(*caller) : caller.status()));
    return reactor;
  }

  template <typename Request, typename Response>
  grpc::ServerUnaryReactor* RunOnPool(const char* method, const Context& context,
                                      const Request& request, Response* response) {
    auto* const reactor = new JobReactor;
    const Engine::Reply<Response> reply = [call = Call(method, metrics_), reactor,
                                           response](absl::StatusOr<Response> outcome) {
      if (outcome.ok()) *response = std::move(*outcome);
      reactor->Finish(call.End(outcome.status()));
    };
    const absl::StatusOr<Caller> caller = Admit(context);
    const auto job = caller.ok() ? engine_.Start(request, reply) : caller.status();
    if (job.ok()) {
      reactor->SetJob(*job);
    } else {
      reply(job.status());
    }
    return reactor;
  }

  Engine& engine_;
  const Authenticator& auth_;
  Metrics& metrics_;
};

}  // namespace

std::shared_ptr<grpc::Service> MakeService(Engine& engine, const Authenticator& auth,
                                           Metrics& metrics) {
  return std::make_shared<Service>(engine, auth, metrics);
}

}  // namespace k2ga
