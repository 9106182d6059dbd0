#include <cstdlib>

#include "server/rpc/solve_request.h"
#include "server/rpc/wire.h"

// A request is refused, or it can be searched and the answer is within its budget.
extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const k2ga::Limits limits{.max_nodes = 40, .max_edges = 100};
  k2ga::v1::SolveRequest request;
  const grpc::Slice slice(data, size);
  grpc::ByteBuffer bytes(&slice, 1);
  if (!k2ga::ParseRequest(bytes, 1 << 16, request).ok()) return 0;
  if (!k2ga::CheckSolveRequest(request, limits, 1).ok()) return 0;
  k2ga::InlineExecutor executor;
  k2ga::Meter meter(executor);
  absl::StatusOr<k2ga::SolveSpec> spec = k2ga::ReadSolveRequest(request, limits, meter);
  if (!spec.ok()) return 0;
  spec->search.limits.work = 30'000;
  if (!spec->instance->objective->Prepare(spec->time_limit, {}, executor).ok()) return 0;
  const k2ga::Problem& problem = spec->instance->problem;
  const auto outcome = k2ga::Search(problem, spec->search, {}, executor);
  if (outcome.ok() && problem.budget() != nullptr && outcome->best.cost > problem.budget()->most)
    std::abort();
  return 0;
}
