#include "client/app/solve_settings.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <google/protobuf/util/time_util.h>

#include <cmath>
#include <filesystem>
#include <numeric>

#include "client/app/flow.h"
#include "client/app/lists.h"
#include "client/app/probability.h"
#include "client/app/side_files.h"
#include "client/cpp/objectives.h"
#include "client/formats/bytes/decode.h"
#include "client/formats/nodes/positions.h"
#include "client/formats/text.h"
#include "common/duration.h"
#include "common/status_macros.h"

namespace k2ga::app {
namespace {

absl::Status Bad(const std::string& flag, const std::string& value, const std::string& rule) {
  return absl::InvalidArgumentError(flag + " is " + formats::Quote(value) + "; it must be " + rule);
}

absl::StatusOr<google::protobuf::Duration> ParseTime(const char* flag, const std::string& text) {
  const std::optional<double> seconds = ParseSeconds(text);
  if (!seconds || *seconds < 0)
    return Bad(flag, text, "a time such as 10s or 2m, and not negative");
  return google::protobuf::util::TimeUtil::NanosecondsToDuration(std::llround(*seconds * 1e9));
}

// The number in front of any percent sign.
absl::StatusOr<double> ParseNumber(const char* flag, const std::string& text, bool integral) {
  const bool share = text.ends_with('%');
  double value = 0;
  const bool valid = absl::SimpleAtod(text.substr(0, text.size() - (share ? 1 : 0)), &value) &&
                     std::isfinite(value) && value >= 0;
  if (valid && (!integral || share || value == std::floor(value))) return value;
  return Bad(flag, text,
             std::string(integral ? "a whole number" : "a number") +
                 " or a percentage such as 5%, and not negative");
}

// A number, or a percentage of `whole`.
absl::StatusOr<double> ParseAmount(const char* flag, const std::string& text, double whole,
                                   bool integral) {
  K2GA_ASSIGN_OR_RETURN(double value, ParseNumber(flag, text, integral));
  // Fifteen digits drop the product's noise, by which a budget could fall just short of a cost.
  if (text.ends_with('%'))
    value = std::strtod(absl::StrFormat("%.15g", value * whole / 100).c_str(), nullptr);
  constexpr double kLargest = 9e18;
  // The allowance keeps 29% of 100 from coming out as 28.
  return integral ? std::min(kLargest, std::floor(value + 1e-9)) : value;
}

// A bare 1 could be meant as 1%, or as one node.
absl::StatusOr<double> ParseShare(const char* flag, const std::string& text) {
  K2GA_ASSIGN_OR_RETURN(const double share, ParseAmount(flag, text, 1, false));
  if (share < 1 || text == "100%") return share;
  return Bad(flag, text, "a percentage such as 1%, or a share below 1");
}

// "largest-component" for OBJECTIVE_LARGEST_COMPONENT.
template <typename Enum>
absl::StatusOr<Enum> ParseChoice(const char* flag, const std::string& text, const char* prefix,
                                 const char* choices) {
  const std::string name = prefix + absl::AsciiStrToUpper(absl::StrReplaceAll(text, {{"-", "_"}}));
  const auto* const value = google::protobuf::GetEnumDescriptor<Enum>()->FindValueByName(name);
  if (value == nullptr || value->number() == 0) return Bad(flag, text, choices);
  return static_cast<Enum>(value->number());
}

absl::Status AddTarget(const SolveSettings& settings, v1::SolveRequest& request) {
  if (settings.target.empty()) {
    return settings.fewest_nodes ? absl::InvalidArgumentError("--fewest-nodes needs --target")
                                 : absl::OkStatus();
  }
  const bool integral = !(request.has_weights() || request.has_flow() || HasChances(request)) ||
                        request.objective() == v1::OBJECTIVE_COMPONENTS;
  // The server resolves a percentage, since it counts the whole exactly.
  const bool percent = settings.target.ends_with('%');
  K2GA_ASSIGN_OR_RETURN(const double target,
                        percent ? ParseNumber("--target", settings.target, /*integral=*/false)
                                : ParseAmount("--target", settings.target, 0, integral));
  if (percent) {
    settings.fewest_nodes ? request.set_fewest_nodes_target_percent(target)
                          : request.mutable_stop()->set_target_percent(target);
  } else if (integral && settings.fewest_nodes) {
    request.set_fewest_nodes_target(static_cast<int64_t>(target));
  } else if (integral) {
    request.mutable_stop()->set_target_objective(static_cast<int64_t>(target));
  } else if (settings.fewest_nodes) {
    request.set_fewest_nodes_weighted_target(target);
  } else {
    request.mutable_stop()->set_weighted_target_objective(target);
  }
  return absl::OkStatus();
}

// What a percentage budget is a share of.
long double WholeCost(const v1::SolveRequest& request) {
  const v1::IndexedGraph& graph = request.graph().indexed();
  if (!request.has_remove_edges()) {
    const auto& costs = request.costs().costs();
    return std::accumulate(costs.begin(), costs.end(),
                           static_cast<long double>(graph.node_count() - costs.size()));
  }
  // Each edge counts at the mean of what is listed for its two ends.
  const v1::EdgeCosts& costs = request.remove_edges().costs();
  absl::flat_hash_map<uint64_t, std::pair<long double, int>> listed;
  const std::vector<formats::ParsedEdge> priced = EdgesOf(costs.edges(), {});
  for (int i = 0; i < costs.costs_size(); ++i) {
    auto& [sum, count] = listed[priced[i].Key()];
    sum += costs.costs(i);
    ++count;
  }
  long double whole = 0;
  for (int i = 0; i < graph.sources_size(); ++i) {
    formats::ParsedEdge edge{graph.sources(i), graph.targets(i)};
    if (!costs.edges().positions().empty()) edge.position = i;
    const auto found = listed.find(edge.Key());
    whole += found == listed.end() ? 1 : found->second.first / found->second.second;
  }
  return whole;
}

}  // namespace

bool AsksForOwnSupply(const SolveSettings& settings) {
  return formats::Lower(settings.objective) == "supplied" && settings.sources.name.empty();
}

bool AsksForFlow(const SolveSettings& settings) {
  return formats::Lower(settings.objective) == "served";
}

void AdaptReading(const SolveSettings& settings, formats::ReadOptions& reading) {
  reading.own_supply = AsksForOwnSupply(settings);
  reading.flows = AsksForFlow(settings);
  reading.edge_attributes |= reading.flows;
}

absl::Status TakeWhatTheFileKnows(const formats::ParsedGraph& graph, SolveSettings& settings) {
  if (AsksForFlow(settings)) return CompleteFlow(graph, settings);
  if (!AsksForOwnSupply(settings) || !graph.utility) return absl::OkStatus();
  const bool unweighed =
      settings.weights.name.empty() &&
      (settings.weight_column.empty() ||
       formats::Lower(settings.weight_column) == formats::Lower(graph.utility->demand));
  K2GA_ASSIGN_OR_RETURN(settings.own_supply, formats::FindOwnSupply(graph, unweighed));
  return absl::OkStatus();
}

v1::Graph ToProto(const formats::ParsedGraph& graph, bool labels) {
  constexpr size_t kMaxLabels = 300'000;
  v1::Graph message;
  v1::IndexedGraph& indexed = *message.mutable_indexed();
  indexed.set_node_count(graph.names.size());
  for (const formats::ParsedEdge edge : graph.edges) {
    if (graph.directed && !edge.one_way) message.add_two_way(indexed.sources_size());
    indexed.add_sources(edge.source);
    indexed.add_targets(edge.target);
  }
  message.set_directed(graph.directed);
  message.set_reversed(graph.reversed);
  if (labels && graph.names.size() <= kMaxLabels) {
    indexed.mutable_labels()->Assign(graph.names.begin(), graph.names.end());
    if (const std::optional<formats::Positions> positions = formats::FindPositions(graph)) {
      indexed.mutable_positions()->mutable_x()->Assign(positions->x.begin(), positions->x.end());
      indexed.mutable_positions()->mutable_y()->Assign(positions->y.begin(), positions->y.end());
      indexed.mutable_positions()->set_geographic(positions->geographic);
    }
  }
  return message;
}

absl::StatusOr<v1::OrderGoal> ParseOrderGoal(const SolveSettings& settings) {
  v1::OrderGoal goal;
  if (settings.until.empty()) return goal;
  K2GA_ASSIGN_OR_RETURN(const double until, ParseShare("--until", settings.until));
  goal.set_until(until);
  return goal;
}

absl::StatusOr<v1::Objective> ParseObjective(const SolveSettings& settings) {
  const std::string usual = settings.order ? "largest-component" : "pairs";
  K2GA_ASSIGN_OR_RETURN(
      const auto objective,
      ParseChoice<v1::Objective>(
          "--objective", settings.objective.empty() ? usual : settings.objective, "OBJECTIVE_",
          "pairs, largest-component or components; with a probability outbreak; with a distance "
          "pairs-within; with sources supplied; with capacities served; or with direction intact"));
  if (settings.order && objective == v1::OBJECTIVE_COMPONENTS) {
    return Bad("--objective", settings.objective,
               "another for an order: the number of components rises and falls as nodes go, so its "
               "curve has no end to reach");
  }
  if ((settings.distance > 0) != (objective == v1::OBJECTIVE_PAIRS_WITHIN)) {
    return absl::InvalidArgumentError(settings.distance == 0
                                          ? "--objective pairs-within needs --distance, from 1 up"
                                          : "--distance goes with --objective pairs-within only");
  }
  K2GA_RETURN_IF_ERROR(CheckProbability(settings, objective));
  K2GA_RETURN_IF_ERROR(CheckFlowFlags(settings));
  if (objective == v1::OBJECTIVE_OUTBREAK || objective == v1::OBJECTIVE_SERVED ||
      settings.own_supply || settings.sources.name.empty() == (objective != v1::OBJECTIVE_SUPPLIED))
    return objective;
  return absl::InvalidArgumentError(
      settings.sources.name.empty()
          ? "--objective supplied needs --sources: a file, names with commas between, or "
            "ATTRIBUTE=VALUE. Only EPANET and MATPOWER files bring their own"
          : "--sources goes with --objective supplied, served or outbreak only");
}

absl::StatusOr<v1::SolveRequest> MakeRequest(const formats::ParsedGraph& graph,
                                             const SolveSettings& settings) {
  v1::SolveRequest request;
  K2GA_ASSIGN_OR_RETURN(const auto objective, ParseObjective(settings));
  K2GA_ASSIGN_OR_RETURN(
      const auto algorithm,
      ParseChoice<v1::Algorithm>("--algorithm", settings.algorithm, "ALGORITHM_", "auto or k2ga"));
  K2GA_ASSIGN_OR_RETURN(const auto initialization,
                        ParseChoice<v1::Initialization>("--init", settings.init, "INITIALIZATION_",
                                                        "model, degree, random or random-long"));
  request.set_objective(objective);
  request.set_distance(settings.distance);
  request.set_algorithm(algorithm);
  request.set_initialization(initialization);
  request.set_seed(settings.seed);
  request.set_threads(settings.threads);
  request.set_model_version(settings.model_version);
  if (settings.paper.ByteSizeLong() > 0) *request.mutable_paper() = settings.paper;

  v1::StopConditions& stop = *request.mutable_stop();
  stop.set_work_limit(settings.work_limit);
  K2GA_ASSIGN_OR_RETURN(*stop.mutable_time_limit(), ParseTime("--time-limit", settings.time_limit));
  if (!settings.no_improvement.empty()) {
    K2GA_ASSIGN_OR_RETURN(*stop.mutable_no_improvement_time(),
                          ParseTime("--no-improvement", settings.no_improvement));
  }
  if (!settings.gap.empty()) {
    K2GA_ASSIGN_OR_RETURN(const double gap, ParseShare("--gap", settings.gap));
    stop.set_gap(gap);
  }
  request.set_prove(settings.prove);
  request.set_alternatives(settings.alternatives);
  K2GA_RETURN_IF_ERROR(AddSideFiles(graph, settings, request));
  K2GA_RETURN_IF_ERROR(AddTarget(settings, request));
  if (graph.directed) request.set_keep_parallel(graph.keeps_parallel);
  request.set_label(settings.label);
  *request.mutable_graph() = ToProto(graph, /*labels=*/true);
  return request;
}

absl::StatusOr<v1::SolveRequest> MakeSolveRequest(const formats::ParsedGraph& graph,
                                                  const SolveSettings& settings) {
  if (!settings.order && settings.k.empty() != settings.fewest_nodes) {
    return absl::InvalidArgumentError(
        "give either a budget, such as -k 10 or -k 5%, or --fewest-nodes with --target");
  }
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, MakeRequest(graph, settings));
  if (settings.order) {
    K2GA_ASSIGN_OR_RETURN(*request.mutable_order(), ParseOrderGoal(settings));
  }
  if (settings.order || settings.fewest_nodes) return request;
  K2GA_ASSIGN_OR_RETURN(const double budget, ParseBudget(settings.k, request));
  SetBudget(budget, request);
  return request;
}

absl::StatusOr<double> ParseBudget(const std::string& text, const v1::SolveRequest& request) {
  const long double whole = text.ends_with('%') ? WholeCost(request) : 0;
  return ParseAmount("-k", text, static_cast<double>(whole), !HasCosts(request));
}

bool HasCosts(const v1::SolveRequest& request) {
  return request.has_costs() || request.remove_edges().has_costs();
}

std::string LabelOf(std::span<const std::string> paths) {
  constexpr size_t kMaxBytes = 200;
  if (paths.empty()) return "";
  const std::string name = std::filesystem::path(paths[0]).filename().string();
  if (name.size() > kMaxBytes || !formats::IsUtf8(name)) return "";
  return paths.size() == 1 ? name : name + " and " + std::to_string(paths.size() - 1) + " more";
}

void SetBudget(double budget, v1::SolveRequest& request) {
  if (HasCosts(request)) {
    request.set_cost_budget(budget);
  } else {
    request.set_k(static_cast<uint64_t>(budget));
  }
}

}  // namespace k2ga::app
