#include "server/problem/weak_points.h"

#include <algorithm>

#include "server/rpc/objective_request.h"
#include "server/rpc/require.h"
#include "server/rpc/responses.h"
#include "server/rpc/unary_jobs.h"
#include "server/search/objectives/general/single_losses.h"

// The FindWeakPoints RPC.
namespace k2ga {
namespace {

// Where a network has a Wiring, with the link's position.
struct ListedPoint : WeakPoint {
  std::optional<int32_t> position;
};

std::vector<ListedPoint> FindBySplitting(const v1::FindWeakPointsRequest& request,
                                         const GraphRequest& given, const Network& network,
                                         Meter& meter) {
  std::function<bool(Edge)> is_doubled = [](Edge /*edge*/) { return false; };
  if (request.keep_parallel()) {
    Links links(network.graph, meter);
    std::vector<int32_t> counts = given.Multiplicities(links, meter);
    is_doubled = [links = std::move(links), counts = std::move(counts)](Edge edge) {
      return counts[links.Find(edge).value_or(0)] > 1;
    };
  }
  std::vector<ListedPoint> points;
  for (const WeakPoint& point :
       FindWeakPoints(network.graph, ReadStatistic(request.objective(), network), network.weights,
                      network.sources.value_or(std::vector<NodeId>()), is_doubled, meter))
    points.push_back({point});
  return points;
}

// Counts the loss of each node and link by itself.
absl::StatusOr<std::vector<ListedPoint>> FindByCounting(Instance& instance, Meter& meter) {
  constexpr Seconds kLongest(300);
  const Network& network = instance.network;
  const Wiring& wiring = *network.wiring;
  const NodeId n = network.graph.node_count();
  K2GA_RETURN_IF_ERROR(instance.objective->Prepare(kLongest, {}, meter.executor()));
  const auto& objective = dynamic_cast<const GeneralObjective&>(*instance.objective);
  if (network.flow) instance.before.served = objective.FigureOf(objective.Count({}, meter));
  const auto losses =
      SingleLosses(objective, n + wiring.size(),
                   static_cast<Work>(kLongest / Schedule::UsualTime(1)), meter.executor());
  if (!losses) {
    return absl::ResourceExhaustedError(
        std::string("counting the loss of each node and edge of this network would take over five "
                    "minutes; a solve with k = 1 finds the worst") +
        (network.flow ? ", and its alternatives the next" : ""));
  }
  // A linear program is checked to a ten-millionth.
  const bool is_dc = network.flow && network.flow->model == FlowModel::kDc;
  const Amount noise = is_dc ? 1e-7 * objective.FigureOf(objective.Count({}, meter)) : 0;
  std::vector<ListedPoint> points;
  for (NodeId choice = 0; choice < std::ssize(*losses); ++choice) {
    const auto [harm, cut_off] = (*losses)[choice];
    if (network.flow ? harm <= noise : cut_off == 0) continue;
    points.push_back(
        {{choice < n ? Edge{choice, kNoNode} : wiring.links[choice - n], harm, cut_off}});
    if (choice >= n) points.back().position = wiring.positions[choice - n];
  }
  std::ranges::stable_sort(points, std::greater(), [&](const ListedPoint& point) {
    meter.Spend(1);
    return std::pair(point.harm, point.cut_off);
  });
  return points;
}

}  // namespace

absl::StatusOr<v1::FindWeakPointsResponse> ListWeakPoints(const v1::FindWeakPointsRequest& request,
                                                          const Limits& limits,
                                                          Executor& executor) {
  Meter meter(executor);
  const v1::Objective objective = request.objective();
  K2GA_RETURN_IF_ERROR(CheckObjective(objective, request.sources()));
  K2GA_RETURN_IF_ERROR(Require(objective != v1::OBJECTIVE_PAIRS_WITHIN, "objective",
                               "the pairs within a distance", "another for weak points"));
  K2GA_RETURN_IF_ERROR(Require(objective != v1::OBJECTIVE_OUTBREAK, "objective", "an outbreak",
                               "another for weak points"));
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(Network built,
                        BuildNetwork(request, {}, {}, request.keep_parallel(), given, meter));
  if (built.wiring) built.links = built.NumberLinks(meter);
  if (built.wiring && objective == v1::OBJECTIVE_COMPONENTS) built.weights = {};
  built.Complete(meter);
  Question question{.statistic = ReadStatistic(objective, built),
                    .intact = objective == v1::OBJECTIVE_INTACT};
  Instance instance(std::move(built), std::move(question), meter);
  const Network& network = instance.network;
  instance.before = instance.Describe({}, ComponentsWithout(network, {}, meter), meter);
  K2GA_ASSIGN_OR_RETURN(const std::vector<ListedPoint> points,
                        network.wiring ? FindByCounting(instance, meter)
                                       : FindBySplitting(request, given, network, meter));

  v1::FindWeakPointsResponse response;
  const size_t listed = request.top() == 0 ? points.size() : std::min(request.top(), points.size());
  for (const ListedPoint& found : std::span(points).first(listed)) {
    meter.Spend(50);
    v1::WeakPoint& point = *response.add_points();
    const std::array both{found.ends.source, found.ends.target};
    *point.mutable_ends() = ToProto(network, std::span(both).first(both[1] == kNoNode ? 1 : 2));
    point.set_harm(static_cast<double>(found.harm));
    point.set_cut_off(found.cut_off);
    if (found.position) point.set_position(*found.position);
  }
  response.set_node_count(std::ranges::count_if(
      points, [](const ListedPoint& point) { return point.ends.target == kNoNode; }));
  response.set_edge_count(points.size() - response.node_count());
  *response.mutable_graph() = SizeToProto(network);
  *response.mutable_before() = ToProto(instance.before);
  response.set_api_revision(kApiRevision);
  return response;
}

}  // namespace k2ga
