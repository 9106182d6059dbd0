#include <algorithm>

#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

constexpr std::string_view kComments = "#%";

// The position of the colon after a line's node. Those within names, as in http://, do not count.
size_t FindColon(std::string_view line) {
  for (size_t at = line.find(':'); at != std::string_view::npos; at = line.find(':', at + 1)) {
    if (at + 1 == line.size() || line[at + 1] == ' ' || line[at + 1] == '\t') return at;
  }
  return std::string_view::npos;
}

bool IsCount(const Lines& lines) { return lines.words().size() == 1 && ToInteger(lines.line()); }

// "b c", or "New York, Paris".
void SplitNeighbours(std::string_view list, bool commas, Words& names) {
  if (!commas) return SplitWords(list, names, /*quotes=*/true);
  names.clear();
  for (size_t start = 0; start < list.size();) {
    const size_t end = std::min(list.find(',', start), list.size());
    const std::string_view name = Trim(list.substr(start, end - start));
    if (!name.empty()) names.push_back(name);
    start = end + 1;
  }
}

// Declares each line's node first, so that the nodes keep the file's order.
void DeclareNodes(Lines lines, bool colons, GraphBuilder& builder) {
  do {
    const size_t colon = FindColon(lines.line());
    if (colons && colon == std::string_view::npos) {
      lines.Fail("expected NODE: NEIGHBOURS, found " + Quote(lines.line()) +
                 "; is the file cut short?");
    }
    builder.Node(colons ? Trim(lines.line().substr(0, colon)) : lines.words()[0]);
  } while (lines.NextData(kComments));
}

}  // namespace

bool LooksLikeAdjacencyList(std::string_view text) {
  Lines lines(text);
  if (!lines.NextData(kComments) || (IsCount(lines) && !lines.NextData(kComments))) return false;
  // A title such as "Source: the census" has a colon too, so the next lines must agree.
  constexpr int kLinesChecked = 5;
  for (int checked = 0; checked < kLinesChecked; ++checked) {
    const size_t colon = FindColon(lines.line());
    if (colon == std::string_view::npos || lines.line().find_first_of("{,;\t") < colon)
      return false;
    if (!lines.NextData(kComments)) break;
  }
  return true;
}

void ReadAdjacencyList(std::string_view text, GraphBuilder& builder) {
  const bool colons = LooksLikeAdjacencyList(text);
  Lines lines(text);
  if (!lines.NextData(kComments)) return;
  std::optional<int64_t> announced;
  if (colons && IsCount(lines)) {
    announced = lines.Integer(0, "the node count");
    lines.NextData(kComments);
  }
  DeclareNodes(lines, colons, builder);
  const int64_t listed = std::ssize(builder.names());
  builder.ExpectBothEnds();

  bool commas = false;
  for (Lines ahead = lines; colons && !commas;) {
    commas = ahead.line().find(',', FindColon(ahead.line())) != std::string_view::npos;
    if (!ahead.NextData(kComments)) break;
  }
  Words neighbours;
  do {
    std::string_view name = lines.words()[0];
    if (colons) {
      const size_t colon = FindColon(lines.line());
      name = Trim(lines.line().substr(0, colon));
      SplitNeighbours(lines.line().substr(colon + 1), commas, neighbours);
    } else {
      neighbours.assign(lines.words().begin() + 1, lines.words().end());
    }
    const uint32_t node = builder.Node(name);
    for (const std::string_view other : neighbours) builder.AddEdge(node, builder.Node(other));
  } while (lines.NextData(kComments));
  if (!announced) return;
  lines.ExpectCount(listed, *announced, "node");
  if (std::ssize(builder.names()) > listed) {
    throw FormatError(Quote(builder.names()[listed]) + " is a neighbour, but not one of the " +
                      Counted(listed, "node") + " that the file lists");
  }
}

}  // namespace k2ga::formats
