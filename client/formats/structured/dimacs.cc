#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

bool NextStatement(Lines& lines) {
  while (lines.NextData("#%")) {
    if (!lines.line().starts_with('c')) return true;
  }
  return false;
}

bool IsProblemLine(const Words& words) {
  return words.size() == 4 && words[0] == "p" && ToInteger(words[2]) && ToInteger(words[3]);
}

// Where an edge's ends stand in its line. PACE's files have no letter in front.
std::optional<size_t> FirstEnd(const Words& words) {
  if (words[0] == "e" || words[0] == "a") return 1;
  return ToInteger(words[0]) ? std::optional<size_t>(0) : std::nullopt;
}

// The standard numbers nodes from 1, but some tools do from 0.
bool NumbersFromZero(Lines lines) {
  while (NextStatement(lines)) {
    const std::optional<size_t> at = FirstEnd(lines.words());
    if (at && (lines.Integer(*at, "a node") == 0 || lines.Integer(*at + 1, "a node") == 0))
      return true;
  }
  return false;
}

}  // namespace

bool LooksLikeDimacs(std::string_view text) {
  Lines lines(text);
  return NextStatement(lines) && IsProblemLine(lines.words());
}

void ReadDimacs(std::string_view text, GraphBuilder& builder) {
  Lines lines(text);
  if (!NextStatement(lines) || !IsProblemLine(lines.words())) {
    lines.Fail("expected the problem line: p edge NODES EDGES");
  }
  const int64_t nodes = lines.Integer(2, "the node count");
  const int64_t edges = lines.Integer(3, "the edge count");
  const int64_t first = NumbersFromZero(lines) ? 0 : 1;
  builder.AddNumbered(first, nodes, lines.number());
  while (NextStatement(lines)) {
    const std::string_view kind = lines.words()[0];
    const std::optional<size_t> at = FirstEnd(lines.words());
    if (!at) {
      if (kind != "n" && kind != "v") lines.Fail("expected a line that starts with e, a, n or c");
      builder.Note("node data ignored");
      continue;
    }
    const auto end = [&](size_t i) {
      return lines.Integer(i, "a node", first, first + nodes - 1) - first;
    };
    builder.SetOneWay(kind == "a");
    builder.AddEdge(end(*at), end(*at + 1));
    if (kind == "a") builder.NoteDirection();
    if (lines.words().size() > *at + 2) builder.WeighLastEdge(lines.words()[*at + 2]);
  }
  // The colouring benchmarks count both directions and list one, or the other way round.
  if (2 * builder.edge_count() == edges || builder.edge_count() - edges == edges) {
    if (edges > 0) builder.Note("the header announces " + Counted(edges, "edge"));
    return;
  }
  lines.ExpectCount(builder.edge_count(), edges, "edge");
}

}  // namespace k2ga::formats
