#include "client/app/export.h"

#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <filesystem>

#include "client/app/estimates.h"
#include "client/app/json.h"
#include "client/app/order.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"
#include "client/formats/writers/geojson.h"
#include "client/formats/writers/graphml.h"

namespace k2ga::app {
namespace {

// The extensions that promise a reader some format. Each has a space on both sides.
constexpr std::string_view kKnownExtensions =
    // Pictures.
    " png jpg jpeg gif bmp tif tiff webp avif heic ico svg svgz eps ps emf wmf mp4"
    // Documents.
    " pdf html htm xhtml doc docx odt rtf ppt pptx odp tex md rst ipynb"
    // Tables and data.
    " csv tsv tab psv xls xlsx xlsm xlsb ods numbers parquet pq feather arrow ipc orc avro dbf db"
    " sqlite sqlite3 duckdb sql mdb accdb h5 hdf hdf5 nc mat npy npz pkl pickle pt rds rda rdata"
    " dta sav sas7bdat arff json jsonl ndjson json5 jsonld bson msgpack xml yaml yml toml pb binpb"
    // Graphs and networks.
    " graphml graphmlz gexf gephi gml xgmml gxl dot gv net paj pajek gdf tgf tlp dl vna gw lgl g6"
    " s6 gt gpickle sif cyjs cys cx cx2 mtx metis graph dimacs adjlist mmd rdf ttl inp m tntp"
    // Maps.
    " geojson geojsonl topojson shp gpkg gdb fgb kml kmz gpx osm pbf wkt dxf dwg"
    // Archives.
    " gz gzip bz2 xz lzma zst lz4 br z zip tar tgz tbz2 txz 7z rar ";

std::string Spell(const std::string& name, std::string_view prefix, char separator) {
  std::string words = formats::Lower(name.substr(std::min(prefix.size(), name.size())));
  std::ranges::replace(words, '_', separator);
  return words;
}

void AddResult(const v1::Result& result, Json& line) {
  line["stop_reason"] = NameOf(result.stop_reason());
  line["objective_kind"] = NameOf(result.objective());
  line["seed"] = result.seed();
  line["notes"] = ToJsonArray(result.notes());
  // A result that the client made from its last answer has no more.
  if (!result.has_after()) return;
  line["initial_objective"] = ToJsonNumber(InitialObjectiveOf(result));
  if (result.solution().has_curve()) {
    line["baseline_areas"] = Json::object();
    for (const v1::Baseline& baseline : result.baselines())
      line["baseline_areas"][baseline.name()] = baseline.area();
  } else {
    line["impacts"] = Json::array();
  }
  for (const long double impact : ImpactsOf(result))
    line["impacts"].push_back(ToJsonNumber(impact));
  if (result.has_comparison()) {
    if (!result.solution().has_curve())
      line["impact_standard_errors"] = ToJsonArray(result.impact_standard_errors());
    line["comparison"] = ComparisonAsJson(result.comparison());
  }
  AddConnectivity(result.after(), line);
  line["algorithm"] = Spell(v1::Algorithm_Name(result.algorithm()), "ALGORITHM_", '-');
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

std::vector<uint32_t> IndicesOf(const v1::NodeList& nodes, const formats::ParsedGraph& graph) {
  std::vector<uint32_t> indices(nodes.indices().begin(), nodes.indices().end());
  if (!indices.empty() || nodes.names().empty()) return indices;
  absl::flat_hash_map<std::string_view, uint32_t> by_name;
  for (const std::string& name : graph.names) by_name.emplace(name, by_name.size());
  for (const std::string& name : nodes.names()) indices.push_back(by_name[name]);
  return indices;
}

std::vector<formats::ParsedEdge> EdgesOf(const v1::EdgeList& edges,
                                         const formats::ParsedGraph& graph) {
  const std::vector<uint32_t> sources = IndicesOf(edges.sources(), graph);
  const std::vector<uint32_t> targets = IndicesOf(edges.targets(), graph);
  std::vector<formats::ParsedEdge> pairs;
  for (size_t i = 0; i < sources.size(); ++i) pairs.push_back({sources[i], targets.at(i)});
  return pairs;
}

}  // namespace

double ToSeconds(const google::protobuf::Duration& duration) {
  constexpr double kMicro = 1e6;
  return std::round(static_cast<double>(duration.seconds()) * kMicro + duration.nanos() / 1e3) /
         kMicro;
}

std::string NameOf(v1::StopReason reason) {
  return Spell(v1::StopReason_Name(reason), "STOP_REASON_", ' ');
}

std::string NameOf(v1::Objective objective) {
  return Spell(v1::Objective_Name(std::max(objective, v1::OBJECTIVE_PAIRS)), "OBJECTIVE_", '-');
}

std::string Title(v1::Objective objective) { return TraitsOf(objective).title; }

std::vector<std::string> NamesOf(const v1::NodeList& nodes, const formats::ParsedGraph* graph) {
  std::vector<std::string> names(nodes.names().begin(), nodes.names().end());
  if (!names.empty()) return names;
  for (const uint32_t index : nodes.indices()) {
    names.push_back(graph != nullptr ? graph->names.at(index) : std::to_string(index));
  }
  return names;
}

std::vector<formats::Removed> RemovedBy(const v1::Solution& solution,
                                        const formats::ParsedGraph* graph) {
  std::vector<formats::Removed> removed;
  for (std::string& name :
       NamesOf(solution.has_edges() ? solution.edges().sources() : solution.nodes(), graph))
    removed.push_back({{std::move(name)}});
  size_t position = 0;
  for (std::string& name : NamesOf(solution.edges().targets(), graph))
    removed.at(position++).names.push_back(std::move(name));
  return removed;
}

int64_t CountOf(const v1::Solution& solution) {
  const v1::NodeList& list = solution.has_edges() ? solution.edges().sources() : solution.nodes();
  return std::max(list.indices_size(), list.names_size());
}

std::vector<long double> ImpactsOf(const v1::Result& result) {
  std::vector<long double> impacts;
  for (int i = 0; i < result.impacts_size(); ++i) {
    impacts.push_back(FigureOf(result.impacts(i), i < result.weighted_impacts_size()
                                                      ? std::optional(result.weighted_impacts(i))
                                                      : std::nullopt));
  }
  return impacts;
}

long double InitialObjectiveOf(const v1::Result& result) {
  return FigureOf(result.initial_objective(),
                  result.has_weighted_initial_objective()
                      ? std::optional(result.weighted_initial_objective())
                      : std::nullopt);
}

formats::Damage BackgroundOf(const v1::SolveRequest& request, const formats::ParsedGraph& graph) {
  formats::Damage damage{.gone_nodes = IndicesOf(request.already_removed(), graph),
                         .gone_edges = EdgesOf(request.already_removed_edges(), graph),
                         .sources = IndicesOf(request.sources(), graph)};
  const v1::NodeWeights& weights = request.weights();
  if (request.has_weights()) damage.weights.assign(graph.names.size(), 1);
  for (int i = 0; i < weights.weights_size(); ++i)
    damage.weights[weights.nodes().indices(i)] = weights.weights(i);
  return damage;
}

std::string FormatOf(const std::string& file_name) {
  const std::string extension = std::filesystem::path(file_name).extension().string();
  return extension == ".components" ? ""
                                    : formats::Lower(extension.substr(extension.empty() ? 0 : 1));
}

std::string ObjectionToOutput(const std::string& file_name, std::span<const std::string> written) {
  const std::string format = FormatOf(file_name);
  const bool known = format.find(' ') == std::string::npos &&
                     kKnownExtensions.find(' ' + format + ' ') != std::string_view::npos;
  if (!known || std::ranges::count(written, format) > 0) return "";
  return formats::Printable(file_name) + " names the format ." + format +
         ", which is not written here; use " + (written.size() > 1 ? "one of ." : ".") +
         absl::StrJoin(written, ", .");
}

std::string ToJsonLine(const v1::SolveResponse& message, const formats::ParsedGraph* graph) {
  const v1::Solution& solution =
      message.has_result() ? message.result().solution() : message.solution();
  Json line{{"objective", ToJsonNumber(ObjectiveOf(solution))},
            {"nodes", NamesOf(solution.nodes(), graph)},
            {"cost", solution.cost()},
            {"elapsed_seconds", ToSeconds(message.elapsed())},
            {"final", message.has_result()},
            {"solve_id", message.solve_id()}};
  if (solution.has_standard_error()) {
    line["standard_error"] = solution.standard_error();
    line["samples"] = solution.samples();
  }
  if (solution.has_bound()) {
    const bool proven = message.result().stop_reason() == v1::STOP_REASON_PROVEN_OPTIMUM;
    line["bound"] = ToJsonNumber(proven ? BoundedFigureOf(solution) : solution.bound());
    line["gap"] = GapOf(solution);
  }
  if (solution.has_edges()) {
    Json& edges = line["removed_edges"] = Json::array();
    for (const formats::Removed& edge : RemovedBy(solution, graph)) edges.push_back(edge.names);
  }
  if (message.has_result()) AddResult(message.result(), line);
  if (solution.has_curve()) AddCurve(solution.curve(), line);
  return Dump(line);
}

absl::StatusOr<std::string> Export(const v1::SolveResponse& message,
                                   const formats::ParsedGraph* graph, formats::Damage damage,
                                   const std::string& format) {
  if (format == "json") return ToJsonLine(message, graph) + '\n';
  const v1::Solution& solution = message.result().solution();
  if (solution.has_curve() && format == "csv")
    return OrderAsCsv(RemovedBy(solution, graph), solution.has_edges(), solution.curve());
  if (solution.has_curve() && format == "svg")
    return OrderAsSvg(solution, message.result().baselines());
  damage.impacts = ImpactsOf(message.result());
  damage.of_edges = solution.has_edges();
  if (format == "graphml" || format == "geojson" || format == "components") {
    if (graph == nullptr)
      return absl::FailedPreconditionError(
          "this format needs the graph, which is too large to fetch");
    damage.nodes = IndicesOf(solution.nodes(), *graph);
    damage.edges = EdgesOf(solution.edges(), *graph);
    if (format == "geojson") return formats::WriteGeoJson(*graph, damage);
    return format == "graphml" ? formats::WriteGraphMl(*graph, damage)
                               : formats::WriteComponentCsv(*graph, damage);
  }
  std::vector<formats::Removed> removed = RemovedBy(solution, graph);
  for (size_t i = 0; i < damage.impacts.size(); ++i) removed.at(i).impact = damage.impacts[i];
  const auto& errors = message.result().impact_standard_errors();
  return format == "csv" ? formats::WriteCsv(removed, damage.of_edges,
                                             std::vector<double>(errors.begin(), errors.end()))
                         : formats::WriteList(removed);
}

}  // namespace k2ga::app
