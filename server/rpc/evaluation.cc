#include <absl/strings/str_format.h>

#include <algorithm>

#include "server/rpc/cost_request.h"
#include "server/rpc/form_request.h"
#include "server/rpc/objective_request.h"
#include "server/rpc/responses.h"
#include "server/rpc/unary_jobs.h"
#include "server/scheduling/estimates.h"
#include "server/search/driver/curve.h"
#include "server/search/objectives/near_pairs/near_pairs_objective.h"

// The Evaluate RPC.
namespace k2ga {
namespace {

// As for a solve of this length, since an evaluation has no time limit.
constexpr Seconds kTimeToCount(120);

absl::StatusOr<Recount::Effort> EffortOf(const v1::EvaluateRequest& request,
                                         const Percolation& percolation, int threads) {
  // About a second on two threads.
  constexpr Work kUsualWork = 400'000'000;
  if (request.samples() == 0) return Recount::Effort{request.seed(), kUsualWork / threads};
  // The removal, nothing and the baselines, for each probability.
  const double counts = 5.0 * std::max(1, request.probabilities_size());
  const double most =
      kTimeToCount / Schedule::UsualTime(counts * static_cast<double>(percolation.sample_work()));
  if (static_cast<double>(request.samples()) > std::max<double>(most, kFewestSamples)) {
    return absl::ResourceExhaustedError(absl::StrFormat(
        "samples is %d; an evaluation may take two minutes, which here is %.0f samples",
        request.samples(), std::max<double>(std::floor(most), kFewestSamples)));
  }
  return Recount::Effort{
      request.seed(), kUnlimitedWork, {}, static_cast<int64_t>(request.samples())};
}

// Cuts the order off at the curve's end.
absl::StatusOr<v1::Curve> CountOrder(const v1::EvaluateRequest& request, Instance& instance,
                                     std::vector<NodeId>& order, Meter& meter) {
  Problem& problem = instance.problem;
  problem.goal = ReadOrderGoal(request.order(), request.weights(), instance, meter);
  K2GA_RETURN_IF_ERROR(instance.objective->Prepare(kTimeToCount, {}, meter.executor()));
  Curve curve = CountCurve(problem, order, meter);
  if (curve.complete && instance.objective->traits().estimated) {
    K2GA_ASSIGN_OR_RETURN(const Recount::Effort effort,
                          EffortOf(request, *instance.percolation, meter.executor().threads()));
    RecountCurve(problem, Recount(*instance.percolation, effort, meter.executor()), order, curve);
  }
  if (curve.complete) return ToProto(instance, curve);
  return absl::FailedPreconditionError(absl::StrCat(
      "the order is too short, so its area would not compare with another's: at its end ",
      DescribeShortfall(problem, curve), ", or give more ",
      instance.network.links ? "edges" : "nodes"));
}

absl::Status CountPairsWithin(int32_t distance, const Graph& graph, std::span<const NodeId> removed,
                              Meter& meter, v1::EvaluateResponse& response) {
  NearPairsObjective objective(graph, distance);
  K2GA_RETURN_IF_ERROR(objective.Prepare(kTimeToCount, {}, meter.executor()));
  response.mutable_before()->set_pairs_within(objective.Count({}, meter));
  response.mutable_after()->set_pairs_within(objective.Count(removed, meter));
  return absl::OkStatus();
}

absl::Status CountServed(Instance& instance, std::span<const NodeId> removed, Meter& meter,
                         v1::EvaluateResponse& response) {
  K2GA_RETURN_IF_ERROR(instance.objective->Prepare(kTimeToCount, {}, meter.executor()));
  const ServedObjective& served = *instance.served();
  const Amount before = instance.before.served.emplace(served.FigureOf(served.Count({}, meter)));
  const Shedding shedding = served.Describe(removed, meter);
  response.mutable_before()->set_served(static_cast<double>(before));
  response.mutable_after()->set_served(static_cast<double>(shedding.served));
  *response.mutable_shedding() = ToProto(instance, shedding);
  return absl::OkStatus();
}

absl::Status SetCosts(const v1::EvaluateRequest& request, const GraphRequest& given,
                      Instance& instance, Meter& meter) {
  v1::EdgeRemoval of_links;
  *of_links.mutable_costs() = request.edge_costs();
  of_links.set_keep_parallel(request.keep_parallel());
  K2GA_ASSIGN_OR_RETURN(const std::vector<double> costs,
                        ReadCosts(request.costs(), {}, of_links, given, instance, meter));
  instance.problem.costs =
      costs.empty() ? Costs(instance.network.graph.node_count()) : Costs(costs);
  return absl::OkStatus();
}

GivenChances ChancesAt(const v1::EvaluateRequest& request, int position) {
  return {request.probabilities().empty() ? 1 : request.probabilities(position),
          request.edge_probabilities(), request.keep_parallel()};
}

// With the first of the request's probabilities.
absl::StatusOr<Question> QuestionToCount(const v1::EvaluateRequest& request,
                                         const GraphRequest& given, const Network& network,
                                         Meter& meter) {
  const v1::Objective objective = request.objective();
  const bool within = objective == v1::OBJECTIVE_PAIRS_WITHIN;
  Question question{ReadOrderStatistic(objective, network),
                    ReadDistance(within ? request.distance() : 0),
                    objective == v1::OBJECTIVE_OUTBREAK, objective == v1::OBJECTIVE_INTACT};
  if (!HasChances(request)) return question;
  question.statistic = ReadStatistic(objective, network);
  question.sampling = {.seed = request.seed(), .along_orders = true};
  K2GA_ASSIGN_OR_RETURN(question.chances,
                        ReadChances(ChancesAt(request, 0), given, network,
                                    std::make_shared<Links>(network.NumberLinks(meter)), meter));
  return question;
}

absl::Status CountEachChance(const v1::EvaluateRequest& request, const GraphRequest& given,
                             const Instance& instance, std::span<const NodeId> removed,
                             Meter& meter, v1::EvaluateResponse& response) {
  const Costs& costs = instance.problem.costs;
  // No usual way to choose stands for an order, or for nodes and edges together.
  std::optional<Cost> budget;
  if (!request.has_order() && !removed.empty() &&
      (response.removed_count() == 0 || !instance.network.links))
    budget = costs.Of(removed);
  std::shared_ptr<const Percolation> percolation = instance.percolation;
  for (int i = 0; i < std::max(1, request.probabilities_size()); ++i) {
    if (i > 0) {
      K2GA_ASSIGN_OR_RETURN(Chances chances,
                            ReadChances(ChancesAt(request, i), given, instance.network,
                                        percolation->draw().chances().links, meter));
      percolation = instance.PercolationWith(std::move(chances), meter);
    }
    K2GA_ASSIGN_OR_RETURN(const Recount::Effort effort,
                          EffortOf(request, *percolation, meter.executor().threads()));
    const Recount recount(*percolation, effort, meter.executor());
    v1::Comparison& added = *response.add_comparisons() =
        ToProto(instance, recount.Compare(removed, instance.network.searched(), costs, budget));
    if (!request.probabilities().empty()) added.set_probability(request.probabilities(i));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::EvaluateResponse> Evaluate(const v1::EvaluateRequest& request,
                                              const Limits& limits, Executor& executor) {
  Meter meter(executor);
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(std::vector<NodeId> removed,
                        request.has_order()
                            ? ResolveOrder(given, request.removed(), "removed", meter)
                            : given.ResolveSet(request.removed(), "removed", meter));
  if (request.objective() == v1::OBJECTIVE_OUTBREAK) {
    K2GA_RETURN_IF_ERROR(
        CheckFirstCasesStay(request.sources(), request.removed(), "removed", given, meter));
  }
  K2GA_ASSIGN_OR_RETURN(Network built,
                        BuildWithoutWhatIsGone(request, request.keep_parallel(), given, meter));
  if (request.has_removed_edges()) built.links = built.NumberLinks(meter);
  built.Complete(meter);
  K2GA_ASSIGN_OR_RETURN(Question question, QuestionToCount(request, given, built, meter));
  Instance instance(std::move(built), std::move(question), meter);
  const Network& network = instance.network;
  removed = given.Kept(std::move(removed));
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> links,
                        ResolveLinks(given, network, request.removed_edges(), "removed_edges",
                                     request.has_order(), meter));
  removed.insert(removed.end(), links.begin(), links.end());
  v1::EvaluateResponse response;
  response.set_api_revision(kApiRevision);
  if (request.has_order() || instance.percolation)
    K2GA_RETURN_IF_ERROR(SetCosts(request, given, instance, meter));
  if (request.has_order()) {
    K2GA_ASSIGN_OR_RETURN(*response.mutable_curve(), CountOrder(request, instance, removed, meter));
  }
  response.set_removed_count(std::ranges::count_if(
      removed, [&](NodeId node) { return node < network.graph.node_count(); }));
  response.set_removed_edge_count(removed.size() - response.removed_count());
  const auto without = [&](const std::vector<NodeId>& nodes) {
    return ToProto(instance.Describe(nodes, ComponentsWithout(network, nodes, meter), meter));
  };
  *response.mutable_before() = without({});
  *response.mutable_after() = without(removed);
  if (const std::optional<int32_t> distance = ReadDistance(request.distance()))
    K2GA_RETURN_IF_ERROR(CountPairsWithin(*distance, network.graph, removed, meter, response));
  if (network.flow) K2GA_RETURN_IF_ERROR(CountServed(instance, removed, meter, response));
  if (instance.percolation)
    K2GA_RETURN_IF_ERROR(CountEachChance(request, given, instance, removed, meter, response));
  *response.mutable_graph() = SizeToProto(network);
  return response;
}

}  // namespace k2ga
