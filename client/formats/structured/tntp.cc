#include <algorithm>
#include <map>

#include "client/formats/readers.h"
#include "client/formats/structured/columns.h"
#include "client/formats/text.h"

namespace k2ga::formats {

bool LooksLikeTntp(std::string_view text) {
  Lines lines(text);
  return lines.NextData("~") && Lower(lines.line()).starts_with("<number of ");
}

void ReadTntp(std::string_view text, GraphBuilder& builder) {
  // The format fixes their order. The files' own headings vary.
  const Words columns{"init_node", "term_node", "capacity", "length", "free_flow_time",
                      "b",         "power",     "speed",    "toll",   "link_type"};
  std::map<std::string, std::optional<int64_t>> metadata;
  int64_t links = 0;
  int64_t lowest = 1;
  int64_t highest = 0;
  Words values;
  Lines lines(text);
  while (lines.NextData("~")) {
    const std::string_view line = lines.line();
    if (line.starts_with('<')) {
      const size_t close = std::min(line.find('>'), line.size() - 1);
      metadata[Lower(line.substr(0, close + 1))] = ToInteger(Trim(line.substr(close + 1)));
      continue;
    }
    if (metadata.contains("<total od flow>"))
      lines.Fail(
          "this is TNTP's table of trips; the network is in the file that ends in _net.tntp");
    SplitWords(line.substr(0, line.find(';')), values);
    const auto end = [&](size_t index) {
      const int64_t number = index < values.size() ? ToInteger(values[index]).value_or(-1) : -1;
      if (number < 0) lines.Fail("expected the numbers of a link's two nodes");
      lowest = std::min(lowest, number);
      highest = std::max(highest, number);
      return builder.Node(std::to_string(number));
    };
    const uint32_t source = end(0);
    builder.AddEdge(source, end(1),
                    builder.wants_edge_attributes() ? NamedValues(columns, values) : Attributes());
    ++links;
  }
  lines.ExpectCount(links, metadata["<number of links>"].value_or(links), "link");
  // Some networks have ids of their own, and then their isolated nodes have no known names.
  if (const int64_t nodes = metadata["<number of nodes>"].value_or(0);
      lowest == 1 && highest <= nodes)
    builder.AddNumbered(1, nodes, 1);
  builder.NoteDirection();
  if (metadata["<first thru node>"] > 1) builder.Note("paths may pass through zones");
}

}  // namespace k2ga::formats
