#include <map>

#include "client/formats/readers.h"
#include "client/formats/structured/columns.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

using Sections = std::map<std::string, Words>;

// Calls `visit` with each row of these sections, and its values by name. False if there is none.
template <typename Visit>
bool ForEachSectionRow(std::string_view text, const Sections& sections, Visit visit) {
  auto section = sections.end();
  bool any = false;
  Words values;
  for (Lines lines(text); lines.NextData(";");) {
    SplitWords(lines.line().substr(0, lines.line().find(';')), values, /*quotes=*/true);
    if (lines.line().starts_with('[')) {
      if (Lower(values[0]) == "[end]") break;
      section = sections.find(Lower(values[0]));
    } else if (section != sections.end()) {
      any = true;
      Attributes attributes = NamedValues(section->second, values);
      attributes["type"] =
          section->first.substr(1, section->first.size() - 3);  // [pipes] has a pipe.
      visit(lines, values, attributes);
    }
  }
  return any;
}

}  // namespace

bool LooksLikeEpanet(std::string_view text) {
  Lines lines(text);
  if (!lines.NextData(";")) return false;
  const std::string first = Lower(lines.words()[0]);
  return first == "[title]" || first == "[junctions]" || first == "[options]" ||
         first == "[pipes]" || first == "[reservoirs]";
}

void ReadEpanet(std::string_view text, GraphBuilder& builder) {
  const Sections nodes{{"[junctions]", {"id", "elevation", "demand"}},
                       {"[reservoirs]", {"id", "head"}},
                       {"[tanks]", {"id", "elevation"}}};
  const Sections links{
      {"[pipes]",
       {"id", "node1", "node2", "length", "diameter", "roughness", "minorloss", "status"}},
      {"[pumps]", {"id", "node1", "node2"}},
      {"[valves]", {"id", "node1", "node2", "diameter"}}};
  const bool declared = ForEachSectionRow(
      text, nodes, [&](const Lines& lines, const Words& values, const Attributes& attributes) {
        if (builder.Find(values[0])) lines.Fail("two nodes have the id " + Quote(values[0]));
        builder.SetAttributes(builder.Node(values[0]), attributes);
      });
  const bool linked = ForEachSectionRow(
      text, links, [&](const Lines& lines, const Words& values, Attributes& attributes) {
        if (values.size() < 3)
          lines.Fail("expected a link and its two nodes; is the file cut short?");
        for (const std::string_view end : {values[1], values[2]}) {
          if (declared && !builder.Find(end))
            lines.Fail(Quote(end) + " is no junction, reservoir or tank");
        }
        if (Lower(attributes["status"]) == "closed" && !builder.filter().active())
          builder.Note("closed pipes count as links (see --where)");
        const uint32_t source = builder.Node(values[1]);
        builder.AddEdge(source, builder.Node(values[2]), attributes);
      });
  ForEachSectionRow(
      text, {{"[coordinates]", {"id", "x", "y"}}},
      [&](const Lines& /*lines*/, const Words& values, Attributes& attributes) {
        if (const std::optional<uint32_t> node = builder.Find(values[0]))
          builder.SetAttributes(*node, {{"x", attributes["x"]}, {"y", attributes["y"]}});
      });
  if (!linked)
    throw FormatError(
        "it has no [PIPES], [PUMPS] or [VALVES]; it is cut short, or not from EPANET");
}

}  // namespace k2ga::formats
