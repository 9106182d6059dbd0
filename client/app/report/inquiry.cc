#include "client/app/report/inquiry.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "client/app/assumptions.h"
#include "client/app/estimates.h"
#include "client/app/lists.h"
#include "client/app/report/figures.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

// The end of a sentence that begins "Removing which 3 nodes".
std::string AimOf(const v1::SolveRequest& request) {
  switch (request.objective()) {
    case v1::OBJECTIVE_SUPPLIED:
      return "cuts off most of the supply";
    case v1::OBJECTIVE_SERVED:
      return "leaves most demand unmet";
    case v1::OBJECTIVE_INTACT:
      return "breaks most of what depends on them";
    case v1::OBJECTIVE_LARGEST_COMPONENT:
      return "leaves the largest part smallest";
    case v1::OBJECTIVE_COMPONENTS:
      return "leaves the most parts";
    case v1::OBJECTIVE_PAIRS_WITHIN:
      return absl::StrFormat("leaves the fewest pairs within %d steps", request.distance());
    case v1::OBJECTIVE_OUTBREAK:
      return "leaves the smallest outbreak";
    default:
      return "leaves the fewest connected pairs";
  }
}

std::string GoalAsText(const v1::SolveRequest& request, const std::string& noun) {
  const std::string title =
      "\"" + (HasChances(request) ? TitleOfMean(request.objective()) : Title(request.objective())) +
      "\"";
  const bool vaccinates =
      request.objective() == v1::OBJECTIVE_OUTBREAK && !request.has_remove_edges();
  const std::string opening = vaccinates ? "Vaccinating which " : "Removing which ";
  const auto reaching = [&](const std::string& target) {
    return "What is the least to remove that brings " + title + " to " + target;
  };
  switch (request.goal_case()) {
    case v1::SolveRequest::kK:
      return opening + formats::Counted(static_cast<int64_t>(request.k()), noun) + ' ' +
             AimOf(request);
    case v1::SolveRequest::kCostBudget:
      return opening + noun + "s, at a cost of up to " + formats::Grouped(request.cost_budget()) +
             ", " + AimOf(request);
    case v1::SolveRequest::kFewestNodesTarget:
      return reaching(formats::WithCommas(request.fewest_nodes_target()));
    case v1::SolveRequest::kFewestNodesWeightedTarget:
      return reaching(formats::Grouped(request.fewest_nodes_weighted_target()));
    case v1::SolveRequest::kFewestNodesTargetPercent:
      return reaching(formats::Grouped(request.fewest_nodes_target_percent()) + "% of the whole");
    case v1::SolveRequest::kOrder:
      return "In which order does removing " + noun + "s bring " + title + " down fastest";
    case v1::SolveRequest::GOAL_NOT_SET:
      break;
  }
  return "For each budget: " + formats::Lower(opening) + noun + "s " + AimOf(request);
}

std::string QuestionOf(const v1::SolveRequest& request, const Names& names) {
  std::string text = GoalAsText(request, names.Noun(request.has_remove_edges()));
  if (!HasChances(request)) return text + '?';
  return text +
         (request.objective() == v1::OBJECTIVE_OUTBREAK ? ", if each contact infects"
                                                        : ", if each link works") +
         (request.has_probability()
              ? absl::StrFormat(" with a chance of %g?", request.probability())
              : " with its own chance?");
}

}  // namespace

std::string UnitOf(const formats::ParsedGraph& graph, const SolveSettings& settings) {
  const bool is_attribute = settings.weights.name.empty();
  const std::string& column = settings.weight_column;
  if (graph.utility && is_attribute &&
      (column.empty() ? settings.own_supply.has_value()
                      : formats::Lower(column) == formats::Lower(graph.utility->demand)))
    return graph.utility->unit;
  if (!column.empty() && !formats::ToInteger(column)) return "in " + column;
  return AsksForFlow(settings) ? "in demand" : "in weight";
}

void NoteLists(const v1::SolveRequest& request, Inquiry& inquiry) {
  const auto add = [&](const char* what, const std::vector<std::string>& names) {
    if (names.empty()) return;
    inquiry.assumptions.push_back(absl::StrFormat(
        "%s (%s): %s.", what, formats::WithCommas(std::ssize(names)), formats::Listed(names)));
  };
  const Names& names = inquiry.names;
  add(request.objective() == v1::OBJECTIVE_OUTBREAK ? "First cases" : "Sources",
      names.Of(request.sources()));
  add("Protected", names.Of(request.protected_nodes()));
  add("Protected", names.Of(request.remove_edges().protected_edges()));
  add("Gone already", names.Of(request.already_removed()));
  add("Gone already", names.Of(request.already_removed_edges()));
}

Inquiry MakeInquiry(const v1::SolveRequest& request,
                    std::shared_ptr<const formats::ParsedGraph> graph,
                    const SolveSettings& settings) {
  Inquiry inquiry{.names = Names(std::move(graph)),
                  .title = request.label(),
                  .distance = request.distance(),
                  .directed = request.graph().directed(),
                  .command = settings.command};
  const formats::ParsedGraph& read = *inquiry.graph();
  formats::Damage& background =
      inquiry.background = {.gone_nodes = IndicesOf(request.already_removed(), read),
                            .gone_edges = EdgesOf(request.already_removed_edges(), read),
                            .sources = IndicesOf(request.sources(), read)};
  for (int i = 0; i < request.flow().supplies_size(); ++i) {
    if (request.flow().supplies(i) > 0)
      background.sources.push_back(request.flow().nodes().indices().at(i));
  }
  if (const v1::NodeWeights& weights = request.weights(); request.has_weights()) {
    background.weights.assign(read.names.size(), 1);
    for (int i = 0; i < weights.weights_size(); ++i)
      background.weights.at(weights.nodes().indices().at(i)) = weights.weights(i);
    if (request.objective() != v1::OBJECTIVE_COMPONENTS) inquiry.unit = UnitOf(read, settings);
  }
  inquiry.question = QuestionOf(request, inquiry.names);
  inquiry.assumptions = {"Read " + read.Summary() + "."};
  if (settings.own_supply) inquiry.assumptions.push_back(settings.own_supply->description);
  for (std::string& line : AssumptionsOf(request, read, settings))
    inquiry.assumptions.push_back(std::move(line));
  NoteLists(request, inquiry);
  return inquiry;
}

formats::Damage DamageOf(const v1::Result& result, const Inquiry& inquiry) {
  formats::Damage damage = inquiry.background;
  damage.nodes = IndicesOf(result.solution().nodes(), *inquiry.graph());
  damage.edges = EdgesOf(result.solution().edges(), *inquiry.graph());
  damage.of_edges = result.solution().has_edges();
  damage.impacts = ImpactsOf(result);
  damage.needs_all = result.objective() == v1::OBJECTIVE_INTACT;
  if (const v1::Shedding& shedding = result.shedding(); result.has_shedding()) {
    damage.shed.resize(inquiry.graph()->names.size());
    int position = 0;
    for (const uint32_t node : IndicesOf(shedding.nodes(), *inquiry.graph()))
      damage.shed.at(node) = shedding.amounts().at(position++);
    damage.limiting = EdgesOf(shedding.limiting(), *inquiry.graph());
  }
  return damage;
}

std::string AsCommand(std::span<const std::string> words) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) ||
           std::string_view("-_./:,=%+@").find(c) != std::string_view::npos;
  };
  std::string command;
  for (const std::string& word : words) {
    const bool plain = !word.empty() && std::ranges::all_of(word, is_plain);
    command += (command.empty() ? "" : " ") +
               (plain ? word : "'" + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + "'");
  }
  return command;
}

}  // namespace k2ga::app
