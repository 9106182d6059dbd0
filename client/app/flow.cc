#include "client/app/flow.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <cmath>

#include "client/formats/nodes/edge_files.h"
#include "client/formats/nodes/edge_finder.h"
#include "client/formats/text.h"
#include "common/status_macros.h"

namespace k2ga::app {
namespace {

// In the graph's own spelling; empty if it has none.
std::string AttributeCalled(const std::string& name, const formats::AttributeTable& table) {
  for (const auto& [own, values] : table) {
    if (formats::Lower(own) == name) return own;
  }
  return "";
}

// One for each edge.
absl::StatusOr<std::vector<double>> LinkAmounts(const formats::InputFile& given,
                                                const std::string& noun,
                                                const formats::ParsedGraph& graph) try {
  if (given.typed && formats::ToNumber(given.name)) {
    if (graph.edge_attributes.contains(given.name)) {
      throw formats::FormatError(formats::Quote(given.name) + " may be a column, or the " + noun +
                                 " of every link; give the table a header, or write " + given.name +
                                 ".0");
    }
    return std::vector(graph.edges.size(),
                       formats::ParseAmount(noun, given.name, [] { return "every link"; }));
  }
  K2GA_ASSIGN_OR_RETURN(const std::vector<formats::EdgeCost> listed,
                        given.typed ? formats::EdgeCostsFromAttribute({"", given.name, noun}, graph)
                                    : formats::ReadEdgeCosts(given, graph, {.noun = noun}));
  std::vector<double> amounts(graph.edges.size());
  std::vector<bool> known(amounts.size());
  for (const auto& [edge, amount] : listed) {
    if (known[edge.position] && amounts[edge.position] != amount && !std::isnan(amount))
      throw formats::FormatError(formats::NameOfEdge(graph, edge) + " has more than one " + noun);
    amounts[edge.position] = amount;
    known[edge.position] = true;
  }
  const auto missing = std::ranges::find(known, false);
  if (missing == known.end()) return amounts;
  throw formats::FormatError(
      "the " + noun + " of " + formats::NameOfEdge(graph, graph.edges[missing - known.begin()]) +
      " is missing: " + formats::Counted(std::ranges::count(known, false), "link") +
      " with none. Fill those in" + (noun == "capacity" ? ", with inf for no limit" : "") +
      ", or leave them out with --where");
} catch (const formats::FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

absl::Status TakeFromUtility(const formats::ParsedGraph& graph, SolveSettings& settings) {
  const formats::Utility& utility = *graph.utility;
  if (utility.computed) {
    return absl::InvalidArgumentError(
        "the file changes its tables with code, often from kW to MW, so its numbers are not the "
        "grid's; load it in MATPOWER and write it out with savecase");
  }
  const bool unweighed = settings.weights.name.empty() &&
                         (settings.weight_column.empty() ||
                          formats::Lower(settings.weight_column) == formats::Lower(utility.demand));
  K2GA_ASSIGN_OR_RETURN(formats::OwnSupply own, formats::FindOwnSupply(graph, unweighed));
  const bool unlimited = settings.supplies.name.empty() && settings.sources.name.empty();
  if (!unlimited) own.sources.clear();
  own.description = "From the file: each parallel " + utility.link + " is a link of its own" +
                    (unweighed ? ", and the demand is in " + utility.unit : "") + "." +
                    (unlimited ? " Its sources supply without limit." : "");
  const auto explain = [&](const formats::InputFile& given, const char* attribute,
                           const std::string& rule) {
    if (given.typed && given.name == attribute && !rule.empty()) own.description += ' ' + rule;
  };
  explain(settings.supplies, "supply", utility.flow_rules.supplies);
  explain(settings.capacities, "capacity", utility.flow_rules.capacities);
  explain(settings.reactances, "reactance", utility.flow_rules.reactances);
  settings.own_supply = std::move(own);
  return absl::OkStatus();
}

absl::Status ChooseModel(const formats::ParsedGraph& graph, SolveSettings& settings) {
  const bool has_reactances = !settings.reactances.name.empty();
  settings.flow = formats::Lower(settings.flow);
  if (settings.flow.empty()) settings.flow = has_reactances ? "dc" : "transport";
  if (settings.flow != "dc" && settings.flow != "transport") {
    return absl::InvalidArgumentError("--flow is " + formats::Quote(settings.flow) +
                                      "; it must be transport or dc");
  }
  if (settings.flow == "transport") {
    return has_reactances ? absl::InvalidArgumentError("--reactances goes with --flow dc only")
                          : absl::OkStatus();
  }
  if (graph.directed) {
    return absl::InvalidArgumentError(
        "under --flow dc, power takes a line either way; leave out --directed, or use --flow "
        "transport");
  }
  return has_reactances ? absl::OkStatus()
                        : absl::InvalidArgumentError(
                              "--flow dc needs --reactances: a file, or an attribute of the edges");
}

}  // namespace

absl::Status CheckFlowFlags(const SolveSettings& settings) {
  const bool given = !settings.flow.empty() || !settings.supplies.name.empty() ||
                     !settings.capacities.name.empty() || !settings.reactances.name.empty();
  if (!given || AsksForFlow(settings)) return absl::OkStatus();
  return absl::InvalidArgumentError(
      "--flow, --supplies, --capacities and --reactances go with --objective served only");
}

absl::Status CompleteFlow(const formats::ParsedGraph& graph, SolveSettings& settings) {
  std::vector<std::string> taken;
  const auto take = [&](const std::string& name, const formats::AttributeTable& table) {
    std::string own = AttributeCalled(name, table);
    if (!own.empty() && !graph.utility) taken.push_back(formats::Quote(own));
    return formats::InputFile{.name = std::move(own), .typed = true};
  };
  const bool has_sources = !settings.sources.name.empty();
  if (has_sources && !settings.supplies.name.empty())
    return absl::InvalidArgumentError(
        "give --supplies, or --sources without a limit, but not both");
  if (!graph.utility && settings.weights.name.empty() && settings.weight_column.empty())
    settings.weight_column = take("demand", graph.attributes).name;
  if (!has_sources && settings.supplies.name.empty())
    settings.supplies = take("supply", graph.attributes);
  if (settings.capacities.name.empty())
    settings.capacities = take("capacity", graph.edge_attributes);
  if (settings.reactances.name.empty() && formats::Lower(settings.flow) != "transport")
    settings.reactances = take("reactance", graph.edge_attributes);
  if (graph.utility) K2GA_RETURN_IF_ERROR(TakeFromUtility(graph, settings));
  if (!has_sources && settings.supplies.name.empty() && !graph.utility) {
    return absl::InvalidArgumentError(
        "--objective served needs --supplies: a file with rows of a node and the most that it "
        "supplies, or a node attribute. For supply without a limit, give --sources");
  }
  if (settings.capacities.name.empty() && !graph.edges.empty()) {
    return absl::InvalidArgumentError(
        "--objective served needs --capacities: an attribute of the edges, a file, or one number "
        "for all. Without capacities, use --objective supplied");
  }
  if (!taken.empty())
    settings.flow_notes.push_back(
        "Attributes taken for what they say: " + absl::StrJoin(taken, ", ") + ".");
  if (!settings.already_removed.name.empty())
    settings.flow_notes.emplace_back("The demand of the nodes that are gone already is left out.");
  return ChooseModel(graph, settings);
}

absl::StatusOr<v1::Flow> FlowOf(const formats::ParsedGraph& graph, const SolveSettings& settings) {
  v1::Flow flow;
  flow.set_model(settings.flow == "dc" ? v1::FLOW_MODEL_DC : v1::FLOW_MODEL_TRANSPORT);
  if (const formats::InputFile& given = settings.supplies; !given.name.empty()) {
    const formats::AmountColumns columns{settings.node_column, given.typed ? given.name : "",
                                         "supply"};
    K2GA_ASSIGN_OR_RETURN(const std::vector<formats::NodeAmount> supplies,
                          given.typed ? formats::AmountsFromAttribute(columns, graph)
                                      : formats::ReadNodeAmounts(given, graph, columns));
    for (const auto [node, supply] : supplies) {
      flow.mutable_nodes()->add_indices(node);
      flow.add_supplies(supply);
    }
  }
  if (graph.edges.empty()) return flow;
  K2GA_ASSIGN_OR_RETURN(const auto capacities, LinkAmounts(settings.capacities, "capacity", graph));
  flow.mutable_capacities()->Assign(capacities.begin(), capacities.end());
  if (flow.model() != v1::FLOW_MODEL_DC) return flow;
  K2GA_ASSIGN_OR_RETURN(const auto reactances,
                        LinkAmounts(settings.reactances, "reactance", graph));
  flow.mutable_reactances()->Assign(reactances.begin(), reactances.end());
  return flow;
}

}  // namespace k2ga::app
