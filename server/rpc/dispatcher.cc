#include "server/rpc/dispatcher.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_format.h>

#include <random>

#include "common/status_macros.h"
#include "server/rpc/responses.h"
#include "server/rpc/solve_request.h"
#include "server/rpc/unary_jobs.h"
#include "server/runtime/log.h"

namespace k2ga {
namespace {

absl::Status StatusOf(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const CountFailed& error) {
    return absl::FailedPreconditionError(error.what());
  } catch (const Interrupted&) {
    return absl::CancelledError("the call that started this work was cancelled");
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the server ran out of memory; see --max-memory");
  } catch (const std::exception& error) {
    return absl::InternalError(error.what());
  } catch (...) {
    return absl::InternalError("a library threw an error of its own kind");
  }
}

// Runs `compute` as a job. Its place is given up before `reply` hears of the outcome, so that a
// caller who then sends its next request finds room.
template <typename T>
void RunAdmitted(WorkerPool& pool, const std::shared_ptr<Job>& job, Admission::Ticket ticket,
                 std::function<absl::StatusOr<T>(Job&)> compute, Dispatcher::Reply<T> reply) {
  const auto outcome = std::make_shared<absl::StatusOr<T>>();
  pool.Start(
      job,
      [outcome, job, ticket = std::move(ticket), compute = std::move(compute)] {
        *outcome = compute(*job);
      },
      [outcome, reply = std::move(reply)](const std::exception_ptr& failure) {
        if (failure) *outcome = StatusOf(failure);
        reply(std::move(*outcome));
      });
}

}  // namespace

Dispatcher::Dispatcher(DispatcherOptions options, const ModelStore& models, Metrics& metrics)
    : options_(std::move(options)),
      models_(models),
      metrics_(metrics),
      admission_(options_.limits.max_jobs, options_.limits.max_memory_bytes),
      registry_(options_.retention),
      pool_(options_.workers, [&models] { models.device().WarmUp(); }) {
  RegisterSamples();
}

absl::StatusOr<Dispatcher::StartedSolve> Dispatcher::StartSolve(v1::SolveRequest request,
                                                                const Caller& caller,
                                                                Clock::time_point deadline) {
  const Clock::time_point arrival = Clock::now();
  K2GA_ASSIGN_OR_RETURN(const Footprint footprint,
                        CheckSolveRequest(request, options_.limits, pool_.workers()));
  SolveContext context{.call_deadline = deadline};
  K2GA_ASSIGN_OR_RETURN(context.model, GetModel(request.model_version()));
  context.on_first_answer = [this](Seconds time) { metrics_.RecordFirstAnswer(time); };
  context.on_inference = [this](Seconds time) { metrics_.RecordInference(time); };
  K2GA_ASSIGN_OR_RETURN(const Admission::Ticket ticket, admission_.Admit(footprint.Bytes()));
  const Admission::Loan loan = admission_.Lend(footprint.proof_bytes);
  context.proof_bytes = loan.bytes;
  context.short_of_memory = loan.bytes < footprint.proof_bytes;

  const auto job = std::make_shared<Job>(pool_, footprint.threads);
  const auto solve = std::make_shared<Solve>(NewSolveId(), caller.name, job, arrival);
  registry_.Add(solve);
  Log(LogLevel::kInfo, "solve started",
      {{"solve_id", solve->id()}, {"caller", caller.name}, {"edges", footprint.edges}});
  RunAdmitted<Report>(
      pool_, job, ticket,
      [this, solve, context, loan, owned = std::make_shared<v1::SolveRequest>(std::move(request))](
          Job& executor) mutable -> absl::StatusOr<Report> {
        Meter meter = Meter::Essential(executor);
        K2GA_ASSIGN_OR_RETURN(SolveSpec spec, ReadSolveRequest(*owned, options_.limits, meter));
        owned = nullptr;
        return RunSolve(std::move(spec), context, *solve);
      },
      [this, solve](absl::StatusOr<Report> report) { EndSolve(*solve, std::move(report)); });
  return StartedSolve{solve, ticket};
}

void Dispatcher::EndSolve(Solve& solve, absl::StatusOr<Report> report) {
  // The code only: a failure's message may quote a node's name.
  Log(absl::IsInternal(report.status()) ? LogLevel::kError : LogLevel::kInfo, "solve ended",
      {{"solve_id", solve.id()},
       {"outcome", report.ok() ? v1::StopReason_Name(ToProto(report->reason))
                               : absl::StatusCodeToString(report.status().code())},
       {"seconds", Seconds(Clock::now() - solve.arrival()).count()}});
  if (report.ok()) {
    solve.End(std::make_shared<const Report>(*std::move(report)), absl::OkStatus());
  } else {
    solve.End(nullptr, report.status());
  }
  registry_.Prune();
}

template <typename Response>
absl::StatusOr<std::shared_ptr<Job>> Dispatcher::StartUnary(
    const Footprint& footprint, std::function<absl::StatusOr<Response>(Job&)> compute,
    Reply<Response> reply) {
  K2GA_ASSIGN_OR_RETURN(Admission::Ticket ticket, admission_.Admit(footprint.Bytes()));
  const auto job = std::make_shared<Job>(pool_, pool_.workers());
  RunAdmitted(pool_, job, std::move(ticket), std::move(compute), std::move(reply));
  return job;
}

absl::StatusOr<std::shared_ptr<Job>> Dispatcher::Start(const v1::PredictCandidatesRequest& request,
                                                       Reply<v1::PredictCandidatesResponse> reply) {
  const Clock::time_point arrival = Clock::now();
  K2GA_ASSIGN_OR_RETURN(const Footprint footprint,
                        CheckRequest(request, options_.limits, pool_.workers()));
  K2GA_ASSIGN_OR_RETURN(const auto model, GetModel(request.model_version()));
  return StartUnary<v1::PredictCandidatesResponse>(
      footprint,
      [this, &request, model, arrival](Job& job) {
        auto response = Predict(request, options_.limits, *model, job,
                                [this](Seconds time) { metrics_.RecordInference(time); });
        if (response.ok()) *response->mutable_elapsed() = ToProto(Clock::now() - arrival);
        return response;
      },
      std::move(reply));
}

absl::StatusOr<std::shared_ptr<Job>> Dispatcher::Start(const v1::EvaluateRequest& request,
                                                       Reply<v1::EvaluateResponse> reply) {
  K2GA_ASSIGN_OR_RETURN(const Footprint footprint,
                        CheckRequest(request, options_.limits, pool_.workers()));
  return StartUnary<v1::EvaluateResponse>(
      footprint, [this, &request](Job& job) { return Evaluate(request, options_.limits, job); },
      std::move(reply));
}

absl::StatusOr<std::shared_ptr<Job>> Dispatcher::Start(const v1::FindWeakPointsRequest& request,
                                                       Reply<v1::FindWeakPointsResponse> reply) {
  K2GA_ASSIGN_OR_RETURN(const Footprint footprint,
                        CheckRequest(request, options_.limits, pool_.workers()));
  return StartUnary<v1::FindWeakPointsResponse>(
      footprint,
      [this, &request](Job& job) { return ListWeakPoints(request, options_.limits, job); },
      std::move(reply));
}

absl::StatusOr<std::shared_ptr<Solve>> Dispatcher::Find(const std::string& id,
                                                        const Caller& caller) const {
  std::shared_ptr<Solve> solve = registry_.Find(id);
  if (solve && caller.MaySee(solve->caller())) return solve;
  constexpr size_t kMaxShown = 100;
  return absl::NotFoundError(absl::StrFormat(
      "solve_id is \"%s\", but this server has no such solve; finished ones are kept for a time",
      absl::CHexEscape(id.substr(0, kMaxShown))));
}

v1::ListSolvesResponse Dispatcher::List(const Caller& caller) const {
  v1::ListSolvesResponse response;
  for (const std::shared_ptr<Solve>& solve : registry_.List()) {
    if (caller.MaySee(solve->caller())) *response.add_solves() = ToProto(*solve);
  }
  return response;
}

v1::GetServerInfoResponse Dispatcher::Info() const {
  v1::GetServerInfoResponse info;
  info.set_version(K2GA_VERSION);
  for (const int64_t version : models_.versions()) {
    info.add_model_versions(version);
    info.set_model_version(version);
  }
  info.set_device(models_.device().name());
  info.set_engine(models_.device().engine().name());
  info.set_workers(pool_.workers());
  v1::Limits& limits = *info.mutable_limits();
  limits.set_max_nodes(options_.limits.max_nodes);
  limits.set_max_edges(options_.limits.max_edges);
  limits.set_max_message_bytes(options_.limits.max_message_bytes);
  *limits.mutable_max_time_limit() = ToProto(options_.limits.max_time_limit);
  limits.set_max_jobs(options_.limits.max_jobs);
  limits.set_max_memory_bytes(options_.limits.max_memory_bytes);
  return info;
}

void Dispatcher::Drain() {
  admission_.Close();
  registry_.StopAll(StopReason::kShutdown);
}

void Dispatcher::RegisterSamples() {
  const auto sample = [this](const char* name, const char* help, auto read) {
    metrics_.Sample(name, help, [read] { return static_cast<double>(read()); });
  };
  sample("k2ga_workers", "The size of the worker pool.", [this] { return pool_.workers(); });
  sample("k2ga_busy_workers", "Workers running a task.", [this] { return pool_.busy_workers(); });
  sample("k2ga_queued_tasks", "Tasks waiting for a worker.",
         [this] { return pool_.queued_tasks(); });
  sample("k2ga_jobs", "Admitted solves, predictions and evaluations.", [this] { return jobs(); });
  sample("k2ga_admitted_bytes", "Their estimated memory.", [this] { return admission_.bytes(); });
  sample("k2ga_model_version", "The default model.", [this] { return models_.versions().back(); });
  sample("k2ga_model_refusals_total", "Damaged model versions that were not loaded.",
         [this] { return models_.refusals(); });
  sample("k2ga_inference_fallbacks_total",
         "Inferences that failed on the device and moved to the CPU.",
         [this] { return models_.device().fallbacks(); });
}

absl::StatusOr<std::shared_ptr<const Model>> Dispatcher::GetModel(uint64_t version) const {
  return models_.Get(static_cast<int64_t>(std::min<uint64_t>(version, INT64_MAX)));
}

std::string Dispatcher::NewSolveId() const {
  std::random_device entropy;
  std::string id = absl::StrFormat("%08x%08x", entropy(), entropy());
  // The encoding that Envoy's stateful session filter expects: see deploy/envoy.
  if (!options_.advertised_address.empty()) {
    id += "." + absl::Base64Escape(options_.advertised_address);
  }
  return id;
}

}  // namespace k2ga
