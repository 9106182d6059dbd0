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
  spec->search.work_limit = 30'000;
  const auto outcome =
      k2ga::Search(spec->network.searched(), spec->problem, spec->search, {}, executor);
  if (outcome.ok() && !spec->problem.target && !spec->problem.order &&
      outcome->best.cost > spec->problem.budget) {
    std::abort();
  }
  return 0;
}
