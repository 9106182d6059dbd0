#pragma once

#include "k2ga/v1/service.pb.h"
#include "server/model/model_store.h"
#include "server/rpc/auth.h"
#include "server/rpc/limits.h"
#include "server/rpc/metrics.h"
#include "server/scheduling/admission.h"
#include "server/scheduling/solve_registry.h"

namespace k2ga {

struct DispatcherOptions {
  int workers = 1;
  Limits limits;
  Retention retention;
  // IP:PORT under which a proxy knows this replica. If given, solve ids carry it.
  std::string advertised_address;
};

// What the RPCs do, apart from gRPC. No method blocks: the work goes to the pool. Thread-safe.
class Dispatcher {
 public:
  struct StartedSolve {
    std::shared_ptr<Solve> solve;
    // The caller's stream holds it while it holds the solve's memory.
    Admission::Ticket ticket;
  };

  // Gets the outcome of a unary call, on a worker.
  template <typename Response>
  using Reply = std::function<void(absl::StatusOr<Response>)>;

  // The store and the metrics must outlive it.
  Dispatcher(DispatcherOptions options, const ModelStore& models, Metrics& metrics);

  [[nodiscard]] absl::StatusOr<StartedSolve> StartSolve(v1::SolveRequest request,
                                                        const Caller& caller,
                                                        Clock::time_point deadline);

  // Unless they fail at once, these call `reply` exactly once. The request must live until then.
  // Abandoning the job cancels the call.
  [[nodiscard]] absl::StatusOr<std::shared_ptr<Job>> Start(
      const v1::PredictCandidatesRequest& request, Reply<v1::PredictCandidatesResponse> reply);
  [[nodiscard]] absl::StatusOr<std::shared_ptr<Job>> Start(const v1::EvaluateRequest& request,
                                                           Reply<v1::EvaluateResponse> reply);
  [[nodiscard]] absl::StatusOr<std::shared_ptr<Job>> Start(const v1::FindWeakPointsRequest& request,
                                                           Reply<v1::FindWeakPointsResponse> reply);

  // NOT_FOUND for another caller's solve too, so that ids reveal nothing.
  [[nodiscard]] absl::StatusOr<std::shared_ptr<Solve>> Find(const std::string& id,
                                                            const Caller& caller) const;
  [[nodiscard]] v1::ListSolvesResponse List(const Caller& caller) const;
  [[nodiscard]] v1::GetServerInfoResponse Info() const;

  // Admits nothing more, and makes every solve send its result.
  void Drain();
  [[nodiscard]] bool draining() const { return admission_.closed(); }
  [[nodiscard]] const Limits& limits() const { return options_.limits; }
  [[nodiscard]] int jobs() const { return admission_.jobs(); }

 private:
  template <typename Response>
  absl::StatusOr<std::shared_ptr<Job>> StartUnary(
      const Footprint& footprint, std::function<absl::StatusOr<Response>(Job&)> compute,
      Reply<Response> reply);
  void RegisterSamples();
  void EndSolve(Solve& solve, absl::StatusOr<Report> report);
  [[nodiscard]] absl::StatusOr<std::shared_ptr<const Model>> GetModel(uint64_t version) const;
  [[nodiscard]] std::string NewSolveId() const;

  const DispatcherOptions options_;
  const ModelStore& models_;
  Metrics& metrics_;
  Admission admission_;
  SolveRegistry registry_;
  WorkerPool pool_;  // Last, so that its jobs end before the rest is destroyed.
};

}  // namespace k2ga
