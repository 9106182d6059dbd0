#include "client/formats/detect.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <map>

#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

constexpr int kLinesToTell = 2000;

// Formats that announce themselves; empty for the others.
std::string_view DetectBySignature(std::string_view text, const std::string& head) {
  if (LooksLikeTntp(text)) return "tntp";
  if (head.starts_with('<')) {
    if (head.find("<gexf") != std::string::npos) return "gexf";
    if (head.find("xgmml") != std::string::npos) return "xgmml";
    if (head.find("graphml") != std::string::npos || head.starts_with("<?xml")) return "graphml";
  }
  if (const size_t next = head.find_first_not_of(" \t\n[{");
      next != 0 && next != std::string::npos && head[next] == '"') {
    return "json";
  }
  if (head.starts_with("%%matrixmarket") || head.starts_with("%matrixmarket")) return "mtx";
  if (LooksLikePajek(text)) return "pajek";
  if (LooksLikeDot(text)) return "dot";
  if (LooksLikeGml(text)) return "gml";
  if (LooksLikeMatpower(text)) return "matpower";
  if (LooksLikeEpanet(text)) return "epanet";
  if (HasNetworkxPreamble(text)) return "adjlist";
  return LooksLikeDimacs(text) ? "dimacs" : "";
}

// Lines of an id and a label, a lone #, and edges between those ids.
bool LooksLikeTgf(std::string_view text) {
  absl::flat_hash_set<std::string_view> ids;
  Lines lines(text);
  while (lines.NextData("") && lines.line() != "#") {
    if (lines.line()[0] == '#' || !ids.insert(lines.words()[0]).second ||
        ids.size() > 100 * kLinesToTell)
      return false;
  }
  int edges = 0;
  for (; edges < kLinesToTell && lines.NextData(""); ++edges) {
    if (lines.words().size() < 2 || !ids.contains(lines.words()[0]) ||
        !ids.contains(lines.words()[1]))
      return false;
  }
  return edges > 0;
}

// Each "# node" is followed by its neighbours, one a line and perhaps with a weight.
bool LooksLikeLgl(std::string_view text) {
  absl::flat_hash_set<std::string_view> heads;
  absl::flat_hash_set<std::string_view> neighbours;
  std::string_view head;
  Lines lines(text);
  for (int i = 0; i < kLinesToTell && lines.NextData(""); ++i) {
    const Words& words = lines.words();
    if (words.size() == 2 && words[0] == "#") {
      heads.insert(head = words[1]);
    } else if (heads.empty() || words[0] == head || words.size() > 2 ||
               (words.size() == 2 && !ToNumber(words[1]))) {
      return false;
    } else {
      neighbours.insert(words[0]);
    }
  }
  return heads.size() > 1 &&
         std::ranges::any_of(heads, [&](auto name) { return neighbours.contains(name); });
}

// [(1, 2), (2, 3)], or one such pair a line.
bool LooksLikePrintedList(std::string_view head) {
  std::string_view line = Trim(head.substr(0, head.find('\n')));
  if (line.ends_with(',')) line.remove_suffix(1);
  if (line == "[" || line.starts_with("[(") || line.starts_with("[[") || line.starts_with("{("))
    return true;
  const size_t close = line.find_first_of(")]");
  return (line.starts_with('(') || line.starts_with('[')) && close + 1 == line.size() &&
         line.find_first_of(", ") < close;
}

// The name of a format that is known and not read; empty if it is none.
std::string_view UnreadFormat(std::string_view text, const std::string& head,
                              const std::string& extension) {
  static const std::map<std::string, std::string_view> kByExtension{
      {".dl", "UCINET DL"}, {".g6", "graph6"}, {".s6", "sparse6"}, {".gdf", "GDF"},
      {".gw", "LEDA"},      {".lgl", "LGL"},   {".tgf", "TGF"},    {".tlp", "Tulip"}};
  if (const auto known = kByExtension.find(extension); known != kByExtension.end())
    return known->second;
  for (const auto& [start, name] : {std::pair(">>graph6<<", "graph6"),
                                    {">>sparse6<<", "sparse6"},
                                    {"nodedef>", "GDF"},
                                    {"leda.graph", "LEDA"},
                                    {"(tlp ", "Tulip"},
                                    {"*node data", "VNA"},
                                    {"33d32945 stp", "SteinLib"},
                                    {"@prefix ", "RDF Turtle"},
                                    {"@nodes", "LEMON"}}) {
    if (head.starts_with(start)) return name;
  }
  if (head.starts_with("dl") && head.find("data:") != std::string::npos) return "UCINET DL";
  if (head.find("pss(r)e") != std::string::npos || head.find("pss/e") != std::string::npos ||
      head.find("end of bus data") != std::string::npos) {
    if (head[0] != '#' && head[0] != '%') return "PSS/E RAW";
  }
  if (LooksLikeTgf(text)) return "TGF";
  if (LooksLikeLgl(text)) return "LGL";
  return LooksLikePrintedList(head) ? "a printed list" : "";
}

}  // namespace

std::string_view DetectFormat(std::string_view text, const std::string& extension,
                              const ReadOptions& options) {
  if (extension == ".xlsx") return LooksLikeMatrix(text, options) ? "matrix" : "tsv";
  const std::string head =
      Lower(text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()), 1 << 16));
  if (const std::string_view marked = DetectBySignature(text, head); !marked.empty()) return marked;
  if (const std::string_view unread = UnreadFormat(text, head, extension); !unread.empty()) {
    throw FormatError("this is " + std::string(unread) +
                      ", which is not read; save the graph as CSV or GraphML");
  }
  if (extension == ".dot" || extension == ".gv") return "dot";
  if (options.source_column.empty() && (extension == ".sif" || LooksLikeSif(text))) return "sif";
  if (LooksLikeAdjacencyList(text) || extension == ".adjlist") return "adjlist";
  if (extension == ".graph" || extension == ".metis" || LooksLikeMetis(text, options))
    return "metis";
  if (LooksLikeMatrix(text, options)) return "matrix";
  if (extension == ".adj") return "adjlist";
  if (extension == ".mtx") return "mtx";
  if (extension == ".csv") return "csv";
  return extension == ".tsv" ? "tsv" : "edgelist";
}

}  // namespace k2ga::formats
