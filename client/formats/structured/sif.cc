#include <algorithm>

#include "client/formats/readers.h"
#include "client/formats/tables/column_names.h"
#include "client/formats/tables/rows.h"

namespace k2ga::formats {
namespace {

// As in Cytoscape: with a tab anywhere, names may hold spaces.
char SifDelimiter(std::string_view text) {
  return text.find('\t') == std::string_view::npos ? kWhiteSpace : '\t';
}

}  // namespace

bool LooksLikeSif(std::string_view text) {
  constexpr int kLinesChecked = 200;
  const Words usual{"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"};
  bool any = false;
  Lines lines(text);
  for (int i = 0; i < kLinesChecked && lines.NextData("#"); ++i) {
    const Words& words = lines.words();
    if (words.size() == 1) continue;
    if (words.size() == 2 || std::ranges::find(usual, words[1]) == usual.end()) return false;
    any = true;
  }
  return any;
}

void ReadSif(std::string_view text, GraphBuilder& builder) {
  for (Rows rows(text, SifDelimiter(text)); rows.Next();) {
    const Words& fields = rows.fields();
    if (rows.marked() && fields[0].starts_with('#')) continue;
    if (fields.size() > 2 && builder.names().empty() &&
        Lower(fields[1]).find("interaction") != std::string::npos) {
      const std::vector<std::string> names{std::string(fields[0]), std::string(fields[2])};
      if (!FindNamedPairs(names).empty()) {
        if (fields.size() > 3)
          rows.Fail("this is a table with a header and further columns; use --format tsv");
        continue;
      }
    }
    if (fields.size() == 2 || fields[0].empty())
      rows.Fail("expected a node, a kind of interaction and one or more nodes");
    const uint32_t node = builder.Node(fields[0]);
    for (size_t i = 2; i < fields.size(); ++i) {
      if (!fields[i].empty())
        builder.AddEdge(node, builder.Node(fields[i]), {{"interaction", std::string(fields[1])}});
    }
  }
}

}  // namespace k2ga::formats
