#include "client/formats/read_graph.h"

#include <algorithm>
#include <array>

#include "client/formats/decode.h"
#include "client/formats/readers.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::formats {
namespace {

struct Format {
  std::string_view name;
  const char* title;
  void (*read)(std::string_view, GraphBuilder&);
};

constexpr std::array<Format, 12> kFormats{{{"edgelist", "edge list", ReadEdgeTable},
                                           {"csv", "CSV", ReadEdgeTable},
                                           {"tsv", "TSV", ReadEdgeTable},
                                           {"adjlist", "adjacency list", ReadAdjacencyList},
                                           {"matrix", "adjacency matrix", ReadMatrix},
                                           {"dimacs", "DIMACS", ReadDimacs},
                                           {"metis", "METIS", ReadMetis},
                                           {"mtx", "Matrix Market", ReadMatrixMarket},
                                           {"pajek", "Pajek", ReadPajek},
                                           {"gml", "GML", ReadGml},
                                           {"graphml", "GraphML", ReadXmlGraph},
                                           {"gexf", "GEXF", ReadXmlGraph}}};

std::string ExtensionOf(const std::string& file_name) {
  const std::filesystem::path path = Lower(file_name);
  return (path.extension() == ".gz" ? path.stem() : path).extension();
}

// Formats that announce themselves; empty for the others.
std::string_view DetectBySignature(std::string_view text) {
  const std::string_view start =
      text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
  const std::string head = Lower(start.substr(0, 1 << 16));
  if (head.starts_with('<')) {
    if (head.find("<gexf") != std::string::npos) return "gexf";
    if (head.find("graphml") != std::string::npos || head.starts_with("<?xml")) return "graphml";
  }
  if (head.starts_with("<!doctype html") || head.starts_with("<html")) {
    throw FormatError("this is a web page and no graph; did a download fail?");
  }
  if (const size_t next = head.find_first_not_of(" \t\n[{");
      next != 0 && next != std::string::npos && (head[next] == '"' || head.starts_with("[["))) {
    throw FormatError("this looks like JSON, which is not read; save the graph as CSV or GraphML");
  }
  if (head.starts_with("%%matrixmarket") || head.starts_with("%matrixmarket")) return "mtx";
  if (LooksLikePajek(text)) return "pajek";
  if (LooksLikeGml(text)) return "gml";
  return LooksLikeDimacs(text) ? "dimacs" : "";
}

std::string_view Detect(std::string_view text, const std::string& file_name,
                        const ReadOptions& options) {
  if (const std::string_view marked = DetectBySignature(text); !marked.empty()) return marked;
  const std::string extension = ExtensionOf(file_name);
  if (extension == ".dot" || extension == ".gv" || extension == ".dl") {
    throw FormatError(extension + " files are not read; save the graph as CSV or GraphML");
  }
  if (LooksLikeAdjacencyList(text) || extension == ".adjlist") return "adjlist";
  if (extension == ".graph" || extension == ".metis" || LooksLikeMetis(text, options))
    return "metis";
  if (LooksLikeMatrix(text, options)) return "matrix";
  if (extension == ".adj") return "adjlist";
  if (extension == ".mtx") return "mtx";
  if (extension == ".csv") return "csv";
  return extension == ".tsv" ? "tsv" : "edgelist";
}

}  // namespace

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.emplace_back(format.name);
  return names;
}

absl::StatusOr<ParsedGraph> ReadGraph(std::string bytes, const std::string& file_name,
                                      const ReadOptions& options) try {
  std::vector<std::string> notes;
  const std::string text = Decode(std::move(bytes), options, notes);
  const std::string_view name =
      options.format.empty() ? Detect(text, file_name, options) : options.format;
  const auto* const format = std::ranges::find(kFormats, name, &Format::name);
  if (format == kFormats.end()) throw FormatError("--format " + Quote(name) + " is not known");

  GraphBuilder builder(options);
  for (std::string& note : notes) builder.Note(std::move(note));
  format->read(text, builder);
  if (builder.names().empty()) throw FormatError("it holds no nodes");
  return std::move(builder).Finish(format->title);
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(Printable(file_name) + ": " + error.what());
}

absl::StatusOr<ParsedGraph> ReadGraphFile(const std::filesystem::path& path,
                                          const ReadOptions& options) {
  const bool piped = path == "-";
  K2GA_ASSIGN_OR_RETURN(std::string bytes, ReadFile(piped ? "/dev/stdin" : path));
  return ReadGraph(std::move(bytes), piped ? "standard input" : path.string(), options);
}

}  // namespace k2ga::formats
