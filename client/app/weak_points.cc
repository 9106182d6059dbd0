#include "client/app/weak_points.h"

#include <absl/strings/str_cat.h>

#include "client/app/lists.h"
#include "client/app/result_json.h"
#include "client/app/side_files.h"

namespace k2ga::app {
namespace {

// As the one node or edge of a solution.
v1::Solution AsSolution(const v1::WeakPoint& point) {
  v1::Solution solution;
  if (const v1::NodeList& ends = point.ends(); ends.indices_size() == 2) {
    solution.mutable_edges()->mutable_sources()->add_indices(ends.indices(0));
    solution.mutable_edges()->mutable_targets()->add_indices(ends.indices(1));
    if (point.has_position()) solution.mutable_edges()->add_positions(point.position());
  } else {
    *solution.mutable_nodes() = ends;
  }
  return solution;
}

}  // namespace

absl::StatusOr<v1::FindWeakPointsRequest> MakeWeakPointsRequest(const formats::ParsedGraph& graph,
                                                                const SolveSettings& settings) {
  v1::FindWeakPointsRequest request;
  if (!settings.probability.empty() || settings.objective == "outbreak") {
    return absl::InvalidArgumentError(
        "weak points are those that split the graph whatever the chances, so they take no outbreak "
        "and no probability; solve with -k 1 finds the node that matters most");
  }
  K2GA_ASSIGN_OR_RETURN(const v1::Objective objective, ParseObjective(settings));
  K2GA_RETURN_IF_ERROR(AddWeightsAndSources(graph, settings, request));
  request.set_objective(objective);
  request.set_keep_parallel(graph.keeps_parallel);
  *request.mutable_graph() = ToProto(graph, /*labels=*/false);
  return request;
}

std::string NameOf(const v1::WeakPoint& point, const Names& names) {
  return names.OfChoices(AsSolution(point)).at(0);
}

Json WeakPointsAsJson(const v1::FindWeakPointsResponse& response, const Names& names, size_t most) {
  Json points = Json::array();
  for (const v1::WeakPoint& point : response.points()) {
    if (points.size() == most) break;
    const auto [ends, impact, ids] = RemovedBy(AsSolution(point), names).at(0);
    points.push_back(
        {{ends.size() == 1 ? "node" : "edge", ends.size() == 1 ? Json(ends[0]) : Json(ends)},
         {"harm", ToJsonNumber(point.harm())},
         {"cut_off", point.cut_off()}});
    if (!ids.empty()) points.back()["edge_ids"] = ids;
  }
  return points;
}

std::string WeakPointsAsCsv(const v1::FindWeakPointsResponse& response, const Names& names) {
  std::vector<formats::Removed> removed;
  for (const v1::WeakPoint& point : response.points())
    removed.push_back(RemovedBy(AsSolution(point), names).at(0));
  const formats::IdColumn ids(removed);
  std::string text = std::string(formats::kCsvMark) + "rank,kind,node,other_end,harm,cut_off" +
                     ids.heading() + "\r\n";
  for (int rank = 0; rank < response.points_size(); ++rank) {
    const v1::WeakPoint& point = response.points(rank);
    const std::vector<std::string>& ends = removed[rank].names;
    absl::StrAppend(
        &text, rank + 1, ends.size() == 1 ? ",node," : ",edge,", formats::CsvName(ends.at(0)), ",",
        ends.size() == 1 ? "" : formats::CsvName(ends[1]), ",", formats::Spelled(point.harm()), ",",
        point.cut_off(), ids.CellOf(removed[rank]), "\r\n");
  }
  return text;
}

}  // namespace k2ga::app
