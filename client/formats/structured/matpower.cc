#include <algorithm>

#include "client/formats/readers.h"
#include "client/formats/structured/columns.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// The table that a line such as "mpc.bus = [" opens; empty for any other line.
std::string_view TableOpenedBy(std::string_view line) {
  const size_t equals = line.find('=');
  if (equals == std::string_view::npos || !Trim(line.substr(equals + 1)).starts_with('['))
    return "";
  const std::string_view name = Trim(line.substr(0, equals));
  return name.substr(name.rfind('.') + 1);
}

// Calls `visit` with each row of the table. False if there is no such table.
template <typename Visit>
bool ForEachCaseRow(std::string_view text, std::string_view table, Visit visit) {
  Lines lines(text);
  while (lines.NextData("%#") && TableOpenedBy(lines.line()) != table) {
  }
  if (TableOpenedBy(lines.line()) != table || lines.line().starts_with('%')) return false;
  std::string row;
  Words values;
  for (std::string_view rest = lines.line().substr(lines.line().find('[') + 1);;
       rest = lines.line()) {
    rest = rest.substr(0, rest.find_first_of("%#"));
    const bool continued = rest.find("...") != std::string_view::npos;
    for (const char c : std::string(rest.substr(0, rest.find("..."))) + (continued ? ' ' : ';')) {
      if (c != ';' && c != ']') {
        row += c == ',' ? ' ' : c;
        continue;
      }
      SplitWords(row, values);
      if (!values.empty()) visit(lines, values);
      if (c == ']') return true;
      row.clear();
    }
    if (!lines.Next())
      lines.Fail("the table " + Quote(table) + " never closes; the file is cut short");
  }
}

std::string BusNumber(const Lines& lines, const Words& values, size_t index) {
  const auto number = index < values.size() ? PlainWholeNumber(values[index]) : std::nullopt;
  if (!number) lines.Fail("expected the number of a bus");
  return *number;
}

}  // namespace

bool LooksLikeMatpower(std::string_view text) {
  Lines lines(text);
  if (!lines.NextData("%#")) return false;
  const bool code = lines.line().starts_with("function") || lines.line().starts_with("mpc.");
  return code && lines.line().find('=') != std::string_view::npos;
}

void ReadMatpower(std::string_view text, GraphBuilder& builder) {
  const Words bus_columns{"bus_i", "type", "Pd",     "Qd",   "Gs",   "Bs",  "area",
                          "Vm",    "Va",   "baseKV", "zone", "Vmax", "Vmin"};
  const Words branch_columns{"fbus",  "tbus",  "r",     "x",      "b",      "rateA", "rateB",
                             "rateC", "ratio", "angle", "status", "angmin", "angmax"};
  const bool has_buses = ForEachCaseRow(text, "bus", [&](const Lines& lines, const Words& values) {
    const std::string bus = BusNumber(lines, values, 0);
    if (builder.Find(bus)) lines.Fail("two buses have the number " + bus);
    builder.SetAttributes(builder.Node(bus), NamedValues(bus_columns, values));
  });
  const std::vector<std::string> filtered = builder.filter().Fields();
  const bool by_status = std::ranges::find(filtered, "status", Lower) == filtered.end();
  int64_t out_of_service = 0;
  const auto read_links = [&](std::string_view table, const Words& columns) {
    return ForEachCaseRow(text, table, [&](const Lines& lines, const Words& values) {
      const auto end = [&](size_t index) {
        const std::optional<uint32_t> bus = builder.Find(BusNumber(lines, values, index));
        if (!bus) lines.Fail("the bus " + Quote(values[index]) + " is not in the table of buses");
        return *bus;
      };
      Attributes attributes = NamedValues(columns, values);
      if (by_status && ToNumber(attributes["status"]) == 0) {
        ++out_of_service;
      } else {
        builder.AddEdge(end(0), end(1), attributes);
      }
    });
  };
  if (!has_buses || !read_links("branch", branch_columns))
    throw FormatError("a MATPOWER case needs mpc.bus and mpc.branch as tables of numbers");
  if (read_links("dcline", {"fbus", "tbus", "status"})) builder.Note("DC lines included");
  if (out_of_service > 0)
    builder.Note(Counted(out_of_service, "line") +
                 " out of service left out (--where 'status>=0' keeps all)");
}

}  // namespace k2ga::formats
