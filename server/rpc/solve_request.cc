#include "server/rpc/solve_request.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/status_macros.h"
#include "server/rpc/graph_request.h"

namespace k2ga {
namespace {

constexpr Seconds kDefaultTimeLimit(10);
constexpr int kMaxThreads = 256;
constexpr int kMaxStarts = 64;
constexpr int kMaxPopulation = 1000;
constexpr int kDefaultLongFactor = 20;

template <typename T>
absl::Status Require(bool holds, const std::string& field, T value, const char* rule) {
  if (holds) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(field, " is ", value, "; it must be ", rule));
}

Seconds ToSeconds(const google::protobuf::Duration& duration) {
  return Seconds(static_cast<double>(duration.seconds()) + duration.nanos() * 1e-9);
}

absl::Status CheckStop(const v1::StopConditions& stop, const Limits& limits) {
  const Seconds limit = ToSeconds(stop.time_limit());
  K2GA_RETURN_IF_ERROR(Require(limit.count() >= 0, "stop.time_limit",
                               absl::StrCat(limit.count(), " s"), "zero or more, never negative"));
  if (limit > limits.max_time_limit) {
    return absl::ResourceExhaustedError(
        absl::StrCat("stop.time_limit is ", limit.count(), " s; the server's limit is ",
                     limits.max_time_limit.count(), " s (--max-time-limit)"));
  }
  const double patience = ToSeconds(stop.no_improvement_time()).count();
  K2GA_RETURN_IF_ERROR(Require(!stop.has_no_improvement_time() || patience > 0,
                               "stop.no_improvement_time", absl::StrCat(patience, " s"),
                               "positive"));
  return Require(stop.target_objective() >= 0, "stop.target_objective", stop.target_objective(),
                 "zero or more");
}

absl::Status CheckGoal(const v1::SolveRequest& request) {
  if (request.goal_case() == v1::SolveRequest::GOAL_NOT_SET) {
    return absl::InvalidArgumentError("no goal is set: set k, cost_budget or fewest_nodes_target");
  }
  K2GA_RETURN_IF_ERROR(Require(v1::Objective_IsValid(request.objective()), "objective",
                               request.objective(), "a known objective"));
  K2GA_RETURN_IF_ERROR(Require(std::isfinite(request.cost_budget()) && request.cost_budget() >= 0,
                               "cost_budget", request.cost_budget(), "finite and not negative"));
  K2GA_RETURN_IF_ERROR(Require(request.fewest_nodes_target() >= 0, "fewest_nodes_target",
                               request.fewest_nodes_target(), "zero or more"));
  K2GA_RETURN_IF_ERROR(
      Require(!request.has_fewest_nodes_target() || !request.stop().has_target_objective(),
              "stop.target_objective", request.stop().target_objective(),
              "unset with fewest_nodes_target, which every answer reaches"));
  return Require(!request.has_k() || !request.has_costs(), "k", request.k(),
                 "unset when there are costs: use cost_budget");
}

absl::Status CheckPaperParameters(const v1::PaperParameters& paper) {
  const uint32_t size = paper.population_size();
  K2GA_RETURN_IF_ERROR(
      Require(!paper.has_population_size() || (size >= 2 && size <= kMaxPopulation),
              "paper.population_size", size, "from 2 to 1000"));
  for (const auto& [field, value] :
       {std::pair("paper.crossover_probability", paper.crossover_probability()),
        std::pair("paper.diversity_weight", paper.diversity_weight())}) {
    K2GA_RETURN_IF_ERROR(Require(value >= 0 && value <= 1, field, value, "from 0 to 1"));
  }
  const uint32_t factor = paper.long_improvement_factor();
  return Require(!paper.has_long_improvement_factor() || (factor >= 1 && factor <= 1'000'000),
                 "paper.long_improvement_factor", factor, "from 1 to 1000000");
}

absl::Status CheckAlgorithm(const v1::SolveRequest& request) {
  K2GA_RETURN_IF_ERROR(Require(v1::Algorithm_IsValid(request.algorithm()), "algorithm",
                               request.algorithm(), "a known algorithm"));
  K2GA_RETURN_IF_ERROR(Require(v1::Initialization_IsValid(request.initialization()),
                               "initialization", request.initialization(), "a known one"));
  if (request.algorithm() != v1::ALGORITHM_K2GA) {
    return Require(
        !request.has_paper() && request.initialization() != v1::INITIALIZATION_RANDOM_LONG,
        "algorithm", "auto", "k2ga with the paper's parameters or the long improvement");
  }
  const bool plain = request.has_k() && request.objective() <= v1::OBJECTIVE_PAIRS &&
                     request.protected_nodes().ByteSizeLong() == 0;
  K2GA_RETURN_IF_ERROR(
      Require(plain, "algorithm", "k2ga",
              "auto for costs, protected nodes, other objectives or fewest nodes"));
  return CheckPaperParameters(request.paper());
}

PaperOptions ReadPaperOptions(const v1::SolveRequest& request) {
  const v1::PaperParameters& given = request.paper();
  PaperOptions options;
  if (given.has_population_size()) {
    options.population_size = static_cast<int>(given.population_size());
  }
  if (given.has_crossover_probability()) {
    options.crossover_probability = given.crossover_probability();
  }
  if (given.has_diversity_weight()) options.diversity_weight = given.diversity_weight();
  if (given.has_max_idle_swaps()) options.improve.max_idle_swaps = given.max_idle_swaps();
  if (given.has_cut_node_swaps()) options.improve.cut_node_swaps = given.cut_node_swaps();
  if (given.no_cut_nodes()) options.improve.cut_rule = CutRule::kNone;
  if (request.initialization() == v1::INITIALIZATION_RANDOM_LONG) {
    options.first_improvement_factor =
        given.has_long_improvement_factor() ? given.long_improvement_factor() : kDefaultLongFactor;
  }
  return options;
}

// One cost for each of the caller's nodes; none if all cost 1.
absl::StatusOr<std::vector<double>> ReadCosts(const v1::SolveRequest& request,
                                              const GraphRequest& graph, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> priced,
                        graph.Resolve(request.costs().nodes(), "costs.nodes", meter));
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> protected_nodes,
                        graph.Resolve(request.protected_nodes(), "protected_nodes", meter));
  const auto& amounts = request.costs().costs();
  K2GA_RETURN_IF_ERROR(Require(amounts.size() == std::ssize(priced), "the length of costs.costs",
                               amounts.size(), "that of costs.nodes"));
  if (priced.empty() && protected_nodes.empty()) return std::vector<double>();

  std::vector<double> costs(graph.node_count(), 1);
  std::vector<bool> seen(graph.node_count());
  for (int i = 0; i < amounts.size(); ++i) {
    const NodeId node = priced[i];
    if (seen[node]) {
      return absl::InvalidArgumentError("costs.nodes lists node " + graph.Describe(node) +
                                        " twice");
    }
    if (!std::isfinite(amounts[i]) || amounts[i] < 0) {
      return Require(false,
                     absl::StrCat("costs.costs[", i, "], for node ", graph.Describe(node), ","),
                     amounts[i], "finite and not negative");
    }
    seen[node] = true;
    costs[node] = amounts[i];
  }
  for (const NodeId node : protected_nodes) costs[node] = Costs::kProtected;
  return costs;
}

// CheckGoal has refused any other number.
Objective ReadObjective(v1::Objective objective) {
  switch (objective) {
    case v1::OBJECTIVE_UNSPECIFIED:
    case v1::OBJECTIVE_PAIRS:
      return Objective::kPairs;
    case v1::OBJECTIVE_LARGEST_COMPONENT:
      return Objective::kLargestComponent;
    case v1::OBJECTIVE_COMPONENTS:
      return Objective::kComponents;
    case v1::Objective_INT_MIN_SENTINEL_DO_NOT_USE_:
    case v1::Objective_INT_MAX_SENTINEL_DO_NOT_USE_:
      break;
  }
  Unreachable();
}

Problem ReadProblem(const v1::SolveRequest& request, const Network& network,
                    std::vector<double> costs) {
  const NodeId n = network.graph.node_count();
  if (!costs.empty()) {
    for (NodeId node = 0; node < n; ++node) costs[node] = costs[network.GivenIndex(node)];
    costs.resize(n);
  }
  double budget = request.has_k() ? static_cast<double>(request.k()) : request.cost_budget();
  if (request.has_fewest_nodes_target()) budget = std::numeric_limits<double>::infinity();
  Problem problem{ReadObjective(request.objective()),
                  costs.empty() ? Costs(n) : Costs(costs, budget)};
  if (request.has_fewest_nodes_target()) {
    problem.target = request.fewest_nodes_target();
  } else {
    problem.budget = problem.costs.ToBudget(budget);
  }
  return problem;
}

// Renumbers a sorted set of the caller's nodes, and drops those that are gone.
std::vector<NodeId> WithoutGone(std::span<const NodeId> nodes, std::span<const NodeId> gone) {
  std::vector<NodeId> kept;
  auto next = gone.begin();
  for (const NodeId node : nodes) {
    while (next != gone.end() && *next < node) ++next;
    if (next != gone.end() && *next == node) continue;
    kept.push_back(node - static_cast<NodeId>(next - gone.begin()));
  }
  return kept;
}

}  // namespace

absl::StatusOr<Footprint> CheckSolveRequest(const v1::SolveRequest& request, const Limits& limits,
                                            int workers) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, CheckGraphSize(request.graph(), limits));
  K2GA_RETURN_IF_ERROR(CheckGoal(request));
  K2GA_RETURN_IF_ERROR(CheckStop(request.stop(), limits));
  K2GA_RETURN_IF_ERROR(CheckAlgorithm(request));
  K2GA_RETURN_IF_ERROR(
      Require(request.threads() <= kMaxThreads, "threads", request.threads(), "at most 256"));
  K2GA_RETURN_IF_ERROR(Require(request.starting_solutions_size() <= kMaxStarts,
                               "the length of starting_solutions",
                               request.starting_solutions_size(), "at most 64"));
  footprint.threads = request.threads() == 0 ? workers : static_cast<int>(request.threads());
  footprint.inference = request.initialization() <= v1::INITIALIZATION_MODEL;
  const auto removed = static_cast<int64_t>(
      request.has_k() ? std::min<uint64_t>(request.k(), footprint.nodes) : footprint.nodes);
  footprint.population_nodes =
      removed * (ReadPaperOptions(request).population_size + request.starting_solutions_size() +
                 16 * footprint.threads);
  footprint.request_bytes = static_cast<int64_t>(request.ByteSizeLong());
  // Each thread needs its own scratch space, and fewer threads are better than a refusal.
  while (request.threads() == 0 && footprint.threads > 1 &&
         footprint.Bytes() > limits.max_memory_bytes) {
    --footprint.threads;
  }
  return footprint;
}

absl::StatusOr<SolveSpec> ReadSolveRequest(const v1::SolveRequest& request, const Limits& limits,
                                           Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(GraphRequest graph, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> gone,
                        graph.ResolveSet(request.already_removed(), "already_removed", meter));
  K2GA_ASSIGN_OR_RETURN(std::vector<double> costs, ReadCosts(request, graph, meter));

  const v1::StopConditions& stop = request.stop();
  SearchOptions search{.paper = ReadPaperOptions(request), .seed = request.seed()};
  if (request.algorithm() == v1::ALGORITHM_K2GA) search.algorithm = Algorithm::kPaper;
  if (stop.work_limit() > 0) {
    search.work_limit =
        static_cast<Work>(std::min<uint64_t>(stop.work_limit(), kUnlimitedWork - 1));
  }
  if (stop.has_target_objective()) search.good_enough = stop.target_objective();
  for (int i = 0; i < request.starting_solutions_size(); ++i) {
    K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> start,
                          graph.ResolveSet(request.starting_solutions(i),
                                           absl::StrCat("starting_solutions[", i, "]"), meter));
    search.starts.push_back(WithoutGone(start, gone));
  }

  Network network = graph.Build(gone, meter);
  Problem problem = ReadProblem(request, network, std::move(costs));
  SolveSpec spec{std::move(network), std::move(problem), std::move(search)};
  if (request.initialization() > v1::INITIALIZATION_MODEL) {
    spec.prior =
        request.initialization() == v1::INITIALIZATION_DEGREE ? Prior::kDegree : Prior::kNone;
  }
  spec.time_limit = stop.has_time_limit() ? ToSeconds(stop.time_limit())
                                          : std::min(kDefaultTimeLimit, limits.max_time_limit);
  if (stop.has_no_improvement_time()) {
    spec.no_improvement_time = std::min(spec.time_limit, ToSeconds(stop.no_improvement_time()));
  }
  return spec;
}

}  // namespace k2ga
