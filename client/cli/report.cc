#include "client/cli/report.h"

#include <absl/strings/str_format.h>

#include <cmath>

#include "client/app/estimates.h"
#include "client/app/export.h"
#include "client/cli/estimate_report.h"
#include "client/cli/order_report.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"

namespace k2ga::cli {
namespace {

using formats::WithCommas;

int64_t Largest(const v1::Connectivity& connectivity) {
  const auto& sizes = connectivity.largest_components();
  return sizes.empty() ? 0 : static_cast<int64_t>(sizes[0]);
}

std::string TitleOf(v1::Objective objective, const v1::Solution& solution) {
  if (solution.has_standard_error()) return app::TitleOfMean(objective);
  if (!solution.has_weighted_objective() || objective == v1::OBJECTIVE_SUPPLIED)
    return app::Title(objective);
  return objective == v1::OBJECTIVE_LARGEST_COMPONENT ? "heaviest component" : "weighted pairs";
}

double Heaviest(const v1::Connectivity& connectivity) {
  return connectivity.heaviest_components().empty() ? 0 : connectivity.heaviest_components(0);
}

const char* NounOf(const v1::Solution& solution) { return solution.has_edges() ? "edge" : "node"; }

std::string DescribeSize(const v1::Solution& solution) {
  const int64_t count = app::CountOf(solution);
  const std::string size = formats::Counted(count, NounOf(solution));
  return solution.cost() == static_cast<double>(count)
             ? size
             : absl::StrFormat("%s (cost %.12g)", size, solution.cost());
}

// Rounded up.
std::string Percent(double gap) {
  const double scale = gap < 0.01 ? 100 : 10;
  return absl::StrFormat("%g%%", std::ceil(gap * 100 * scale) / scale);
}

std::string DescribeBound(const v1::Result& result) {
  const v1::Solution& solution = result.solution();
  if (!solution.has_bound() || result.stop_reason() == v1::STOP_REASON_PROVEN_OPTIMUM) return "";
  if (solution.bound() == 0) return "How far that is from the best possible is not known.\n";
  const bool more = !solution.bounds_cost() && TraitsOf(result.objective()).maximised;
  return absl::StrFormat("That is at most %s from the best possible: no answer %s than %s.\n",
                         Percent(GapOf(solution)),
                         solution.bounds_cost() ? "costs less"
                         : more                 ? "leaves more"
                                                : "leaves less",
                         formats::Grouped(solution.bound()));
}

std::string Joined(std::span<const std::string> names) {
  return formats::Printable(names[0] + (names.size() > 1 ? " -- " + names[1] : ""));
}

std::string ListRemoved(const v1::Result& result, const formats::ParsedGraph* graph) {
  const std::vector<formats::Removed> removed = app::RemovedBy(result.solution(), graph);
  if (removed.empty()) return "";
  const std::vector<long double> impacts = app::ImpactsOf(result);
  const bool explained = impacts.size() == removed.size();
  const std::string noun = NounOf(result.solution());
  const auto& errors = result.impact_standard_errors();
  const int width = errors.empty() ? 12 : 24;
  std::string text = "\n  rank  " + Padded("impact", width) + "  " + noun + '\n';
  // Without its totals this is a rescued answer, and the only copy of it.
  const size_t shown = result.has_after() ? std::min(kShownRows, removed.size()) : removed.size();
  for (size_t i = 0; i < shown; ++i) {
    const double error = errors.empty() ? 0 : errors.at(static_cast<int>(i));
    absl::StrAppendFormat(&text, "  %4d  %s  %s\n", i + 1,
                          Padded(explained ? app::WithError(impacts[i], error) : "", width),
                          Joined(removed[i].names));
  }
  text += DescribeOmitted(static_cast<int64_t>(removed.size() - shown));
  if (!explained) return text;
  return text + "\nImpact: how much worse \"" + TitleOf(result.objective(), result.solution()) +
         "\" would be with that " + noun + " alone put back.\n";
}

}  // namespace

std::string DescribeOmitted(int64_t count) {
  return count > 0 ? "  ... and " + WithCommas(count) + " more; --output or --json gives all.\n"
                   : "";
}

std::string DescribeUnweighed(const v1::NodeWeights& weights, const formats::ParsedGraph& graph) {
  const int64_t others = std::ssize(graph.names) - weights.weights_size();
  if (weights.weights().empty() || others == 0) return "";
  return "Without a weight, so weighing 1: " + formats::Counted(others, "node") + ".\n";
}

std::string DescribeAssumptions(const v1::SolveRequest& request, const formats::ParsedGraph& graph,
                                const app::SolveSettings& settings) {
  std::string text =
      DescribeUnnamedObjective(settings) + DescribeUnweighed(request.weights(), graph);
  const bool edges = request.has_remove_edges();
  const int64_t priced = request.costs().costs_size() + request.remove_edges().costs().costs_size();
  const int64_t others = (edges ? std::ssize(graph.edges) : std::ssize(graph.names)) - priced;
  if (priced > 0 && others > 0 && !(edges && graph.keeps_parallel)) {
    absl::StrAppendFormat(
        &text, "%s, so costing 1: %s.\n",
        settings.costs.name.empty() ? "Without that attribute" : "Not in the cost file",
        formats::Counted(others, edges ? "edge" : "node"));
  }
  return edges || HasChances(request) ? text + DescribeRepeats(graph) : text;
}

std::string DescribeUnnamedObjective(const app::SolveSettings& settings) {
  if (settings.probability.empty() || !settings.objective.empty()) return "";
  return "Counting connected pairs over links that may fail; for an infection, use --objective "
         "outbreak.\n";
}

std::string DescribeRepeats(const formats::ParsedGraph& graph) {
  if (graph.keeps_parallel || graph.repeats == 0) return "";
  return "A repeated edge counts once; if those are parallel edges, use --keep-parallel.\n";
}

std::string DescribeWeakPoints(const v1::FindWeakPointsResponse& response, v1::Objective objective,
                               const formats::ParsedGraph& graph, int64_t most) {
  if (response.points().empty()) return "\nNo single node or edge splits the graph.\n";
  const auto nodes = static_cast<int64_t>(response.node_count());
  const auto edges = static_cast<int64_t>(response.edge_count());
  std::string text = "\nWeak points: " + formats::Counted(nodes, "node") + " and " +
                     formats::Counted(edges, "edge") +
                     ".\n\n  rank          harm   cut off  node or edge\n";
  const int shown = static_cast<int>(std::min<int64_t>(most, response.points_size()));
  for (int i = 0; i < shown; ++i) {
    const v1::WeakPoint& point = response.points(i);
    absl::StrAppendFormat(&text, "  %4d  %12s  %8s  %s\n", i + 1, formats::Grouped(point.harm()),
                          formats::Grouped(point.cut_off()),
                          Joined(app::NamesOf(point.ends(), &graph)));
  }
  return text + DescribeOmitted(nodes + edges - shown) +
         "\nHarm: by how much its loss alone changes \"" + app::Title(objective) +
         "\". Cut off: the nodes outside the largest piece.\n";
}

std::string DescribeSolution(const v1::Solution& solution, v1::Objective objective,
                             double seconds) {
  if (solution.has_curve()) {
    return absl::StrFormat("%7.2f s  area %.8g with %s removed", seconds, solution.curve().area(),
                           DescribeSize(solution));
  }
  return absl::StrFormat("%7.2f s  %s %s with %s removed%s", seconds, TitleOf(objective, solution),
                         app::ObjectiveAsText(solution), DescribeSize(solution),
                         solution.bound() > 0 ? ", gap " + Percent(GapOf(solution)) : "");
}

std::string DescribeChange(const v1::Connectivity& before, const v1::Connectivity& after) {
  const auto row = [](const char* title, const std::string& first, const std::string& second) {
    return absl::StrFormat("  %-18s %17s %17s\n", title, first, second);
  };
  const auto counts = [&](const char* title, long double first, long double second) {
    return row(title, formats::Grouped(first), formats::Grouped(second));
  };
  std::string text = row("", "before", "after") +
                     counts("connected pairs", before.connected_pairs(), after.connected_pairs()) +
                     counts("components", before.components(), after.components()) +
                     counts("largest component", Largest(before), Largest(after));
  if (before.has_pairs_within())
    text += counts("within distance", before.pairs_within(), after.pairs_within());
  if (before.has_weighted_pairs()) {
    text += counts("weighted pairs", before.weighted_pairs(), after.weighted_pairs()) +
            counts("heaviest component", Heaviest(before), Heaviest(after));
  }
  return text +
         (before.has_supplied() ? counts("supplied", before.supplied(), after.supplied()) : "");
}

std::string DescribeResult(const v1::SolveResponse& message, const formats::ParsedGraph* graph) {
  const v1::Result& result = message.result();
  std::string text = absl::StrFormat(
      "Removing %s leaves %s: %s. Ended after %.2f s: %s.\n", DescribeSize(result.solution()),
      TitleOf(result.objective(), result.solution()), app::ObjectiveAsText(result.solution()),
      app::ToSeconds(message.elapsed()), app::NameOf(result.stop_reason()));
  if (const v1::Solution& solution = result.solution(); solution.has_curve())
    return text + DescribeArea(solution.curve()) + ".\n" + DescribeOrder(result, graph);
  text += DescribeBound(result);
  if (result.has_comparison()) {
    text +=
        '\n' + DescribeComparisons(std::vector{result.comparison()}, result.objective(), "k2ga");
  } else if (result.has_after()) {
    text += '\n' + DescribeChange(result.before(), result.after());
  }
  return text + ListRemoved(result, graph);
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
