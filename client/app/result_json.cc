#include "client/app/result_json.h"

#include "client/app/estimates.h"
#include "client/app/lists.h"
#include "client/app/order.h"
#include "client/app/report/answer_tables.h"
#include "client/cpp/objectives.h"

namespace k2ga::app {
namespace {

// The keys nodes, and for edges removed_edges and removed_edge_ids.
void AddChoices(std::span<const formats::Removed> removed, bool of_edges, const Names& names,
                Json& object) {
  object["nodes"] = Json::array();
  if (of_edges) object["removed_edges"] = Json::array();
  const bool has_ids = of_edges && names.graph() != nullptr && !names.graph()->link_ids.empty();
  if (has_ids) object["removed_edge_ids"] = Json::array();
  Json& list = object[of_edges ? "removed_edges" : "nodes"];
  for (const formats::Removed& each : removed) {
    list.push_back(of_edges ? Json(each.names) : Json(each.names[0]));
    if (!has_ids) continue;
    Json& ids = object["removed_edge_ids"];
    for (const std::string& id : each.ids) ids.push_back(id);
    if (each.ids.empty()) ids.push_back(each.names[0] + " -- " + each.names[1]);
  }
}

Json SolutionAsJson(const v1::Solution& solution, const Names& names) {
  Json object{{"objective", ToJsonNumber(ObjectiveOf(solution))}};
  AddChoices(RemovedBy(solution, names), solution.has_edges(), names, object);
  if (!solution.edges().positions().empty())
    object["removed_edge_positions"] = ToJsonArray(solution.edges().positions());
  object["cost"] = solution.cost();
  if (solution.has_standard_error()) {
    object["standard_error"] = solution.standard_error();
    object["samples"] = solution.samples();
  }
  return object;
}

Json CutAsJson(const v1::Cut& cut, std::span<const formats::Removed> removed, bool of_edges,
               const Names& names) {
  std::vector<formats::Removed> members;
  for (const uint32_t member : cut.members()) {
    if (member < removed.size()) members.push_back(removed[member]);
  }
  Json object = Json::object();
  AddChoices(members, of_edges, names, object);
  Json stand_ins = Json::array();
  Json stand_in_ids = Json::array();
  for (const v1::StandIns& others : cut.stand_ins()) {
    v1::Solution listed;
    *listed.mutable_nodes() = others.nodes();
    if (of_edges) *listed.mutable_edges() = others.edges();
    Json each = SolutionAsJson(listed, names);
    stand_ins.push_back(each[of_edges ? "removed_edges" : "nodes"]);
    stand_in_ids.push_back(each["removed_edge_ids"]);
  }
  object.update({{"cut_off", ToJsonNumber(cut.cut_off())},
                 {"cut_off_nodes", cut.cut_off_nodes()},
                 {"pieces", cut.pieces()},
                 {"heaviest", NamesOf(cut.heaviest(), names.graph())},
                 {"stand_ins", std::move(stand_ins)}});
  if (object.contains("removed_edge_ids")) object["stand_in_ids"] = std::move(stand_in_ids);
  return object;
}

void AddExplanation(const v1::Result& result, const Names& names, Json& line) {
  const bool of_edges = result.solution().has_edges();
  const std::vector<formats::Removed> removed = RemovedBy(result.solution(), names);
  if (result.has_baseline_objective())
    line["baseline_objective"] = ToJsonNumber(result.baseline_objective());
  Json& cuts = line["cuts"] = Json::array();
  for (const v1::Cut& cut : result.cuts()) cuts.push_back(CutAsJson(cut, removed, of_edges, names));
  Json& alternatives = line["alternatives"] = Json::array();
  for (const v1::Solution& other : result.alternatives())
    alternatives.push_back(SolutionAsJson(other, names));
  if (result.objective() == v1::OBJECTIVE_SERVED) line["next_worst"] = Json::array();
  for (const v1::Solution& other : result.next_worst())
    line["next_worst"].push_back(SolutionAsJson(other, names));
  if (result.alternatives().empty()) return;
  Json& frequencies = line["frequencies"] = Json::array();
  for (const auto& [one, count] : FrequenciesOf(result)) {
    const formats::Removed choice = RemovedBy(one, names).at(0);
    Json entry{{of_edges ? "edge" : "node", of_edges ? Json(choice.names) : Json(choice.names[0])},
               {"answers", count}};
    if (!choice.ids.empty()) entry["edge_ids"] = choice.ids;
    frequencies.push_back(std::move(entry));
  }
}

void AddResult(const v1::Result& result, const Names& names, Json& line) {
  line["stop_reason"] = NameOf(result.stop_reason());
  line["objective_kind"] = NameOf(result.objective());
  line["seed"] = result.seed();
  line["notes"] = ToJsonArray(result.notes());
  // A result that the client made from its last answer has no more.
  if (!result.has_after()) return;
  line["initial_objective"] = ToJsonNumber(InitialObjectiveOf(result));
  line["lost"] = ToJsonNumber(
      LossOf(result.objective(), InitialObjectiveOf(result), ObjectiveOf(result.solution())));
  if (result.solution().has_curve()) {
    line["baseline_areas"] = Json::object();
    for (const v1::Baseline& baseline : result.baselines())
      line["baseline_areas"][baseline.name()] = baseline.area();
  } else {
    line["impacts"] = Json::array();
    AddExplanation(result, names, line);
  }
  for (const long double impact : ImpactsOf(result))
    line["impacts"].push_back(ToJsonNumber(impact));
  if (result.has_comparison()) {
    if (!result.solution().has_curve())
      line["impact_standard_errors"] = ToJsonArray(result.impact_standard_errors());
    line["comparison"] = ComparisonAsJson(result.comparison());
  }
  if (result.has_shedding()) line["shedding"] = SheddingAsJson(result.shedding(), names);
  AddConnectivity(result.after(), line);
  line["algorithm"] = NameOf(result.algorithm());
  line["model_version"] = result.model_version();
  line["threads"] = result.threads();
  line["work"] = result.work();
  line["operators"] = Json::array();
  for (const v1::OperatorStatistics& counted : result.operators()) {
    line["operators"].push_back({{"name", counted.name()},
                                 {"calls", counted.calls()},
                                 {"work", counted.work()},
                                 {"improvements", counted.improvements()},
                                 {"gain", counted.gain()}});
  }
  if (result.has_first_population_objective()) {
    line["first_population_objective"] = result.first_population_objective();
  }
}

}  // namespace

std::vector<formats::Removed> RemovedBy(const v1::Solution& solution, const Names& names) {
  std::vector<formats::Removed> removed;
  for (std::string& name :
       NamesOf(solution.has_edges() ? solution.edges().sources() : solution.nodes(), names.graph()))
    removed.push_back({{std::move(name)}});
  size_t position = 0;
  for (std::string& name : NamesOf(solution.edges().targets(), names.graph()))
    removed.at(position++).names.push_back(std::move(name));
  position = 0;
  for (std::vector<std::string>& ids : names.IdsOf(solution.edges()))
    removed.at(position++).ids = std::move(ids);
  return removed;
}

Json SheddingAsJson(const v1::Shedding& shedding, const Names& names) {
  Json object{{"flow", shedding.model() == v1::FLOW_MODEL_DC ? "dc" : "transport"},
              {"demand", ToJsonNumber(shedding.demand())},
              {"shed_before", ToJsonNumber(shedding.shed_before())},
              {"shed", ToJsonNumber(shedding.shed())}};
  Json nodes = Json::array();
  for (std::string& name : NamesOf(shedding.nodes(), names.graph())) {
    const auto i = static_cast<int>(nodes.size());
    nodes.push_back({{"node", std::move(name)},
                     {"shed", ToJsonNumber(shedding.amounts().at(i))},
                     {"demand", ToJsonNumber(shedding.demands().at(i))}});
  }
  v1::Solution limiting;
  *limiting.mutable_edges() = shedding.limiting();
  Json links = Json::array();
  for (const formats::Removed& link : RemovedBy(limiting, names)) {
    const double capacity = shedding.capacities().at(static_cast<int>(links.size()));
    links.push_back({{"edge", link.names}, {"capacity", ToJsonNumber(capacity)}});
    if (!link.ids.empty()) links.back()["edge_ids"] = link.ids;
  }
  object.update({{"nodes", std::move(nodes)}, {"at_limit", std::move(links)}});
  return object;
}

Json ToJsonLine(const v1::SolveResponse& message, const Names& names) {
  const v1::Solution& solution =
      message.has_result() ? message.result().solution() : message.solution();
  Json line = SolutionAsJson(solution, names);
  line.update({{"elapsed_seconds", ToSeconds(message.elapsed())},
               {"final", message.has_result()},
               {"solve_id", message.solve_id()}});
  if (solution.has_bound()) {
    const bool proven = message.result().stop_reason() == v1::STOP_REASON_PROVEN_OPTIMUM;
    line["bound"] = ToJsonNumber(proven ? BoundedFigureOf(solution) : solution.bound());
    line["gap"] = GapOf(solution);
  }
  if (message.has_result()) AddResult(message.result(), names, line);
  if (solution.has_curve()) AddCurve(solution.curve(), line);
  return line;
}

}  // namespace k2ga::app
