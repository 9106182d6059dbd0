#include <map>

#include "client/formats/readers.h"
#include "client/formats/structured/columns.h"
#include "client/formats/structured/epanet_file.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

struct EpanetSection {
  std::string_view name;
  Words columns;

  [[nodiscard]] Attributes Describe(const Words& row) const {
    Attributes attributes = NamedValues(columns, row);
    attributes["type"] = name.substr(1, name.size() - 3);  // [pipes] has a pipe.
    return attributes;
  }
};

// SWMM's files look the same, and share [JUNCTIONS] and [PUMPS].
void RefuseSwmm(std::string_view text) {
  for (const char* section :
       {"[conduits]", "[outfalls]", "[storage]", "[weirs]", "[orifices]", "[subcatchments]"}) {
    ForEachEpanetRow(text, section, [](const Lines& lines, const Words& /*row*/) {
      lines.Fail(
          "this is a SWMM model, which is not read; export its conduits, pumps, weirs, orifices "
          "and "
          "outlets as one table with the columns from and to");
    });
  }
}

void ReadEpanetNodes(std::string_view text, GraphBuilder& builder) {
  const EpanetDemands demands(text);
  const std::vector<EpanetSection> sections{{"[junctions]", {"id", "elevation"}},
                                            {"[reservoirs]", {"id", "head"}},
                                            {"[tanks]", {"id", "elevation"}}};
  // The nodes keep the file's order, whichever section comes first.
  std::map<int64_t, std::pair<const EpanetSection*, Words>> rows;
  for (const EpanetSection& section : sections) {
    ForEachEpanetRow(text, section.name, [&](const Lines& lines, const Words& row) {
      rows[lines.number()] = {&section, row};
    });
  }
  for (const auto& [line, entry] : rows) {
    const auto& [section, row] = entry;
    if (builder.Find(row[0])) throw FormatError(line, "two nodes have the id " + Quote(row[0]));
    Attributes attributes = section->Describe(row);
    attributes["demand"] = section->name == "[junctions]" ? demands.MeanOf(row) : "0";
    builder.SetAttributes(builder.Node(row[0]), attributes);
  }
  if (demands.adjusted()) builder.Note("demand is the mean over its patterns");
}

Utility WaterUtility(std::string_view text, bool directed) {
  static const std::map<std::string, std::string> kUsualSpellings{
      {"gpm", "gpm"},  {"cfs", "cfs"},  {"lps", "L/s"},  {"lpm", "L/min"},
      {"mld", "ML/d"}, {"cms", "m³/s"}, {"cmh", "m³/h"}, {"cmd", "m³/d"}};
  std::string unit = "gpm";
  ForEachEpanetRow(text, "[options]", [&](const Lines& /*lines*/, const Words& row) {
    if (row.size() < 2 || Lower(row[0]) != "units") return;
    const auto usual = kUsualSpellings.find(Lower(row[1]));
    unit = usual == kUsualSpellings.end() ? Printable(row[1]) : usual->second;
  });
  return {.link = "pipe",
          .demand = "demand",
          .unit = unit,
          .left_out = std::string("pressure, the capacity ") + (directed ? "" : "and direction ") +
                      "of pipes and pumps, and how long a tank lasts",
          .feed = "type",
          .source_kinds = {"reservoir", "tank"}};
}

// The points of a section by node or link, each as "x y" and with commas between.
std::map<std::string_view, std::string> EpanetPoints(std::string_view text,
                                                     std::string_view section) {
  std::map<std::string_view, std::string> points;
  ForEachEpanetRow(text, section, [&](const Lines& /*lines*/, const Words& row) {
    if (row.size() < 3) return;
    std::string& own = points[row[0]];
    own += (own.empty() ? "" : ", ") + std::string(row[1]) + ' ' + std::string(row[2]);
  });
  return points;
}

// Pumps, check valves and the valves that hold a pressure close against the flow.
bool IsOneWayLink(std::string_view section, const Words& row, const std::string& status) {
  constexpr size_t kValveType = 4;
  if (section != "[valves]") return section == "[pumps]" || status == "CV";
  return row.size() > kValveType &&
         (Lower(row[kValveType]) == "prv" || Lower(row[kValveType]) == "psv");
}

// False if there is none.
bool ReadEpanetLinks(std::string_view text, GraphBuilder& builder) {
  const EpanetStatuses statuses(text);
  const std::vector<EpanetSection> sections{
      {"[pipes]", {"id", "node1", "node2", "length", "diameter", "roughness", "minorloss"}},
      {"[pumps]", {"id", "node1", "node2"}},
      {"[valves]", {"id", "node1", "node2", "diameter"}}};
  const bool declared = !builder.names().empty();
  const bool by_status = builder.filter().IsAbout("status");
  builder.filter().IgnoreCaseOf("status");
  std::map<std::string, int64_t> counts;
  const auto places = EpanetPoints(text, "[coordinates]");
  const auto bends = EpanetPoints(text, "[vertices]");
  for (const EpanetSection& section : sections) {
    ForEachEpanetRow(text, section.name, [&](const Lines& lines, const Words& row) {
      if (row.size() < 3) lines.Fail("expected a link and its two nodes; is the file cut short?");
      for (const std::string_view end : {row[1], row[2]}) {
        if (declared && !builder.Find(end))
          lines.Fail(Quote(end) + " is no junction, reservoir or tank");
      }
      Attributes attributes = section.Describe(row);
      if (!ToNumber(attributes["minorloss"])) attributes.erase("minorloss");
      ++counts[attributes["status"] = statuses.Of(section.name, row)];
      if (bends.contains(row[0]) && places.contains(row[1]) && places.contains(row[2])) {
        attributes["geometry"] = "LINESTRING (" + places.at(row[1]) + ", " + bends.at(row[0]) +
                                 ", " + places.at(row[2]) + ")";
      }
      builder.SetOneWay(IsOneWayLink(section.name, row, attributes["status"]));
      const uint32_t source = builder.Node(row[1]);
      builder.AddEdge(source, builder.Node(row[2]), attributes);
    });
  }
  if (counts.contains("Closed") && !by_status)
    builder.Note("warning: " + Counted(counts["Closed"], "closed link") +
                 " kept (--where 'status!=Closed' leaves such out)");
  if (counts.contains("CV") && by_status)
    builder.Note(Counted(counts["CV"], "pipe") +
                 " with a check valve, whose status is CV and not Open");
  return !counts.empty();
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
  RefuseSwmm(text);
  builder.SetUtility(WaterUtility(text, builder.options().keeps_direction()));
  ReadEpanetNodes(text, builder);
  if (!ReadEpanetLinks(text, builder))
    throw FormatError(
        "it has no [PIPES], [PUMPS] or [VALVES]; it is cut short, or not from EPANET");
  ForEachEpanetRow(text, "[coordinates]", [&](const Lines& /*lines*/, const Words& row) {
    const std::optional<uint32_t> node = builder.Find(row[0]);
    if (node && row.size() > 2)
      builder.SetAttributes(*node, {{"x", std::string(row[1])}, {"y", std::string(row[2])}});
  });
}

}  // namespace k2ga::formats
