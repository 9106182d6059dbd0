#include "server/rpc/responses.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace k2ga {
namespace {

using google::protobuf::util::TimeUtil;

v1::Objective KindOf(const Instance& instance) {
  if (instance.outbreak) return v1::OBJECTIVE_OUTBREAK;
  if (instance.network.flow) return v1::OBJECTIVE_SERVED;
  if (instance.intact) return v1::OBJECTIVE_INTACT;
  switch (instance.statistic) {
    case Statistic::kPairs:
      return instance.distance ? v1::OBJECTIVE_PAIRS_WITHIN : v1::OBJECTIVE_PAIRS;
    case Statistic::kLargestComponent:
      return v1::OBJECTIVE_LARGEST_COMPONENT;
    case Statistic::kComponents:
      return v1::OBJECTIVE_COMPONENTS;
    case Statistic::kSupplied:
      return v1::OBJECTIVE_SUPPLIED;
  }
  Unreachable();
}

// Whether its figures need the fields that hold doubles.
bool HasFractions(const Instance& instance) {
  return instance.network.weights.given() || instance.percolation;
}

v1::Estimate EstimateToProto(const Estimate& estimate) {
  v1::Estimate message;
  message.set_mean(estimate.mean);
  message.set_standard_error(estimate.standard_error);
  message.set_samples(estimate.samples);
  return message;
}

int64_t Nearest(Amount amount) {
  return std::llround(std::min<Amount>(amount, std::numeric_limits<int64_t>::max()));
}

v1::SolveState StateOf(const Solve::State& state) {
  if (!state.ended) return v1::SOLVE_STATE_RUNNING;
  if (state.report) return v1::SOLVE_STATE_FINISHED;
  return absl::IsCancelled(state.failure) ? v1::SOLVE_STATE_CANCELLED : v1::SOLVE_STATE_FAILED;
}

void AddGraph(const Network& network, v1::WatchSolveResponse& response) {
  v1::IndexedGraph& graph = *response.mutable_graph();
  graph.set_node_count(network.given_count);
  graph.mutable_labels()->Assign(network.names.begin(), network.names.end());
  const auto add_edge = [&](Edge edge) {
    graph.add_sources(network.GivenIndex(edge.source));
    graph.add_targets(network.GivenIndex(edge.target));
  };
  std::vector<bool> present(network.given_count);
  for (NodeId node = 0; node < network.graph.node_count(); ++node) {
    present[network.GivenIndex(node)] = true;
    for (const NodeId neighbour : network.graph.Neighbours(node)) {
      if (neighbour > node && !network.wiring) add_edge({node, neighbour});
    }
    if (network.flow && network.flow->supplies[node] > 0)
      response.add_sources(network.GivenIndex(node));
  }
  if (const Wiring* const wiring = network.wiring.get()) {
    std::ranges::for_each(wiring->links, add_edge);
    response.mutable_edge_positions()->Assign(wiring->positions.begin(), wiring->positions.end());
    for (int32_t link = 0; wiring->directed && link < wiring->size(); ++link) {
      if (wiring->two_way[link] != 0) response.add_two_way(link);
    }
  }
  for (NodeId node = 0; node < network.given_count; ++node) {
    if (!present[node]) response.add_already_removed(node);
  }
  if (const Places& places = network.places; !places.x.empty()) {
    graph.mutable_positions()->mutable_x()->Assign(places.x.begin(), places.x.end());
    graph.mutable_positions()->mutable_y()->Assign(places.y.begin(), places.y.end());
    graph.mutable_positions()->set_geographic(places.geographic);
  }
  const std::span<const double> weights = network.weights.amounts();
  if (network.weights.given()) response.mutable_weights()->Resize(network.given_count, 0);
  for (NodeId node = 0; node < std::ssize(weights); ++node)
    response.set_weights(network.GivenIndex(node), weights[node]);
  for (const NodeId node : network.sources.value_or(std::vector<NodeId>()))
    response.add_sources(network.GivenIndex(node));
}

v1::Baseline BaselineToProto(const Order& goal, const Baseline& baseline) {
  constexpr int64_t kPoints = 500;
  const Curve& curve = baseline.curve;
  const int64_t length = std::ssize(curve.spent) - 1;
  v1::Baseline message;
  message.set_name(std::string(baseline.name));
  message.set_area(curve.area);
  if (curve.samples > 0) message.set_area_standard_error(curve.area_error);
  message.set_removed_count(length);
  const int64_t points = std::min(length, kPoints);
  for (int64_t point = 0; point <= points; ++point) {
    const int64_t count = point == 0 ? 0 : point * length / points;
    message.add_costs(curve.spent[count]);
    message.add_shares(static_cast<double>(curve.figures[count]) / static_cast<double>(goal.whole));
  }
  return message;
}

// `numbers` count the `links` from `first`.
v1::EdgeList EdgesToProto(const Network& network, std::span<const Edge> links,
                          std::span<const int32_t> numbers, int32_t first) {
  v1::EdgeList message;
  std::vector<NodeId> sources;
  std::vector<NodeId> targets;
  for (const int32_t number : numbers) {
    sources.push_back(links[number - first].source);
    targets.push_back(links[number - first].target);
    if (network.wiring) message.add_positions(network.wiring->positions[number - first]);
  }
  *message.mutable_sources() = ToProto(network, sources);
  *message.mutable_targets() = ToProto(network, targets);
  return message;
}

// Nodes of the searched graph, as the `nodes` or the `edges` of a message.
void SetChoices(const Network& network, std::span<const NodeId> nodes, auto& message) {
  if (network.links) {
    *message.mutable_edges() =
        EdgesToProto(network, network.links->edges(), nodes, network.graph.node_count());
  } else {
    *message.mutable_nodes() = ToProto(network, nodes);
  }
}

void AddExplanation(const Instance& instance, const Report& report, v1::Result& message) {
  const Network& network = instance.network;
  for (const CutGroup& group : report.cuts) {
    v1::Cut& cut = *message.add_cuts();
    cut.mutable_members()->Assign(group.members.begin(), group.members.end());
    cut.set_cut_off(static_cast<double>(group.cut_off));
    cut.set_cut_off_nodes(group.nodes);
    cut.set_pieces(group.pieces);
    if (!group.heaviest.empty()) *cut.mutable_heaviest() = ToProto(network, group.heaviest);
    for (const NodeId node : group.heaviest)
      cut.add_heaviest_weights(network.weights.given() ? network.weights.amounts()[node] : 1);
    for (const int32_t member : group.members) {
      if (member < std::ssize(report.stand_ins))
        SetChoices(network, report.stand_ins[member], *cut.add_stand_ins());
    }
  }
  if (report.baseline) message.set_baseline_objective(static_cast<double>(*report.baseline));
  for (const Solution& other : report.alternatives)
    *message.add_alternatives() = ToProto(instance, other);
  for (const Solution& other : report.next_worst)
    *message.add_next_worst() = ToProto(instance, other);
  if (report.shedding) *message.mutable_shedding() = ToProto(instance, *report.shedding);
}

}  // namespace

v1::Comparison ToProto(const Instance& instance, const Comparison& comparison) {
  v1::Comparison message;
  const auto fill = [&](const Outlook& outlook, v1::Outlook& filled) {
    filled.set_name(std::string(outlook.name));
    *filled.mutable_objective() = EstimateToProto(outlook.figure);
    if (instance.outbreak) *filled.mutable_large_outbreak_chance() = EstimateToProto(outlook.large);
  };
  fill(comparison.before, *message.mutable_before());
  fill(comparison.after, *message.mutable_after());
  for (const Outlook& baseline : comparison.baselines) fill(baseline, *message.add_baselines());
  const Percolation& percolation = *instance.percolation;
  if (instance.outbreak)
    message.set_large_outbreak(percolation.large_size() + percolation.spread().sources.size());
  return message;
}

v1::Curve ToProto(const Instance& instance, const Curve& curve) {
  const Amount whole = std::get<Order>(instance.problem.goal).whole;
  v1::Curve message;
  message.set_area(curve.area);
  if (instance.percolation) {
    message.mutable_standard_errors()->Resize(static_cast<int>(curve.figures.size() - 1), 0);
    for (int i = 1; i < std::ssize(curve.errors); ++i)
      message.set_standard_errors(i - 1, curve.errors[i]);
    message.set_area_standard_error(curve.area_error);
    message.set_samples(std::max<int64_t>(1, curve.samples));
  }
  if (HasFractions(instance) || instance.network.sources || instance.distance || instance.intact) {
    message.mutable_figures()->Assign(curve.figures.begin() + 1, curve.figures.end());
    message.set_initial_figure(static_cast<double>(curve.figures[0]));
    message.set_whole_figure(static_cast<double>(whole));
  } else {
    message.mutable_largest_components()->Assign(curve.largest.begin() + 1, curve.largest.end());
    message.mutable_connected_pairs()->Assign(curve.pairs.begin() + 1, curve.pairs.end());
  }
  double count = 0;
  if (std::ranges::any_of(curve.spent, [&](double spent) { return spent != count++; }))
    message.mutable_costs()->Assign(curve.spent.begin() + 1, curve.spent.end());
  message.set_objective(KindOf(instance));
  message.set_initial(Nearest(curve.figures[0]));
  message.set_whole(Nearest(whole));
  return message;
}

google::protobuf::Duration ToProto(Seconds time) {
  return TimeUtil::NanosecondsToDuration(
      std::chrono::duration_cast<std::chrono::nanoseconds>(time).count());
}

v1::Connectivity ToProto(const Connectivity& connectivity) {
  v1::Connectivity message;
  message.set_connected_pairs(connectivity.connected_pairs);
  message.set_components(connectivity.components);
  for (const NodeId size : connectivity.largest) message.add_largest_components(size);
  if (const auto pairs = connectivity.weighted_pairs)
    message.set_weighted_pairs(static_cast<double>(*pairs));
  message.mutable_heaviest_components()->Assign(connectivity.heaviest.begin(),
                                                connectivity.heaviest.end());
  if (const auto supplied = connectivity.supplied)
    message.set_supplied(static_cast<double>(*supplied));
  if (const auto near = connectivity.pairs_within) message.set_pairs_within(*near);
  if (const auto served = connectivity.served) message.set_served(static_cast<double>(*served));
  if (const auto intact = connectivity.intact) message.set_intact(static_cast<double>(*intact));
  return message;
}

v1::Shedding ToProto(const Instance& instance, const Shedding& shedding) {
  const Network& network = instance.network;
  const Grid& grid = instance.served()->grid();
  // In the grid's units, so that a difference has no noise in its last digits.
  const auto unmet = [&](Amount served) {
    const Value units = grid.network().demand - std::llround(served / grid.unit());
    return static_cast<double>(instance.served()->FigureOf(instance.served()->ValueOf(units)));
  };
  v1::Shedding message;
  message.set_model(grid.terms().model == FlowModel::kDc ? v1::FLOW_MODEL_DC
                                                         : v1::FLOW_MODEL_TRANSPORT);
  message.set_demand(static_cast<double>(grid.unit() * grid.network().demand));
  message.set_shed_before(unmet(instance.before.FigureOf(instance.statistic)));
  message.set_shed(unmet(shedding.served));
  std::vector<NodeId> nodes;
  for (const auto& [node, amount] : shedding.losses) {
    nodes.push_back(node);
    message.add_amounts(amount);
    message.add_demands(network.weights.amounts()[node]);
  }
  *message.mutable_nodes() = ToProto(network, nodes);
  *message.mutable_limiting() = EdgesToProto(network, grid.wiring().links, shedding.limiting, 0);
  for (const int32_t link : shedding.limiting)
    message.add_capacities(grid.terms().capacities[link]);
  return message;
}

v1::GraphSummary SizeToProto(const Network& network) {
  const Graph& graph = network.graph;
  const Wiring* const wiring = network.wiring.get();
  v1::GraphSummary message;
  message.set_nodes(graph.node_count());
  message.set_edges(wiring != nullptr ? wiring->size() : graph.edge_count());
  message.set_self_loops_dropped(graph.self_loops_dropped());
  message.set_repeated_edges_dropped(wiring != nullptr ? wiring->repeats_dropped
                                                       : graph.repeats_dropped());
  return message;
}

v1::NodeList ToProto(const Network& network, std::span<const NodeId> nodes) {
  v1::NodeList message;
  for (const NodeId node : nodes) {
    const NodeId index = network.GivenIndex(node);
    if (!network.named) message.add_indices(index);
    if (!network.names.empty()) message.add_names(network.names[index]);
  }
  return message;
}

double BoundToProto(Amount bound) {
  // A whole number with too many digits is rounded down. An upper bound is never that large.
  const auto nearest = static_cast<double>(bound);
  return nearest > bound && bound > 1e15L ? std::nextafter(nearest, 0.0) : nearest;
}

v1::Solution ToProto(const Instance& instance, const Solution& solution) {
  v1::Solution message;
  message.set_objective(Nearest(solution.figure));
  if (HasFractions(instance)) message.set_weighted_objective(static_cast<double>(solution.figure));
  if (instance.percolation) {
    const Estimate estimate = solution.estimate.value_or(Estimate{.samples = 1});
    message.set_standard_error(estimate.standard_error);
    message.set_samples(estimate.samples);
  }
  SetChoices(instance.network, solution.nodes, message);
  message.set_cost(solution.amount);
  message.set_bounds_cost(instance.problem.target() != nullptr);
  if (solution.curve) *message.mutable_curve() = ToProto(instance, *solution.curve);
  return message;
}

v1::Result ToProto(const Instance& instance, const Report& report) {
  v1::Result message;
  *message.mutable_solution() = ToProto(instance, report.solution);
  if (const Order* const order = instance.problem.order()) {
    for (const Baseline& baseline : report.baselines)
      *message.add_baselines() = BaselineToProto(*order, baseline);
  } else if (report.bound) {
    // On a proof, it is the very number that the solution shows.
    message.mutable_solution()->set_bound(report.reason == StopReason::kProvenOptimum
                                              ? static_cast<double>(*report.bound)
                                              : BoundToProto(*report.bound));
  }
  message.set_stop_reason(ToProto(report.reason));
  for (const Amount impact : report.impacts) message.add_impacts(Nearest(impact));
  message.set_objective(KindOf(instance));
  Amount initial = instance.before.FigureOf(instance.statistic);
  if (report.comparison) {
    initial = report.comparison->before.figure.mean;
    *message.mutable_comparison() = ToProto(instance, *report.comparison);
    if (instance.probability) message.mutable_comparison()->set_probability(*instance.probability);
    message.mutable_impact_standard_errors()->Assign(report.impact_errors.begin(),
                                                     report.impact_errors.end());
    message.mutable_impact_standard_errors()->Resize(message.impacts_size(), 0);
  }
  AddExplanation(instance, report, message);
  message.set_initial_objective(Nearest(initial));
  if (HasFractions(instance)) {
    message.mutable_weighted_impacts()->Assign(report.impacts.begin(), report.impacts.end());
    message.set_weighted_initial_objective(static_cast<double>(initial));
  }
  *message.mutable_before() = ToProto(instance.before);
  *message.mutable_after() = ToProto(report.after);
  *message.mutable_graph() = SizeToProto(instance.network);
  message.set_seed(report.seed);
  message.set_algorithm(report.algorithm == Algorithm::kPaper ? v1::ALGORITHM_K2GA
                                                              : v1::ALGORITHM_AUTO);
  message.set_model_version(report.model_version);
  message.set_threads(report.threads);
  message.set_work(report.work);
  message.mutable_notes()->Assign(report.notes.begin(), report.notes.end());
  if (report.first_population)
    message.set_first_population_objective(Nearest(*report.first_population));
  for (const OperatorStatistics& counted : report.operators) {
    v1::OperatorStatistics& added = *message.add_operators();
    added.set_name(std::string(counted.name));
    added.set_calls(counted.calls);
    added.set_work(counted.work);
    added.set_improvements(counted.improvements);
    added.set_gain(counted.gain);
  }
  return message;
}

v1::StopReason ToProto(StopReason reason) {
  constexpr std::array kInOrder{v1::STOP_REASON_TIME_LIMIT,     v1::STOP_REASON_WORK_LIMIT,
                                v1::STOP_REASON_TARGET_REACHED, v1::STOP_REASON_NO_IMPROVEMENT,
                                v1::STOP_REASON_PROVEN_OPTIMUM, v1::STOP_REASON_STOPPED,
                                v1::STOP_REASON_SHUTDOWN,       v1::STOP_REASON_DEADLINE,
                                v1::STOP_REASON_GAP_REACHED};
  return kInOrder.at(static_cast<size_t>(reason));
}

v1::SolveSummary ToProto(const Solve& solve) {
  const Solve::State state = solve.state();
  v1::SolveSummary message;
  message.set_solve_id(solve.id());
  message.set_caller(solve.caller());
  message.set_state(StateOf(state));
  const auto start =
      std::chrono::system_clock::now().time_since_epoch() - (Clock::now() - solve.arrival());
  *message.mutable_start_time() =
      TimeUtil::NanosecondsToTimestamp(std::chrono::nanoseconds(start).count());
  *message.mutable_elapsed() = ToProto(state.elapsed);
  if (state.instance) {
    *message.mutable_graph() = SizeToProto(state.instance->network);
    *message.mutable_before() = ToProto(state.instance->before);
    message.set_objective(KindOf(*state.instance));
    message.set_distance(state.instance->distance.value_or(0));
    if (const Target* const target = state.instance->problem.target())
      message.set_fewest_nodes_target(Nearest(target->figure));
    const Instance& instance = *state.instance;
    if (!instance.percolation)
      message.set_initial_objective(
          static_cast<double>(instance.before.FigureOf(instance.statistic)));
    message.set_directed(instance.network.directed());
    message.set_reversed(instance.network.directed() && instance.network.wiring->reversed);
    message.set_label(state.instance->label);
    message.set_removes_edges(state.instance->network.links.has_value());
  }
  if (state.best) {
    // The result of an estimate has been counted anew.
    const Solution& best = state.report ? state.report->solution : state.best->solution;
    const Amount figure = best.figure;
    message.set_best_objective(Nearest(figure));
    if (HasFractions(*state.instance))
      message.set_weighted_best_objective(static_cast<double>(figure));
    message.set_removed_count(best.nodes.size());
    if (const auto& curve = best.curve) message.set_best_area(curve->area);
  }
  if (state.report) message.set_stop_reason(ToProto(state.report->reason));
  return message;
}

std::shared_ptr<const std::string> Introduce(Solve& solve, const Instance& instance,
                                             uint64_t max_graph_size,
                                             v1::WatchSolveResponse& response) {
  *response.mutable_summary() = ToProto(solve);
  for (const HistoryPoint& point : solve.history()) {
    v1::HistoryPoint& added = *response.add_history();
    *added.mutable_elapsed() = ToProto(point.elapsed);
    added.set_objective(Nearest(point.figure));
    if (HasFractions(instance)) added.set_weighted_objective(static_cast<double>(point.figure));
    added.set_cost(point.amount);
    if (point.area) added.set_area(*point.area);
  }
  const Network& network = instance.network;
  const uint64_t size = network.given_count + SizeToProto(network).edges();
  constexpr uint64_t kMaxGraphSize = 2'000'000;
  if (max_graph_size == 0 || size > std::min(max_graph_size, kMaxGraphSize)) return nullptr;
  return solve.Shared([&] {
    v1::WatchSolveResponse part;
    AddGraph(network, part);
    return part.SerializeAsString();
  });
}

}  // namespace k2ga
