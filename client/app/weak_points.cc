#include "client/app/weak_points.h"

#include <absl/strings/str_cat.h>

#include "client/app/export.h"
#include "client/app/side_files.h"

namespace k2ga::app {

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

Json WeakPointsAsJson(const v1::FindWeakPointsResponse& response, const formats::ParsedGraph& graph,
                      size_t most) {
  Json points = Json::array();
  for (const v1::WeakPoint& point : response.points()) {
    if (points.size() == most) break;
    const std::vector<std::string> ends = NamesOf(point.ends(), &graph);
    points.push_back(
        {{ends.size() == 1 ? "node" : "edge", ends.size() == 1 ? Json(ends[0]) : Json(ends)},
         {"harm", ToJsonNumber(point.harm())},
         {"cut_off", point.cut_off()}});
  }
  return points;
}

std::string WeakPointsAsCsv(const v1::FindWeakPointsResponse& response,
                            const formats::ParsedGraph& graph) {
  std::string text = std::string(formats::kCsvMark) + "rank,kind,node,other_end,harm,cut_off\r\n";
  int64_t rank = 0;
  for (const v1::WeakPoint& point : response.points()) {
    const std::vector<std::string> ends = NamesOf(point.ends(), &graph);
    absl::StrAppend(&text, ++rank, ends.size() == 1 ? ",node," : ",edge,",
                    formats::CsvName(ends.at(0)), ",",
                    ends.size() == 1 ? "" : formats::CsvName(ends[1]), ",",
                    formats::Spelled(point.harm()), ",", point.cut_off(), "\r\n");
  }
  return text;
}

}  // namespace k2ga::app
