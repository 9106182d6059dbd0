#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {

bool LooksLikeMetis(std::string_view text, const ReadOptions& options) {
  // An edge list has the same look line by line, but its rows are even and its counts do not add
  // up.
  Lines lines(text);
  if (!lines.NextData("%") || lines.words().size() < 2 || lines.words().size() > 4) return false;
  if (ToInteger(lines.words()[0]).value_or(INT64_MAX) > std::ssize(text)) return false;
  constexpr int kLinesChecked = 2000;
  const size_t width = lines.words().size();
  bool uneven = false;
  for (int i = 0; i < kLinesChecked && !uneven && lines.NextData("%#"); ++i) {
    uneven = lines.words().size() != width;
  }
  if (!uneven) return false;
  try {
    GraphBuilder trial(options);
    ReadMetis(text, trial);
    return true;
  } catch (const FormatError&) {
    return false;
  }
}

void ReadMetis(std::string_view text, GraphBuilder& builder) {
  Lines lines(text);
  if (!lines.NextData("%")) return;
  const int64_t nodes = lines.Integer(0, "the METIS node count");
  const int64_t edges = lines.Integer(1, "the METIS edge count", 0, INT64_MAX / 2);
  // Three digits: node sizes, node weights, edge weights.
  const int64_t code = lines.words().size() > 2 ? lines.Integer(2, "the format code", 0, 111) : 0;
  const int64_t weights =
      lines.words().size() > 3 ? lines.Integer(3, "the number of weights", 0, INT32_MAX) : 1;
  const size_t skipped = code / 100 + (code / 10 % 10 != 0 ? weights : 0);
  const size_t stride = code % 10 != 0 ? 2 : 1;
  if (code != 0) builder.NoteWeights();
  builder.AddNumbered(1, nodes, lines.number());
  builder.ExpectBothEnds();
  builder.SetOneWay(false);

  int64_t node = 0;
  while (lines.Next()) {
    // An empty line is an isolated node.
    if (lines.line().starts_with('%') || (node == nodes && lines.line().empty())) continue;
    if (node == nodes)
      lines.Fail("more lines than the " + Counted(nodes, "node") +
                 " of the METIS header; if this is another format, use --format");
    for (size_t at = skipped; at < lines.words().size(); at += stride) {
      builder.AddEdge(node, lines.Integer(at, "a neighbour", 1, nodes) - 1);
      if (stride == 2 && at + 1 < lines.words().size())
        builder.DescribeLastEdge("weight", lines.words()[at + 1]);
    }
    ++node;
  }
  // With every edge there, only the empty lines of isolated nodes can be missing.
  if (builder.edge_count() == 2 * edges) return;
  lines.ExpectCount(node, nodes, "node");
  lines.ExpectCount(builder.edge_count(), 2 * edges, "edge end");
}

}  // namespace k2ga::formats
