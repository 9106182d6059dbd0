#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "client/formats/readers.h"
#include "client/formats/structured/columns.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// Block comments run from a line of %{ to one of %}, and nest. The lines keep their numbers.
std::string WithoutBlockComments(std::string_view text) {
  std::string code;
  int64_t depth = 0;
  for (Lines lines(text); lines.Next(); code += '\n') {
    const std::string_view line = lines.line();
    if (line == "%{" || line == "#{") ++depth;
    if (depth == 0) code += line;
    if (depth > 0 && (line == "%}" || line == "#}")) --depth;
  }
  return code;
}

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

// The texts in "mpc.bus_name = {'Ash'; 'O''Neill'}". A quote within one is doubled.
std::vector<std::string> BusNames(std::string_view code) {
  std::vector<std::string> names;
  Lines lines(code);
  while (lines.NextData("%#") && !lines.line().starts_with("mpc.bus_name")) {
  }
  for (bool more = lines.line().starts_with("mpc.bus_name"); more; more = lines.Next()) {
    bool quoted = false;
    char last = ' ';
    for (const char c : lines.line()) {
      if (!quoted && c == '}') return names;
      if (!quoted && c == '%') break;
      if (c == '\'') quoted = !quoted;
      if (c == '\'' && quoted && last != '\'') {
        names.emplace_back();
      } else if (quoted) {
        names.back() += c;
      }
      last = c;
    }
  }
  return {};
}

// Whether a statement such as "mpc.bus(:, PD) = ..." changes one of the tables.
bool ChangesItsTables(std::string_view code) {
  for (Lines lines(code); lines.NextData("%#");) {
    const std::string_view line = lines.line().substr(0, lines.line().find_first_of("%#"));
    for (const std::string_view start : {"mpc.bus(", "mpc.gen(", "mpc.branch("}) {
      for (size_t at = line.find(start); at != std::string_view::npos;
           at = line.find(start, at + 1)) {
        const std::string_view before = Trim(line.substr(0, at));
        const bool begins = before.empty() || before.ends_with(';') || before.ends_with(',');
        if (begins && line.substr(at, line.find(';', at) - at).find('=') != std::string_view::npos)
          return true;
      }
    }
  }
  return false;
}

// Gives a link the attributes capacity and reactance. The flow of a DC line can be set at will.
void DescribeFlowOn(std::string_view table, const Words& values, Attributes& link) {
  constexpr size_t kLeastPower = 9;
  constexpr size_t kMostPower = 10;
  if (table == "branch") {
    const double tap = ToNumber(link["ratio"]).value_or(0);
    link["capacity"] = link["rateA"];
    if (const std::optional<double> x = ToNumber(link["x"]))
      link["reactance"] = Spelled(tap == 0 ? *x : *x * tap);
  } else if (table == "switch") {
    const bool rated = ToNumber(link["thermal_rating"]) > 0;
    link["capacity"] = rated ? link["thermal_rating"] : "inf";
    link["reactance"] = "0";
  } else if (values.size() > kMostPower) {
    link["capacity"] = Spelled(std::max(std::abs(ToNumber(values[kLeastPower]).value_or(0)),
                                        std::abs(ToNumber(values[kMostPower]).value_or(0))));
    link["reactance"] = "free";
  }
}

class MatpowerReader {
 public:
  MatpowerReader(std::string_view text, GraphBuilder& builder)
      : code_(WithoutBlockComments(text)),
        builder_(builder),
        keeps_all_(builder.filter().AsksFor("status", "0")) {}

  void Read() {
    builder_.SetUtility(
        {.link = "line",
         .demand = "Pd",
         .unit = "MW",
         .left_out = "the capacity of lines and generators, and voltage",
         .feed = "Pmax",
         .flow_rules =
             {"Generators run from 0 to Pmax, and a negative load is such a generator.",
              "A rating of 0 is no limit.",
              "The reactance is x times the tap ratio; phase shifts and shunts are left out."},
         .computed = computed_});
    if (computed_)
      builder_.Note("warning: the file goes on to change its tables with code, which is not run");
    builder_.SetOneWay(false);
    const Words branch_columns{"fbus",  "tbus",  "r",     "x",      "b",      "rateA", "rateB",
                               "rateC", "ratio", "angle", "status", "angmin", "angmax"};
    if (!ReadBuses() || !ReadLinks("branch", branch_columns))
      throw FormatError("a MATPOWER case needs mpc.bus and mpc.branch as tables of numbers");
    ReadGenerators();
    if (ReadLinks("dcline", {"fbus", "tbus", "status"}))
      builder_.Note(builder_.options().flows
                        ? "DC lines included, each for its larger limit either way"
                        : "DC lines included");
    // PowerModels' addition to the format. A switch's state is 1 when it is closed.
    if (ReadLinks("switch", {"fbus", "tbus", "psw", "qsw", "state", "thermal_rating", "status"}))
      builder_.Note("closed switches included");
    if (!isolated_.empty() && !keeps_all_)
      builder_.Note("buses of type 4, which are out of service, left out: " +
                    WithCommas(std::ssize(isolated_)));
    if (out_of_service_ > 0)
      builder_.Note(Counted(out_of_service_, "line") +
                    " out of service left out (--where 'status>=0' keeps all)");
  }

 private:
  bool ReadBuses() {
    constexpr double kIsolatedType = 4;
    const Words columns{"bus_i", "type", "Pd",     "Qd",   "Gs",   "Bs",  "area",
                        "Vm",    "Va",   "baseKV", "zone", "Vmax", "Vmin"};
    std::vector<std::string> names = BusNames(code_);
    size_t row = 0;
    ForEachCaseRow(code_, "bus", [&](const Lines& /*lines*/, const Words& /*values*/) { ++row; });
    // Otherwise there is no telling which is whose.
    if (names.size() != std::exchange(row, 0)) names.clear();
    return ForEachCaseRow(code_, "bus", [&](const Lines& lines, const Words& values) {
      const std::string bus = BusNumber(lines, values, 0);
      if (builder_.Find(bus) || isolated_.contains(bus))
        lines.Fail("two buses have the number " + bus);
      Attributes attributes = NamedValues(columns, values);
      if (!names.empty()) attributes["label"] = Trim(names[row++]);
      if (ToNumber(attributes["type"]) == kIsolatedType) isolated_.insert(bus);
      if (!keeps_all_ && isolated_.contains(bus)) return;
      const uint32_t node = builder_.Node(bus);
      builder_.SetAttributes(node, attributes);
      if (const double load = ToNumber(attributes["Pd"]).value_or(0); load < 0)
        supplies_[node] = -load;
    });
  }

  // A bus gets the sum of what its generators in service can give.
  void ReadGenerators() {
    constexpr size_t kStatus = 7;
    constexpr size_t kMostPower = 8;
    std::map<uint32_t, double> sums;
    ForEachCaseRow(code_, "gen", [&](const Lines& /*lines*/, const Words& values) {
      if (values.size() <= kMostPower || !(ToNumber(values[kStatus]) > 0)) return;
      const std::optional<uint32_t> bus = builder_.Find(PlainWholeNumber(values[0]).value_or(""));
      if (bus) sums[*bus] += std::max(0.0, ToNumber(values[kMostPower]).value_or(0));
    });
    for (const auto& [bus, sum] : sums) builder_.SetAttributes(bus, {{"Pmax", Spelled(sum)}});
    if (!builder_.options().flows) return;
    for (const auto& [bus, sum] : sums) supplies_[bus] += sum;
    for (const auto& [bus, sum] : supplies_)
      builder_.SetAttributes(bus, {{"supply", Spelled(sum)}});
  }

  // A link's id is its row, from 1.
  bool ReadLinks(std::string_view table, const Words& columns) {
    const bool branch = table == "branch";
    int64_t row = 0;
    return ForEachCaseRow(code_, table, [&](const Lines& lines, const Words& values) {
      const std::array ends{BusNumber(lines, values, 0), BusNumber(lines, values, 1)};
      Attributes attributes = NamedValues(columns, values);
      attributes["id"] = (branch ? "" : std::string(table) + ' ') + std::to_string(++row);
      if (branch) attributes["type"] = "line";
      if (isolated_.contains(ends[0]) || isolated_.contains(ends[1]) ||
          ToNumber(attributes["state"]) == 0)
        attributes["status"] = "0";
      if (!keeps_all_ && ToNumber(attributes["status"]) == 0) {
        ++out_of_service_;
        return;
      }
      // A rating of 0 stands for no limit.
      for (const char* rating : {"rateA", "rateB", "rateC"}) {
        if (ToNumber(attributes[rating]) == 0) attributes[rating] = "inf";
      }
      if (builder_.options().flows) DescribeFlowOn(table, values, attributes);
      const auto node = [&](const std::string& bus) {
        const std::optional<uint32_t> found = builder_.Find(bus);
        if (!found) lines.Fail("the bus " + Quote(bus) + " is not in the table of buses");
        return *found;
      };
      builder_.AddEdge(node(ends[0]), node(ends[1]), attributes);
    });
  }

  const std::string code_;
  const bool computed_ = ChangesItsTables(code_);
  GraphBuilder& builder_;
  const bool keeps_all_;  // --where asks for what is out of service.
  std::set<std::string> isolated_;
  std::map<uint32_t, double> supplies_;
  int64_t out_of_service_ = 0;
};

}  // namespace

bool LooksLikeMatpower(std::string_view text) {
  constexpr size_t kLongestPreamble = 1 << 16;
  const std::string start = WithoutBlockComments(text.substr(0, kLongestPreamble));
  Lines lines(start);
  if (!lines.NextData("%#")) return false;
  const bool code = lines.line().starts_with("function") || lines.line().starts_with("mpc.");
  return code && lines.line().find('=') != std::string_view::npos;
}

void ReadMatpower(std::string_view text, GraphBuilder& builder) {
  MatpowerReader(text, builder).Read();
}

}  // namespace k2ga::formats
