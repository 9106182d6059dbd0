#include "client/app/solve_settings.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <google/protobuf/util/time_util.h>

#include <cmath>

#include "client/cpp/objectives.h"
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

// A number, or a percentage of `whole`.
absl::StatusOr<double> ParseAmount(const char* flag, const std::string& text, double whole,
                                   bool integral) {
  const bool share = text.ends_with('%');
  double value = 0;
  const bool valid = absl::SimpleAtod(text.substr(0, text.size() - (share ? 1 : 0)), &value) &&
                     std::isfinite(value) && value >= 0;
  if (!valid || (integral && !share && value != std::floor(value))) {
    return Bad(flag, text,
               std::string(integral ? "a whole number" : "a number") +
                   " or a percentage such as 5%, and not negative");
  }
  if (share) value = value * whole / 100;
  constexpr double kLargest = 9e18;
  // The allowance keeps 29% of 100 from coming out as 28.
  return integral ? std::min(kLargest, std::floor(value + 1e-9)) : value;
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

absl::Status AddNodes(const formats::InputFile& file, const formats::ParsedGraph& graph,
                      v1::NodeList& list) {
  if (file.name.empty()) return absl::OkStatus();
  K2GA_ASSIGN_OR_RETURN(const std::vector<uint32_t> nodes, formats::ReadNodeList(file, graph));
  list.mutable_indices()->Assign(nodes.begin(), nodes.end());
  return absl::OkStatus();
}

absl::Status AddNodeFiles(const formats::ParsedGraph& graph, const SolveSettings& settings,
                          v1::SolveRequest& request) {
  K2GA_RETURN_IF_ERROR(AddNodes(settings.protect, graph, *request.mutable_protected_nodes()));
  K2GA_RETURN_IF_ERROR(
      AddNodes(settings.already_removed, graph, *request.mutable_already_removed()));
  if (!settings.start.name.empty()) {
    K2GA_RETURN_IF_ERROR(AddNodes(settings.start, graph, *request.add_starting_solutions()));
  }
  K2GA_ASSIGN_OR_RETURN(const std::vector<formats::NodeCost> costs, CostsOf(graph, settings));
  for (const auto [node, cost] : costs) {
    request.mutable_costs()->mutable_nodes()->add_indices(node);
    request.mutable_costs()->add_costs(cost);
  }
  return absl::OkStatus();
}

absl::Status AddTarget(const SolveSettings& settings, double nodes, v1::SolveRequest& request) {
  if (settings.target.empty()) {
    return settings.fewest_nodes ? absl::InvalidArgumentError("--fewest-nodes needs --target")
                                 : absl::OkStatus();
  }
  const double whole = TraitsOf(request.objective()).counts_pairs ? nodes * (nodes - 1) / 2 : nodes;
  K2GA_ASSIGN_OR_RETURN(const double target, ParseAmount("--target", settings.target, whole, true));
  if (settings.fewest_nodes) {
    request.set_fewest_nodes_target(static_cast<int64_t>(target));
  } else {
    request.mutable_stop()->set_target_objective(static_cast<int64_t>(target));
  }
  return absl::OkStatus();
}

}  // namespace

v1::Graph ToProto(const formats::ParsedGraph& graph, bool labels) {
  constexpr size_t kMaxLabels = 200'000;
  v1::Graph message;
  v1::IndexedGraph& indexed = *message.mutable_indexed();
  indexed.set_node_count(graph.names.size());
  for (const auto [source, target] : graph.edges) {
    indexed.add_sources(source);
    indexed.add_targets(target);
  }
  if (labels && graph.names.size() <= kMaxLabels) {
    indexed.mutable_labels()->Assign(graph.names.begin(), graph.names.end());
  }
  return message;
}

absl::StatusOr<std::vector<formats::NodeCost>> CostsOf(const formats::ParsedGraph& graph,
                                                       const SolveSettings& settings) {
  if (!settings.costs.name.empty())
    return formats::ReadNodeCosts(settings.costs, graph,
                                  {settings.node_column, settings.cost_column});
  if (!settings.cost_column.empty())
    return formats::CostsFromAttribute(settings.cost_column, graph);
  return std::vector<formats::NodeCost>();
}

absl::StatusOr<v1::SolveRequest> MakeRequest(const formats::ParsedGraph& graph,
                                             const SolveSettings& settings) {
  v1::SolveRequest request;
  K2GA_ASSIGN_OR_RETURN(const auto objective,
                        ParseChoice<v1::Objective>("--objective", settings.objective, "OBJECTIVE_",
                                                   "pairs, largest-component or components"));
  K2GA_ASSIGN_OR_RETURN(
      const auto algorithm,
      ParseChoice<v1::Algorithm>("--algorithm", settings.algorithm, "ALGORITHM_", "auto or k2ga"));
  K2GA_ASSIGN_OR_RETURN(const auto initialization,
                        ParseChoice<v1::Initialization>("--init", settings.init, "INITIALIZATION_",
                                                        "model, degree, random or random-long"));
  request.set_objective(objective);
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
  K2GA_RETURN_IF_ERROR(AddTarget(settings, static_cast<double>(graph.names.size()), request));
  K2GA_RETURN_IF_ERROR(AddNodeFiles(graph, settings, request));
  *request.mutable_graph() = ToProto(graph, /*labels=*/true);
  return request;
}

absl::StatusOr<v1::SolveRequest> MakeSolveRequest(const formats::ParsedGraph& graph,
                                                  const SolveSettings& settings) {
  if (settings.k.empty() != settings.fewest_nodes) {
    return absl::InvalidArgumentError(
        "give either a budget, such as -k 10 or -k 5%, or --fewest-nodes with --target");
  }
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, MakeRequest(graph, settings));
  if (settings.fewest_nodes) return request;
  K2GA_ASSIGN_OR_RETURN(const double budget, ParseBudget(settings.k, request));
  SetBudget(budget, request);
  return request;
}

absl::StatusOr<double> ParseBudget(const std::string& text, const v1::SolveRequest& request) {
  auto whole = static_cast<long double>(request.graph().indexed().node_count() -
                                        request.costs().costs_size());
  for (const double cost : request.costs().costs()) whole += cost;
  return ParseAmount("-k", text, static_cast<double>(whole), !request.has_costs());
}

void SetBudget(double budget, v1::SolveRequest& request) {
  if (request.has_costs()) {
    request.set_cost_budget(budget);
  } else {
    request.set_k(static_cast<uint64_t>(budget));
  }
}

}  // namespace k2ga::app
