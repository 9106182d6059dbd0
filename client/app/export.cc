#include "client/app/export.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <filesystem>

#include "client/app/lists.h"
#include "client/app/order.h"
#include "client/app/picture/network_picture.h"
#include "client/app/result_json.h"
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

std::string NetworkAsSvg(const v1::Result& result, const Inquiry& inquiry) {
  return AsSvg(DrawNetwork(result, inquiry), Wording(result, inquiry).Headline(result.solution()));
}

// `curve` is an SVG element, or empty.
PageParts PartsWith(Summary summary, const std::string& curve, const v1::Result& result,
                    const Inquiry& inquiry) {
  PageParts parts{.summary = std::move(summary),
                  .notes = {result.notes().begin(), result.notes().end()}};
  if (!curve.empty()) parts.figures.push_back(curve);
  if (inquiry.graph() != nullptr) parts.figures.push_back(NetworkAsSvg(result, inquiry));
  return parts;
}

}  // namespace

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

PageParts PartsOf(const v1::SolveResponse& message, const Inquiry& inquiry, Extent extent) {
  const v1::Result& result = message.result();
  return PartsWith(
      Summarise(message, inquiry, extent),
      result.solution().has_curve() ? OrderAsSvg(result.solution(), result.baselines()) : "",
      result, inquiry);
}

PageParts PartsOf(std::span<const SweepPoint> points, const Inquiry& inquiry, Extent extent) {
  return PartsWith(Summarise(points, inquiry, extent), ToSvg(points),
                   points.back().message.result(), inquiry);
}

absl::StatusOr<std::string> Export(const v1::SolveResponse& message, const Inquiry& inquiry,
                                   const std::string& format) {
  if (format == "json") return Dump(ToJsonLine(message, inquiry.names)) + '\n';
  if (format == "html") return WholePage(PartsOf(message, inquiry, kForPage), inquiry);
  const v1::Result& result = message.result();
  const v1::Solution& solution = result.solution();
  if (solution.has_curve() && format == "svg") return OrderAsSvg(solution, result.baselines());
  if (format == "svg" || format == "graphml" || format == "geojson" || format == "components") {
    const formats::ParsedGraph* const graph = inquiry.graph();
    if (graph == nullptr)
      return absl::FailedPreconditionError(
          "this format needs the graph, which is too large to fetch");
    if (format == "svg") return NetworkAsSvg(result, inquiry);
    const formats::Damage damage = DamageOf(result, inquiry);
    if (format == "geojson") return formats::WriteGeoJson(*graph, damage);
    return format == "graphml" ? formats::WriteGraphMl(*graph, damage)
                               : formats::WriteComponentCsv(*graph, damage);
  }
  std::vector<formats::Removed> removed = RemovedBy(solution, inquiry.names);
  if (format != "csv") return formats::WriteList(removed);
  if (solution.has_curve()) return OrderAsCsv(removed, solution.has_edges(), solution.curve());
  size_t position = 0;
  for (const long double impact : ImpactsOf(result)) removed.at(position++).impact = impact;
  const auto& errors = result.impact_standard_errors();
  return formats::WriteCsv(removed, solution.has_edges(),
                           std::vector<double>(errors.begin(), errors.end()));
}

std::string ToJsonLine(const SweepPoint& point, const Names& names) {
  Json line{{"budget", point.budget}};
  line.update(ToJsonLine(point.message, names));
  return Dump(line) + '\n';
}

std::string Export(std::span<const SweepPoint> points, const Inquiry& inquiry,
                   const std::string& format) {
  if (format == "svg") return ToSvg(points);
  if (format == "html") return WholePage(PartsOf(points, inquiry, kForPage), inquiry);
  const bool json = format == "json";
  const v1::Solution& first = points[0].message.result().solution();
  std::string text = json ? "" : SweepCsvHeader(first.has_edges(), first.has_standard_error());
  for (const SweepPoint& point : points)
    text += json ? ToJsonLine(point, inquiry.names) : ToCsvRow(point);
  return text;
}

}  // namespace k2ga::app
