#include <absl/strings/match.h>
#include <gtest/gtest.h>

#include "server/rpc/responses.h"
#include "tests/rpc/requests.h"
#include "tests/rpc/stepped_server.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

v1::SolveRequest Limited(v1::SolveRequest request, Seconds limit) {
  *request.mutable_stop()->mutable_time_limit() = ToProto(limit);
  return request;
}

// What it takes on the stepped clock to look at each node and at both ends of each edge.
Seconds PassTime(const v1::SolveRequest& request) {
  const v1::IndexedGraph& graph = request.graph().indexed();
  const double edges = graph.sources_size();
  // Each link that may be removed becomes a node between two edges.
  const double work = graph.node_count() + (request.has_remove_edges() ? 5 : 2) * edges;
  // Strong components take several walks; a flow goes over each edge many times.
  const int walks = request.has_flow() ? 12 : request.graph().directed() ? 4 : 1;
  return SteppedServer::kStep * walks * work / 30'000;
}

class TimeLimit : public testing::TestWithParam<RequestForm> {};

TEST_P(TimeLimit, IsKeptWhereverItFalls) {
  // In passes over the graph. However short the limit, there is a first answer and a result.
  constexpr int kFirstAnswer = 200;
  // Trials end, and the result is counted; with weights, an answer that came at the last moment is
  // first finished on the exact ones, which takes 25.
  const int overrun = absl::StartsWith(GetParam().name, "Weighted") ? 50 : 30;
  // The impacts of a distance or a flow, and the first two starts, are counted whatever the time.
  // The paper's algorithm ends a trial for each member of its population.
  const bool lingers = absl::StartsWith(GetParam().name, "Distance") ||
                       absl::StartsWith(GetParam().name, "Served") || GetParam().name == "Paper";

  SteppedServer server;
  Random random(1);
  for (int round = 0; round < reference::Rounds(7); ++round) {
    // Some are large enough to be renumbered.
    const int nodes = round % 4 == 0 ? 52'000 : 10'000;
    const v1::SolveRequest request = GetParam().On(static_cast<GraphKind>(1 + round % 3), nodes);
    const Seconds pass = PassTime(request);
    const Seconds limit = round == 0 ? Seconds(0) : random.LogUniform(100, 800) * pass;
    SCOPED_TRACE(testing::Message() << "round " << round << ", " << limit / pass << " passes");
    const auto solved = server.Solve(Limited(request, limit));
    ASSERT_TRUE(solved.ok()) << solved.status();
    EXPECT_LE(solved->elapsed / pass,
              std::max<double>(kFirstAnswer, limit / pass + (lingers ? 4 : 1) * overrun));
    if (solved->result.stop_reason() == v1::STOP_REASON_PROVEN_OPTIMUM) continue;
    EXPECT_EQ(solved->result.stop_reason(), v1::STOP_REASON_TIME_LIMIT);
    // Nor is much of the time left unused.
    EXPECT_GE(solved->elapsed / pass, 0.8 * limit / pass);
  }
}

INSTANTIATE_TEST_SUITE_P(, TimeLimit, testing::ValuesIn(AllRequestForms()));

TEST(Deadline, BringsTheResultBeforeItAndIsNamedAsTheReason) {
  const Seconds deadline(0.4);
  const v1::SolveRequest request = AllRequestForms()[0].On(GraphKind::kHubs, 3000);
  const auto solved = SteppedServer().Solve(Limited(request, Seconds(100)), deadline);
  ASSERT_TRUE(solved.ok()) << solved.status();
  EXPECT_EQ(solved->result.stop_reason(), v1::STOP_REASON_DEADLINE);
  EXPECT_LT(solved->elapsed, deadline);
  EXPECT_GE(solved->elapsed, deadline / 2);
}

TEST(Enumeration, LeavesTheTimeToTheSearchWhereItCannotFinish) {
  // Trying every pair of nodes would take half as long again as the limit.
  const v1::SolveRequest request =
      RequestForm{"", "k: 2 initialization: INITIALIZATION_RANDOM"}.On(GraphKind::kHubs, 2000);
  const auto solved = SteppedServer().Solve(Limited(request, Seconds(0.08)));
  ASSERT_TRUE(solved.ok()) << solved.status();
  uint64_t searching = 0;
  for (const v1::OperatorStatistics& row : solved->result.operators()) searching += row.work();
  EXPECT_GT(searching, 0.8 * solved->result.work());
}

bool SkippedTheModel(const v1::Result& result) {
  return result.model_version() == 0 && result.notes_size() == 1 &&
         absl::StrContains(result.notes(0), "The model was skipped");
}

// A time limit of which the model expects to take this share.
v1::SolveRequest WithModelShare(const v1::SolveRequest& request, double share,
                                const SteppedServer& server) {
  std::vector<Edge> edges;
  const v1::IndexedGraph& given = request.graph().indexed();
  for (int i = 0; i < given.sources_size(); ++i)
    edges.push_back({static_cast<NodeId>(given.sources(i)), static_cast<NodeId>(given.targets(i))});
  const Graph graph = reference::MakeGraph(static_cast<NodeId>(given.node_count()), edges);
  return Limited(
      request,
      server.model()->EstimateTime(graph, static_cast<NodeId>(request.k()), /*threads=*/1) / share);
}

TEST(ModelTime, IsMostOfTheLimitOnlyWhereItsSketchesAreAnswers) {
  SteppedServer server;
  const auto solve = [&](const std::string& more, double share = 0.3) {
    const RequestForm form{"", "k: 400 stop { work_limit: 50000000 } " + more};
    return server.Solve(WithModelShare(form.On(GraphKind::kRoads, 40'000), share, server))->result;
  };
  EXPECT_TRUE(SkippedTheModel(solve("", 0.9)));
  EXPECT_EQ(solve("").model_version(), server.model()->version());
  EXPECT_TRUE(SkippedTheModel(solve("protected_nodes { indices: 0 }")));
  EXPECT_TRUE(SkippedTheModel(solve("starting_solutions { indices: 0 }")));
}

}  // namespace
}  // namespace k2ga
