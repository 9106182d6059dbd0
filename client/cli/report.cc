#include "client/cli/report.h"

#include <absl/strings/str_format.h>

#include <iostream>

#include "client/app/lists.h"
#include "client/app/report/figures.h"
#include "client/app/weak_points.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"

namespace k2ga::cli {

using formats::WithCommas;

void Tell(const std::vector<std::string>& lines) {
  for (const std::string& line : lines) std::cerr << formats::Printable(line) << '\n';
}

namespace {

// Links and nodes apart, since otherwise the one kind would crowd out the other.
std::string DescribeSingleOutages(const v1::FindWeakPointsResponse& response, bool sheds,
                                  const app::Names& names, int64_t most) {
  const std::string does = sheds ? "sheds load" : "breaks others";
  std::string text;
  for (const bool of_edges : {true, false}) {
    const std::string noun = names.Noun(of_edges);
    const auto count =
        static_cast<int64_t>(of_edges ? response.edge_count() : response.node_count());
    if (count == 0) {
      text += "\nNo single " + noun + ' ' + does + ".\n";
      continue;
    }
    app::Table table{.title = "What " + does + " alone: " + formats::Counted(count, noun) + ".",
                     .sides = "rrl",
                     .header = {"rank", sheds ? "shed" : "broken", noun}};
    for (const v1::WeakPoint& point : response.points()) {
      if (point.has_position() == of_edges && std::ssize(table.rows) < most)
        table.rows.push_back({std::to_string(table.rows.size() + 1), app::Rounded(point.harm()),
                              app::NameOf(point, names)});
    }
    table.NoteOmitted(count - std::ssize(table.rows));
    text += '\n' + app::AsText(table);
  }
  return text;
}

}  // namespace

std::string DescribeWeakPoints(const v1::FindWeakPointsResponse& response, v1::Objective objective,
                               const app::Names& names, int64_t most) {
  if (objective == v1::OBJECTIVE_SERVED || objective == v1::OBJECTIVE_INTACT)
    return DescribeSingleOutages(response, objective == v1::OBJECTIVE_SERVED, names, most);
  if (response.points().empty()) return "\nNo single node or edge splits the graph.\n";
  const auto nodes = static_cast<int64_t>(response.node_count());
  const auto edges = static_cast<int64_t>(response.edge_count());
  app::Table table{.title = "Weak points: " + formats::Counted(nodes, "node") + " and " +
                            formats::Counted(edges, "edge") + ".",
                   .sides = "rrrl",
                   .header = {"rank", "harm", "cut off", "node or edge"}};
  for (int i = 0; i < std::min<int64_t>(most, response.points_size()); ++i) {
    const v1::WeakPoint& point = response.points(i);
    table.rows.push_back({std::to_string(i + 1), app::Rounded(point.harm()),
                          formats::Grouped(point.cut_off()), app::NameOf(point, names)});
  }
  const bool follows = objective == v1::OBJECTIVE_SUPPLIED && names.graph()->directed;
  table.NoteOmitted(nodes + edges - std::ssize(table.rows));
  table.notes.push_back("Harm: by how much its loss alone changes \"" + app::Title(objective) +
                        "\"." +
                        (follows ? " Cut off: the other nodes that are lost with it."
                                 : " Cut off: the nodes outside the largest piece."));
  return '\n' + app::AsText(table);
}

std::string DescribeSolution(const v1::Solution& solution, const app::Wording& wording,
                             double seconds) {
  const std::string size = wording.Size(solution);
  if (solution.has_curve())
    return absl::StrFormat("%7.2f s  area %.8g with %s removed", seconds, solution.curve().area(),
                           size);
  const auto [figure, error] = app::MeasureOf(solution);
  return absl::StrFormat("%7.2f s  %s %s with %s removed%s", seconds, wording.Title(),
                         app::RoundedWithError(figure, error), size,
                         solution.bound() > 0 ? ", gap " + app::GapAsText(GapOf(solution)) : "");
}

std::string DescribeOperators(const v1::Result& result) {
  if (result.operators().empty()) return "No operator of the default algorithm ran.\n";
  static constexpr char kRow[] = "  %-14s %9s %18s %13s %9s\n";
  std::string text = absl::StrFormat(kRow, "operator", "calls", "work", "improvements", "gain");
  const auto count = [](uint64_t number) { return WithCommas(static_cast<int64_t>(number)); };
  for (const v1::OperatorStatistics& counted : result.operators()) {
    absl::StrAppendFormat(&text, kRow, formats::Printable(counted.name()), count(counted.calls()),
                          count(counted.work()), count(counted.improvements()),
                          absl::StrFormat("%.4f", counted.gain()));
  }
  return text + '\n';
}

}  // namespace k2ga::cli
