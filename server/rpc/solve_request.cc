#include "server/rpc/solve_request.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/status_macros.h"
#include "server/rpc/cost_request.h"
#include "server/rpc/form_request.h"
#include "server/rpc/objective_request.h"
#include "server/rpc/require.h"

namespace k2ga {
namespace {

constexpr Seconds kDefaultTimeLimit(10);
constexpr int kMaxThreads = 256;
constexpr int kMaxStarts = 64;
constexpr size_t kMaxLabelBytes = 256;
constexpr int kMaxPopulation = 1000;
constexpr int kDefaultLongFactor = 20;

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
  K2GA_RETURN_IF_ERROR(
      Require(stop.gap() >= 0 && stop.gap() <= 1, "stop.gap", stop.gap(), "from 0 to 1"));
  return Require(stop.target_objective() >= 0, "stop.target_objective", stop.target_objective(),
                 "zero or more");
}

absl::Status CheckGoal(const v1::SolveRequest& request) {
  if (request.goal_case() == v1::SolveRequest::GOAL_NOT_SET) {
    return absl::InvalidArgumentError(
        "no goal is set: set k, cost_budget, fewest_nodes_target or order");
  }
  K2GA_RETURN_IF_ERROR(CheckObjective(request.objective(), request.sources()));
  K2GA_RETURN_IF_ERROR(CheckForm(request));
  const v1::StopConditions& stop = request.stop();
  for (const auto& [field, value] :
       {std::pair("cost_budget", request.cost_budget()),
        std::pair("fewest_nodes_weighted_target", request.fewest_nodes_weighted_target()),
        std::pair("fewest_nodes_target_percent", request.fewest_nodes_target_percent()),
        std::pair("stop.target_percent", stop.target_percent()),
        std::pair("stop.weighted_target_objective", stop.weighted_target_objective())}) {
    K2GA_RETURN_IF_ERROR(
        Require(std::isfinite(value) && value >= 0, field, value, "finite and not negative"));
  }
  const bool fewest = !request.has_k() && !request.has_cost_budget();
  K2GA_RETURN_IF_ERROR(
      Require(!stop.has_weighted_target_objective() || !(fewest || stop.has_target_objective()),
              "stop.weighted_target_objective", stop.weighted_target_objective(),
              "unset where there is another target"));
  K2GA_RETURN_IF_ERROR(
      Require(!stop.has_target_percent() ||
                  !(fewest || stop.has_target_objective() || stop.has_weighted_target_objective()),
              "stop.target_percent", stop.target_percent(), "unset where there is another target"));
  K2GA_RETURN_IF_ERROR(Require(request.fewest_nodes_target() >= 0, "fewest_nodes_target",
                               request.fewest_nodes_target(), "zero or more"));
  K2GA_RETURN_IF_ERROR(Require(!fewest || !request.stop().has_target_objective(),
                               "stop.target_objective", request.stop().target_objective(),
                               "unset with fewest_nodes_target, which every answer reaches"));
  return Require(!request.has_k() || !(request.has_costs() || request.remove_edges().has_costs()),
                 "k", request.k(), "unset when there are costs: use cost_budget");
}

absl::Status CheckEdgeRemoval(const v1::SolveRequest& request) {
  if (!request.has_remove_edges()) return absl::OkStatus();
  K2GA_RETURN_IF_ERROR(
      RequireUnset({{"protected_nodes", request.protected_nodes().ByteSizeLong() > 0},
                    {"costs", request.costs().ByteSizeLong() > 0},
                    {"starting_solutions", request.starting_solutions_size() > 0}},
                   "unset with remove_edges, which has its own"));
  return Require(request.initialization() != v1::INITIALIZATION_DEGREE, "initialization", "degree",
                 "another with remove_edges, since degrees rank nodes");
}

absl::Status CheckAlternatives(const v1::SolveRequest& request) {
  constexpr uint32_t kMost = 32;
  if (request.alternatives() == 0) return absl::OkStatus();
  K2GA_RETURN_IF_ERROR(Require(request.alternatives() <= kMost, "alternatives",
                               request.alternatives(), "at most 32"));
  const v1::StopConditions& stop = request.stop();
  const bool stops_early = stop.has_target_objective() || stop.has_weighted_target_objective() ||
                           stop.has_target_percent() || stop.gap() != 0 ||
                           stop.has_no_improvement_time();
  return Require(
      !request.has_order() && request.algorithm() != v1::ALGORITHM_K2GA && !stops_early,
      "alternatives", request.alternatives(),
      "unset for an order, for the algorithm k2ga, and with a stop at a target, a gap or "
      "no improvement");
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
  K2GA_RETURN_IF_ERROR(Require(!request.prove() && request.stop().gap() == 0, "algorithm", "k2ga",
                               "auto for a proof or a gap"));
  const bool plain = request.has_k() && request.objective() <= v1::OBJECTIVE_PAIRS &&
                     request.protected_nodes().ByteSizeLong() == 0 && !request.has_weights() &&
                     !request.has_remove_edges() && !HasChances(request) &&
                     !request.graph().directed();
  K2GA_RETURN_IF_ERROR(
      Require(plain, "algorithm", "k2ga",
              "auto for costs, protected nodes, weights, edge removal, chances, direction, other "
              "objectives, fewest nodes or an order"));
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

bool KeepsParallel(const v1::SolveRequest& request) {
  return request.keep_parallel() || request.remove_edges().keep_parallel();
}

absl::StatusOr<Network> ReadNetwork(const v1::SolveRequest& request, GraphRequest& graph,
                                    Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(Network network,
                        BuildWithoutWhatIsGone(request, KeepsParallel(request), graph, meter));
  if (request.objective() == v1::OBJECTIVE_COMPONENTS) network.weights = {};
  if (request.has_remove_edges()) network.links = network.NumberLinks(meter);
  network.Complete(meter);
  return network;
}

std::optional<Work> ReadWorkLimit(const v1::StopConditions& stop) {
  if (stop.work_limit() == 0) return std::nullopt;
  return static_cast<Work>(std::min<uint64_t>(stop.work_limit(), kUnlimitedWork - 1));
}

absl::StatusOr<Question> ReadQuestion(const v1::SolveRequest& request, const GraphRequest& graph,
                                      const Network& network, Meter& meter) {
  const v1::Objective objective = request.objective();
  Question question{request.has_order() ? ReadOrderStatistic(objective, network)
                                        : ReadStatistic(objective, network),
                    ReadDistance(request.distance()), objective == v1::OBJECTIVE_OUTBREAK,
                    objective == v1::OBJECTIVE_INTACT};
  if (!HasChances(request)) return question;
  const GivenChances given{request.probability(), request.edge_probabilities(),
                           KeepsParallel(request)};
  K2GA_ASSIGN_OR_RETURN(question.chances,
                        ReadChances(given, graph, network,
                                    std::make_shared<Links>(network.NumberLinks(meter)), meter));
  const v1::StopConditions& stop = request.stop();
  const bool budgeted = request.has_k() || request.has_cost_budget();
  question.sampling = {request.seed(), ReadWorkLimit(stop), !budgeted,
                       !budgeted || stop.has_target_objective() ||
                           stop.has_weighted_target_objective() || stop.has_target_percent()};
  return question;
}

// Sets the costs and the goal.
void ReadProblem(const v1::SolveRequest& request, std::span<const double> costs, Instance& instance,
                 Meter& meter) {
  Problem& problem = instance.problem;
  const bool budgeted = request.has_k() || request.has_cost_budget();
  double budget = request.has_k() ? static_cast<double>(request.k()) : request.cost_budget();
  if (!budgeted) budget = std::numeric_limits<double>::infinity();
  problem.costs = costs.empty() ? Costs(instance.network.graph.node_count()) : Costs(costs, budget);
  if (budgeted) {
    problem.goal = Budget{problem.costs.ToBudget(budget)};
  } else if (request.has_order()) {
    problem.goal = ReadOrderGoal(request.order(), request.weights(), instance, meter);
  } else if (request.has_fewest_nodes_target_percent()) {
    problem.goal =
        ReadPercent(request.fewest_nodes_target_percent(), request.weights(), instance, meter);
  } else {
    problem.goal = instance.objective->TargetOf(
        request.has_fewest_nodes_target() ? static_cast<Amount>(request.fewest_nodes_target())
                                          : request.fewest_nodes_weighted_target());
  }
}

// The figure at which a solve under a budget may stop.
std::optional<Target> ReadGoodEnough(const v1::SolveRequest& request, const Instance& instance,
                                     Meter& meter) {
  const v1::StopConditions& stop = request.stop();
  if (stop.has_target_percent())
    return ReadPercent(stop.target_percent(), request.weights(), instance, meter);
  if (stop.has_weighted_target_objective())
    return instance.objective->TargetOf(stop.weighted_target_objective());
  if (stop.has_target_objective())
    return instance.objective->TargetOf(static_cast<Amount>(stop.target_objective()));
  return std::nullopt;
}

absl::Status ReadStarts(const v1::SolveRequest& request, const GraphRequest& graph,
                        const Network& network, SearchOptions& search, Meter& meter) {
  for (const v1::NodeList& list : request.starting_solutions()) {
    const std::string field = absl::StrCat("starting_solutions[", search.starts.size(), "]");
    K2GA_ASSIGN_OR_RETURN(std::vector<NodeId> start, request.has_order()
                                                         ? ResolveOrder(graph, list, field, meter)
                                                         : graph.ResolveSet(list, field, meter));
    search.starts.push_back(graph.Kept(std::move(start)));
  }
  for (const v1::EdgeList& list : request.remove_edges().starting_solutions()) {
    const std::string field =
        absl::StrCat("remove_edges.starting_solutions[", search.starts.size(), "]");
    K2GA_ASSIGN_OR_RETURN(std::vector<NodeId> start,
                          ResolveLinks(graph, network, list, field, request.has_order(), meter));
    search.starts.push_back(std::move(start));
  }
  return absl::OkStatus();
}

// Scores are for nodes, and know nothing of sources, direction or capacity.
bool TakesScores(const v1::SolveRequest& request) {
  return !request.has_remove_edges() && request.sources().ByteSizeLong() == 0 &&
         !request.has_flow() && !request.graph().directed();
}

// The memory that a solve's proofs would like. They stop when it is used up.
int64_t WantedForProofs(const v1::SolveRequest& request, const Footprint& size) {
  if (size.nested || size.directed || size.flows || request.algorithm() == v1::ALGORITHM_K2GA)
    return 0;
  if (request.has_probability() && request.probability() < 1) return 0;
  // Enough for the proofs of the standard graphs, on two threads.
  constexpr int64_t kLeast = 16 << 20;
  constexpr int64_t kPerNodeOrEdge = 96 << 10;
  constexpr int64_t kMost = 256 << 20;
  const int64_t usual = std::min(kMost, kLeast + kPerNodeOrEdge * (size.nodes + size.edges));
  return request.prove() ? 4 * usual : usual;
}

}  // namespace

absl::StatusOr<Footprint> CheckSolveRequest(const v1::SolveRequest& request, const Limits& limits,
                                            int workers) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, CheckGraphSize(request.graph(), limits));
  K2GA_RETURN_IF_ERROR(CheckGoal(request));
  K2GA_RETURN_IF_ERROR(CheckStop(request.stop(), limits));
  K2GA_RETURN_IF_ERROR(CheckAlgorithm(request));
  K2GA_RETURN_IF_ERROR(CheckEdgeRemoval(request));
  K2GA_RETURN_IF_ERROR(CheckAlternatives(request));
  K2GA_RETURN_IF_ERROR(Require(request.label().size() <= kMaxLabelBytes, "the length of label",
                               request.label().size(), "at most 256 bytes"));
  const int starts =
      request.starting_solutions_size() + request.remove_edges().starting_solutions_size();
  K2GA_RETURN_IF_ERROR(
      Require(request.threads() <= kMaxThreads, "threads", request.threads(), "at most 256"));
  K2GA_RETURN_IF_ERROR(
      Require(starts <= kMaxStarts, "the length of starting_solutions", starts, "at most 64"));
  AllowForExpansion(request.has_weights() || !TakesScores(request), request.has_remove_edges(),
                    footprint);
  footprint.threads = request.threads() == 0 ? workers : static_cast<int>(request.threads());
  footprint.flows = request.has_flow();
  footprint.sampled = HasChances(request);
  footprint.nested = request.has_order() || request.distance() > 0;
  if (!footprint.nested && TakesScores(request) &&
      request.initialization() <= v1::INITIALIZATION_MODEL)
    footprint.inferring_threads = footprint.threads;
  const auto removed = static_cast<int64_t>(
      request.has_k() ? std::min<uint64_t>(request.k(), footprint.nodes) : footprint.nodes);
  footprint.population_nodes =
      removed * (ReadPaperOptions(request).population_size + starts + 16 * footprint.threads +
                 16 * int64_t{request.alternatives()});
  footprint.request_bytes = static_cast<int64_t>(request.ByteSizeLong());
  // Each thread needs its own scratch space, and fewer threads are better than a refusal.
  while (request.threads() == 0 && footprint.threads > 1 &&
         footprint.Bytes() > limits.max_memory_bytes) {
    footprint.inferring_threads = std::min(footprint.inferring_threads, --footprint.threads);
  }
  footprint.proof_bytes = WantedForProofs(request, footprint);
  return footprint;
}

absl::StatusOr<SolveSpec> ReadSolveRequest(const v1::SolveRequest& request, const Limits& limits,
                                           Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(GraphRequest graph, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(Network built, ReadNetwork(request, graph, meter));
  K2GA_ASSIGN_OR_RETURN(Question question, ReadQuestion(request, graph, built, meter));
  const auto instance = std::make_shared<Instance>(std::move(built), std::move(question), meter);
  const Network& network = instance->network;
  if (instance->objective->traits().estimated) {
    K2GA_RETURN_IF_ERROR(
        RequireUnset({{"prove", request.prove()}, {"stop.gap", request.stop().gap() != 0}},
                     "unset here: samples prove nothing, and a weighted outbreak has no bound"));
  }
  K2GA_ASSIGN_OR_RETURN(const std::vector<double> costs,
                        ReadCosts(request.costs(), request.protected_nodes(),
                                  request.remove_edges(), graph, *instance, meter));
  ReadProblem(request, costs, *instance, meter);
  instance->label = request.label();
  if (request.has_probability()) instance->probability = request.probability();

  const v1::StopConditions& stop = request.stop();
  SearchOptions search{.paper = ReadPaperOptions(request), .seed = request.seed()};
  if (request.algorithm() == v1::ALGORITHM_K2GA) search.algorithm = Algorithm::kPaper;
  search.limits.work = ReadWorkLimit(stop).value_or(kUnlimitedWork);
  K2GA_RETURN_IF_ERROR(ReadStarts(request, graph, network, search, meter));

  SolveSpec spec{instance, std::move(search)};
  spec.gap = stop.gap();
  spec.alternatives = static_cast<int>(request.alternatives());
  if (request.prove()) spec.search.proving = Proving::kEager;
  if (const std::optional<Target> enough = ReadGoodEnough(request, *instance, meter)) {
    spec.good_enough = enough->figure;
    spec.search.good_enough = enough->value;
  }
  if (request.has_weights() && !network.weights.given())
    spec.notes.emplace_back("Weights make no difference to the number of components.");
  if (request.has_weights() && instance->outbreak)
    spec.notes.emplace_back(
        "The outbreak is the summed weight of those infected; a large one goes by their number.");
  if (!TakesScores(request)) {
    spec.prior = Prior::kNone;
  } else if (request.initialization() > v1::INITIALIZATION_MODEL) {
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
