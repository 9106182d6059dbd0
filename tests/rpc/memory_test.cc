#include <gtest/gtest.h>

#include "server/rpc/responses.h"
#include "server/rpc/unary_jobs.h"
#include "tests/heap/heap.h"
#include "tests/rpc/requests.h"
#include "tests/rpc/stepped_server.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

class AdmittedMemory : public testing::TestWithParam<RequestForm> {};

TEST_P(AdmittedMemory, IsNeverPassedByASolve) {
  struct Case {
    GraphKind kind;
    int nodes;
    int threads;
    // With none, their share hides no shortfall in the rest.
    int64_t proof_megabytes;
  };
  constexpr std::array<Case, 8> kCases{{{GraphKind::kIslands, 400, 2, 6},
                                        {GraphKind::kHubs, 4000, 1, 0},
                                        {GraphKind::kRoads, 400, 8, 6},
                                        {GraphKind::kCliques, 4000, 2, 0},
                                        {GraphKind::kTree, 4000, 2, 1},
                                        {GraphKind::kIslands, 4000, 1, 0},
                                        {GraphKind::kHubs, 400, 2, 0},
                                        {GraphKind::kRoads, 4000, 8, 0}}};
  for (int round = 0; round < reference::Rounds(kCases.size()); ++round) {
    SCOPED_TRACE(round);
    const Case& given = kCases[round];
    v1::SolveRequest request = GetParam().On(given.kind, given.nodes);
    *request.mutable_stop()->mutable_time_limit() = ToProto(Seconds(0.15));
    request.set_threads(given.threads);
    SteppedServer server(given.proof_megabytes << 20);
    const HeapWatch heap;
    const auto solved = server.Solve(request);
    ASSERT_TRUE(solved.ok()) << solved.status();
    EXPECT_LE(heap.peak_bytes(), solved->admitted_bytes);
  }
}

TEST(AdmittedMemoryWithAModel, IsNeverPassedOnALargeGraph) {
  SteppedServer server(0);
  // The model leads the first, and follows the greedy removals in the second.
  for (const char* form : {"k: $0", "k: $1 protected_nodes { indices: 0 } model_version: 2"}) {
    v1::SolveRequest request = RequestForm{"", form}.On(GraphKind::kHubs, 52'000);
    *request.mutable_stop()->mutable_time_limit() = ToProto(Seconds(1000));
    request.mutable_stop()->set_work_limit(100'000'000);
    request.set_threads(1);
    const HeapWatch heap;
    const auto solved = server.Solve(request);
    ASSERT_TRUE(solved.ok()) << solved.status();
    EXPECT_GT(solved->result.model_version(), 0) << form;
    EXPECT_LE(heap.peak_bytes(), solved->admitted_bytes) << form;
  }
}

// It is no row of AllRequestForms, since it has no answer if the time ends before its first flow.
TEST(AdmittedMemoryUnderDcFlow, IsNeverPassed) {
  const RequestForm form{
      "",
      "k: 4 objective: OBJECTIVE_SERVED sources {} remove_edges {} flow { model: FLOW_MODEL_DC }"};
  for (const int nodes : {100, 1500}) {
    v1::SolveRequest request = form.On(GraphKind::kRoads, nodes);
    *request.mutable_stop()->mutable_time_limit() = ToProto(Seconds(0.5));
    SteppedServer server(0);
    const HeapWatch heap;
    const auto solved = server.Solve(request);
    ASSERT_TRUE(solved.ok()) << solved.status();
    EXPECT_LE(heap.peak_bytes(), solved->admitted_bytes) << nodes;
  }
}

INSTANTIATE_TEST_SUITE_P(, AdmittedMemory, testing::ValuesIn(AllRequestForms()));

// `call` answers the request on the executor that it is given.
template <typename Request, typename Call>
void ExpectWithin(const absl::StatusOr<Footprint>& admitted, const Request& request,
                  const Call& call) {
  ASSERT_TRUE(admitted.ok()) << admitted.status();
  const HeapWatch heap;
  SteppedServer::Run(SteppedServer::kThreads, [&](const std::shared_ptr<Job>& job) {
    // The server's own copy counts too.
    const auto held = std::make_unique<const Request>(request);
    const auto response = call(*held, *job);
    ASSERT_TRUE(response.ok()) << response.status();
    EXPECT_FALSE(response->SerializeAsString().empty());
  });
  EXPECT_GT(heap.peak_bytes(), request.ByteSizeLong());
  EXPECT_LE(heap.peak_bytes(), admitted->Bytes());
}

class AdmittedUnaryCall : public testing::TestWithParam<GraphKind> {
 protected:
  static constexpr int kNodes = 10'000;

  const Limits limits_{};
  SteppedServer server_;
};

TEST_P(AdmittedUnaryCall, OfEachModelKeepsToItsMemory) {
  for (const int version : {1, 2, 3}) {
    SCOPED_TRACE(version);
    v1::PredictCandidatesRequest request;
    // The first model's features take quadratic time.
    *request.mutable_graph() = GraphOf(GetParam(), version == 1 ? 1500 : kNodes);
    ExpectWithin(CheckRequest(request, limits_, SteppedServer::kThreads), request,
                 [&](const auto& held, Job& job) {
                   return Predict(held, limits_, *server_.model(version), job,
                                  [](Seconds /*time*/) {});
                 });
  }
}

TEST_P(AdmittedUnaryCall, OfEachEvaluationKeepsToItsMemory) {
  std::vector<v1::EvaluateRequest> requests(6);
  requests[1].mutable_weights();
  requests[1].mutable_sources()->add_indices(0);
  requests[2].mutable_removed_edges();
  requests[3].set_distance(2);
  requests[4].mutable_order()->set_until(0);
  for (int node = 0; node < kNodes; ++node) requests[4].mutable_removed()->add_indices(node);
  requests[5].add_probabilities(0.3);
  requests[5].add_probabilities(0.99);
  requests[5].set_samples(4);
  requests[5].mutable_removed()->add_indices(0);
  for (v1::EvaluateRequest& request : requests) {
    *request.mutable_graph() = GraphOf(GetParam(), kNodes);
    ExpectWithin(CheckRequest(request, limits_, SteppedServer::kThreads), request,
                 [&](const auto& held, Job& job) { return Evaluate(held, limits_, job); });
  }
}

TEST_P(AdmittedUnaryCall, ForWeakPointsKeepsToItsMemory) {
  v1::FindWeakPointsRequest request;
  *request.mutable_graph() = GraphOf(GetParam(), kNodes);
  request.set_keep_parallel(true);
  ExpectWithin(CheckRequest(request, limits_, SteppedServer::kThreads), request,
               [&](const auto& held, Job& job) { return ListWeakPoints(held, limits_, job); });
}

INSTANTIATE_TEST_SUITE_P(, AdmittedUnaryCall,
                         testing::Values(GraphKind::kRoads, GraphKind::kHubs, GraphKind::kCliques,
                                         GraphKind::kTree));

}  // namespace
}  // namespace k2ga
