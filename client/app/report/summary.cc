#include "client/app/report/summary.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "client/app/estimates.h"
#include "client/app/lists.h"
#include "client/app/report/figures.h"
#include "client/app/report/shedding.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

std::string ChanceAsText(const v1::Estimate& chance) {
  if (chance.standard_error() == 0) return absl::StrFormat("%.3g%%", 100 * chance.mean());
  if (chance.mean() == 0) return "none seen";
  if (chance.mean() == 1) return "in every sample";
  return WithError(100 * chance.mean(), 100 * chance.standard_error()) + "%";
}

Table ComparisonTable(const v1::Comparison& comparison, v1::Objective objective,
                      const std::string& own) {
  Table table{.kind = "comparison",
              .sides = "lrr",
              .header = {comparison.has_probability()
                             ? absl::StrFormat("probability %g", comparison.probability())
                             : "",
                         TitleOfMean(objective)}};
  const bool outbreak = comparison.large_outbreak() > 0;
  if (outbreak) table.header.emplace_back("chance of a large one");
  const auto add = [&](const std::string& name, const v1::Outlook& outlook) {
    table.rows.push_back(
        {name, RoundedWithError(outlook.objective().mean(), outlook.objective().standard_error())});
    if (outbreak) table.rows.back().push_back(ChanceAsText(outlook.large_outbreak_chance()));
  };
  add("nothing removed", comparison.before());
  add(own, comparison.after());
  for (const v1::Outlook& baseline : comparison.baselines()) add(baseline.name(), baseline);
  return table;
}

std::string AreaAsText(const auto& counted) {
  const double error = counted.area_standard_error();
  return error > 0 ? WithError(counted.area(), error) : absl::StrFormat("%.8g", counted.area());
}

Table AreaTable(const v1::Result& result) {
  const v1::Solution& solution = result.solution();
  Table table{
      .kind = "areas",
      .sides = "lrr",
      .header = {"order", "area", "steps"},
      .rows = {{"k2ga", AreaAsText(solution.curve()), formats::WithCommas(CountOf(solution))}}};
  for (const v1::Baseline& baseline : result.baselines())
    table.rows.push_back(
        {baseline.name(), AreaAsText(baseline), formats::Grouped(baseline.removed_count())});
  return table;
}

// An outbreak, a distance or a flow falls though nothing is split.
bool IsAboutSplitting(const v1::Result& result) {
  const v1::Objective objective = result.objective();
  return !result.has_comparison() && objective != v1::OBJECTIVE_PAIRS_WITHIN &&
         objective != v1::OBJECTIVE_SERVED && objective != v1::OBJECTIVE_INTACT;
}

std::vector<Table> TablesOf(const v1::Result& result, const Wording& wording, Extent extent) {
  const v1::Solution& solution = result.solution();
  std::vector<Table> tables;
  const auto add = [&](const std::vector<Table>& more) {
    tables.insert(tables.end(), more.begin(), more.end());
  };
  if (solution.has_curve()) tables.push_back(AreaTable(result));
  if (result.has_comparison())
    add(ComparisonTables({&result.comparison(), 1}, result.objective(),
                         solution.has_curve() ? "the whole order" : "k2ga"));
  const bool is_split = IsAboutSplitting(result);
  if (is_split && result.has_after() && !solution.has_curve() &&
      result.objective() != v1::OBJECTIVE_SUPPLIED)
    tables.push_back(ChangeTable(result.before(), result.after()));
  if (is_split && !result.cuts().empty()) {
    add(CutTables(result, wording, extent));
  } else if (CountOf(solution) > 0) {
    tables.push_back(RankingTable(result, wording, extent.rows));
  }
  add(SheddingTables(result.shedding(), wording, extent.rows / 2));
  if (result.objective() != v1::OBJECTIVE_SERVED) {
    add(AlternativeTables(result, wording, extent.rows / 2));
  } else if (result.alternatives_size() + result.next_worst_size() > 0) {
    tables.push_back(WorstCaseTable(result, wording));
  }
  return tables;
}

}  // namespace

Summary Summarise(const v1::SolveResponse& message, const Inquiry& inquiry, Extent extent) {
  const v1::Result& result = message.result();
  const v1::Solution& solution = result.solution();
  const Wording wording(result, inquiry);
  Summary summary{wording.Headline(solution),
                  {absl::StrFormat("%s Ended after %.2f s: %s.", wording.WhatIsLeft(solution),
                                   ToSeconds(message.elapsed()), NameOf(result.stop_reason()))},
                  TablesOf(result, wording, extent)};
  std::vector<std::string>& sentences = summary.sentences;
  const bool proven = result.stop_reason() == v1::STOP_REASON_PROVEN_OPTIMUM;
  const auto splits = [](const v1::Cut& cut) { return cut.pieces() > 0; };
  if (!result.cuts().empty() && std::ranges::none_of(result.cuts(), splits) &&
      IsAboutSplitting(result))
    summary.headline += ", but nothing is split off";
  if (solution.has_curve()) sentences.push_back(DescribeArea(solution.curve()));
  if (solution.has_bound() && !proven) sentences.push_back(wording.Bound(solution));
  // A comparison has the baseline with its error.
  if (result.has_baseline_objective() && !result.has_comparison() && CountOf(solution) > 0)
    sentences.push_back(wording.Baseline(result.baseline_objective(), solution.has_edges()));
  if (result.has_shedding())
    std::ranges::move(SheddingSentences(result.shedding(), wording), std::back_inserter(sentences));
  if (result.objective() != v1::OBJECTIVE_SERVED) sentences.push_back(wording.Caveat());
  return summary;
}

Summary Summarise(std::span<const SweepPoint> points, const Inquiry& inquiry, Extent extent) {
  Summary summary = Summarise(points.back().message, inquiry, extent);
  summary.headline =
      "At a budget of " + formats::Grouped(points.back().budget) + ": " + summary.headline;
  const Wording last(points.back().message.result(), inquiry);
  Table table{.kind = "budgets",
              .title = "What each budget does",
              .sides = "rrrll",
              .header = {"budget", last.Title(), "lost", "removed", "ended by"},
              .notes = {"The rest of this report is about the last budget."}};
  for (const auto& [budget, message] : points) {
    const v1::Result& result = message.result();
    const auto [figure, error] = MeasureOf(result.solution());
    const long double initial = InitialObjectiveOf(result);
    const std::string listed = Some(inquiry.names.OfChoices(result.solution()), 3);
    const std::string what =
        inquiry.names.Count(result.solution()) + (listed.empty() ? "" : ": " + listed);
    const bool has_share = result.has_after() && result.objective() != v1::OBJECTIVE_COMPONENTS;
    table.rows.push_back({formats::Grouped(budget), RoundedWithError(figure, error),
                          has_share ? ShareAsText(std::max(0.0L, initial - figure), initial) : "",
                          what, NameOf(result.stop_reason())});
  }
  summary.tables.insert(summary.tables.begin(), std::move(table));
  return summary;
}

std::string AsText(const Summary& summary) {
  std::string text = formats::Printable(summary.headline) + ".\n";
  for (const std::string& sentence : summary.sentences) text += formats::Printable(sentence) + '\n';
  for (const Table& table : summary.tables) text += '\n' + AsText(table);
  return text;
}

Json AsJson(const Summary& summary) {
  Json tables = Json::array();
  for (const Table& table : summary.tables) tables.push_back(AsJson(table));
  return {{"headline", summary.headline}, {"sentences", summary.sentences}, {"tables", tables}};
}

Table ChangeTable(const v1::Connectivity& before, const v1::Connectivity& after) {
  Table table{.kind = "change", .sides = "lrr", .header = {"", "before", "after"}};
  const auto add = [&](const char* title, const auto& figure) {
    table.rows.push_back(
        {title, Rounded(std::invoke(figure, before)), Rounded(std::invoke(figure, after))});
  };
  const auto first = [](const auto& sizes) { return sizes.empty() ? 0 : sizes[0]; };
  using Counts = v1::Connectivity;
  add("connected pairs", &Counts::connected_pairs);
  add("components", &Counts::components);
  add("largest component",
      [&](const Counts& counts) { return first(counts.largest_components()); });
  if (before.has_pairs_within()) add("within distance", &Counts::pairs_within);
  if (before.has_weighted_pairs()) {
    add("weighted pairs", &Counts::weighted_pairs);
    add("heaviest component",
        [&](const Counts& counts) { return first(counts.heaviest_components()); });
  }
  if (before.has_supplied()) add("supplied", &Counts::supplied);
  if (before.has_served()) add("demand served", &Counts::served);
  if (before.has_intact()) add("intact", &Counts::intact);
  return table;
}

std::vector<Table> ComparisonTables(std::span<const v1::Comparison> comparisons,
                                    v1::Objective objective, const std::string& own) {
  std::vector<Table> tables;
  for (const v1::Comparison& comparison : comparisons)
    tables.push_back(ComparisonTable(comparison, objective, own));
  std::vector<std::string>& notes = tables.back().notes;
  const auto has_errors = [](const Table& table) {
    return AsText(table).find("±") != std::string::npos;
  };
  if (std::ranges::any_of(tables, has_errors))
    notes.emplace_back(
        "The figure after ± is a standard error: the true mean is seldom more than two away.");
  if (const uint64_t large = comparisons[0].large_outbreak(); large > 0)
    notes.push_back("A large outbreak infects " +
                    formats::Counted(static_cast<int64_t>(large), "node") + " or more.");
  if (!comparisons[0].baselines().empty())
    notes.push_back("The rows below \"" + own +
                    "\" remove as much, by a simple rule or at random.");
  return tables;
}

std::string DescribeArea(const v1::Curve& curve) {
  std::string title =
      curve.objective() == v1::OBJECTIVE_SUPPLIED ? "supply" : Title(curve.objective());
  if (curve.has_area_standard_error()) title = TitleOfMean(curve.objective());
  return "Area under the curve of the " + title + ": " + AreaAsText(curve) + ".";
}

}  // namespace k2ga::app
