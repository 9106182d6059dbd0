#include "client/cli/report.h"

#include <absl/strings/str_format.h>

#include "client/app/export.h"
#include "client/formats/text.h"

namespace k2ga::cli {
namespace {

using formats::WithCommas;

int64_t Largest(const v1::Connectivity& connectivity) {
  const auto& sizes = connectivity.largest_components();
  return sizes.empty() ? 0 : static_cast<int64_t>(sizes[0]);
}

std::string DescribeSize(const v1::Solution& solution) {
  const int count = std::max(solution.nodes().indices_size(), solution.nodes().names_size());
  const std::string nodes = formats::Counted(count, "node");
  return solution.cost() == count ? nodes
                                  : absl::StrFormat("%s (cost %.12g)", nodes, solution.cost());
}

std::string ListNodes(const v1::Result& result, const formats::ParsedGraph* graph) {
  constexpr int kShown = 50;
  const std::vector<std::string> names = app::NamesOf(result.solution().nodes(), graph);
  if (names.empty()) return "";
  const bool explained = result.impacts_size() == std::ssize(names);
  std::string text = "\n  rank        impact  node\n";
  // Without impacts this is a rescued answer, and the only copy of it.
  const int shown =
      explained ? std::min(kShown, result.impacts_size()) : static_cast<int>(names.size());
  for (int i = 0; i < shown; ++i) {
    absl::StrAppendFormat(&text, "  %4d  %12s  %s\n", i + 1,
                          explained ? WithCommas(result.impacts(i)) : "",
                          formats::Printable(names[i]));
  }
  if (shown < std::ssize(names)) {
    text += "  ... and " + WithCommas(std::ssize(names) - shown) +
            " more; --output or --json gives all.\n";
  }
  if (!explained) return text;
  return text + "\nImpact: how much worse \"" + app::Title(result.objective()) +
         "\" would be with that node alone put back.\n";
}

}  // namespace

std::string DescribeSolution(const v1::Solution& solution, v1::Objective objective,
                             double seconds) {
  return absl::StrFormat("%7.2f s  %s %s with %s removed", seconds, app::Title(objective),
                         WithCommas(solution.objective()), DescribeSize(solution));
}

std::string DescribeChange(const v1::Connectivity& before, const v1::Connectivity& after) {
  const auto row = [](const char* title, const std::string& first, const std::string& second) {
    return absl::StrFormat("  %-18s %17s %17s\n", title, first, second);
  };
  const auto counts = [&](const char* title, auto first, auto second) {
    return row(title, WithCommas(static_cast<int64_t>(first)),
               WithCommas(static_cast<int64_t>(second)));
  };
  return row("", "before", "after") +
         counts("connected pairs", before.connected_pairs(), after.connected_pairs()) +
         counts("components", before.components(), after.components()) +
         counts("largest component", Largest(before), Largest(after));
}

std::string DescribeResult(const v1::SolveResponse& message, const formats::ParsedGraph* graph) {
  const v1::Result& result = message.result();
  std::string text = absl::StrFormat(
      "Removing %s leaves %s: %s. Ended after %.2f s: %s.\n", DescribeSize(result.solution()),
      app::Title(result.objective()), WithCommas(result.solution().objective()),
      app::ToSeconds(message.elapsed()), app::NameOf(result.stop_reason()));
  if (result.has_after()) text += '\n' + DescribeChange(result.before(), result.after());
  return text + ListNodes(result, graph);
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
