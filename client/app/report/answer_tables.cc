#include "client/app/report/answer_tables.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <map>

#include "client/app/lists.h"
#include "client/app/order.h"
#include "client/app/report/figures.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

std::string NoteOnImpact(const Wording& wording, const std::string& noun) {
  return "Impact: how much \"" + wording.Title() + "\" would change with that " + noun +
         " alone put back.";
}

class CutLister {
 public:
  CutLister(const v1::Result& result, const Wording& wording)
      : result_(result),
        wording_(wording),
        noun_(wording.names().Noun(result.solution().has_edges())),
        names_(wording.names().OfChoices(result.solution())),
        impacts_(ImpactsOf(result)) {}

  std::vector<Table> List(Extent extent) {
    std::vector<const v1::Cut*> splitting;
    std::vector<const v1::Cut*> others;
    for (const v1::Cut& cut : result_.cuts())
      (cut.pieces() > 0 ? splitting : others).push_back(&cut);
    const size_t shown = std::min(extent.cuts, splitting.size());
    const size_t rows = extent.rows / std::max<size_t>(1, shown + (others.empty() ? 0 : 1));
    std::vector<Table> tables;
    for (size_t i = 0; i < shown; ++i) {
      tables.push_back(Members({&splitting[i], 1}, rows));
      tables.back().title = (splitting.size() == 1 ? "The cut" : absl::StrFormat("Cut %d", i + 1)) +
                            Consequence(*splitting[i]);
    }
    if (shown < splitting.size()) {
      tables.back().notes.push_back("There are " +
                                    formats::Counted(std::ssize(splitting) - shown, "smaller cut") +
                                    " too; the JSON output has all.");
    }
    if (!others.empty()) {
      tables.push_back(Members(others, rows));
      tables.back().title = splitting.empty() ? "What is removed splits nothing off."
                                              : "The others split nothing off.";
    }
    if (tables.empty()) return tables;
    tables.back().notes.push_back(NoteOnImpact(wording_, noun_));
    if (std::ranges::any_of(tables, [](const Table& table) { return table.header.size() > 2; }))
      tables.back().notes.emplace_back(
          "Stand-ins: any one of them would do the same in its place.");
    return tables;
  }

 private:
  [[nodiscard]] std::string Consequence(const v1::Cut& cut) const {
    constexpr int kNamed = 5;
    std::vector<std::string> heaviest = wording_.names().Of(cut.heaviest());
    const bool of_supply = result_.objective() == v1::OBJECTIVE_SUPPLIED;
    std::string text = (of_supply ? " leaves " : " parts ") + wording_.Amount(cut.cut_off());
    if (wording_.weighted()) {
      text += " at " + formats::Counted(static_cast<int64_t>(cut.cut_off_nodes()), "node");
      heaviest.resize(
          std::ranges::count_if(cut.heaviest_weights(), [](double weight) { return weight > 0; }));
      for (size_t i = 0; i < heaviest.size(); ++i)
        heaviest[i] += " (" + Rounded(cut.heaviest_weights(static_cast<int>(i))) + ")";
    }
    text += of_supply ? " without supply" : " from the rest";
    if (cut.pieces() > 1)
      text += ", in " + formats::Counted(static_cast<int64_t>(cut.pieces()), "piece");
    if (heaviest.empty()) return text + '.';
    text += ": " + Some(heaviest, kNamed);
    if (heaviest.size() > kNamed) return text;
    return text + (heaviest.size() < cut.cut_off_nodes() ? "; the others have none." : ".");
  }

  [[nodiscard]] Table Members(std::span<const v1::Cut* const> cuts, size_t most) const {
    constexpr size_t kStandIns = 4;
    Table table{.kind = "cut", .sides = "rll", .header = {"impact", noun_, "stand-ins"}};
    int64_t omitted = 0;
    for (const v1::Cut* const cut : cuts) {
      for (int i = 0; i < cut->members_size(); ++i) {
        if (table.rows.size() == most) {
          ++omitted;
          continue;
        }
        const uint32_t member = cut->members(i);
        table.rows.push_back(
            {member < impacts_.size() ? Rounded(impacts_[member]) : "", names_.at(member),
             i < cut->stand_ins_size() ? Some(ShortNames(cut->stand_ins(i)), kStandIns) : ""});
      }
    }
    if (std::ranges::all_of(table.rows, [](const Table::Row& row) { return row.back().empty(); })) {
      table.header.pop_back();
      for (Table::Row& row : table.rows) row.pop_back();
    }
    table.NoteOmitted(omitted);
    return table;
  }

  [[nodiscard]] std::vector<std::string> ShortNames(const v1::StandIns& others) const {
    const Names& names = wording_.names();
    if (!others.has_edges() || names.graph() == nullptr) return names.OfChoices(others);
    std::vector<std::string> links;
    for (const formats::ParsedEdge edge : EdgesOf(others.edges(), *names.graph())) {
      // The parts of one street need their ends.
      const bool shared =
          std::ranges::any_of(names_,
                              [&](const std::string& own) {
                                return own.starts_with(names.ShortLink(edge) + " (");
                              }) ||
          std::ranges::count(links, names.ShortLink(edge)) > 0;
      links.push_back(shared ? names.Link(edge) : names.ShortLink(edge));
    }
    return links;
  }

  const v1::Result& result_;
  const Wording& wording_;
  const std::string noun_;
  const std::vector<std::string> names_;
  const std::vector<long double> impacts_;
};

Table OrderTable(const v1::Curve& curve, const Wording& wording, std::span<const std::string> names,
                 const std::string& noun) {
  Table table{.kind = "ranking",
              .sides = "rrrrl",
              .header = {"rank", "cost so far", wording.Title(), "share", noun}};
  for (int i = 0; i < std::ssize(names); ++i) {
    const double error = curve.standard_errors().empty() ? 0 : curve.standard_errors().at(i);
    table.rows.push_back({std::to_string(i + 1), formats::Grouped(CostAt(curve, i)),
                          RoundedWithError(FigureAt(curve, i), error),
                          absl::StrFormat("%.1f%%", 100 * ShareAt(curve, i)), names[i]});
    if (curve.costs().empty()) table.rows.back().erase(table.rows.back().begin() + 1);
  }
  if (curve.costs().empty()) {
    table.header.erase(table.header.begin() + 1);
    table.sides.erase(1, 1);
  }
  return table;
}

void CopyEntry(const v1::NodeList& list, int position, v1::NodeList& copy) {
  if (position < list.indices_size()) copy.add_indices(list.indices(position));
  if (position < list.names_size()) copy.add_names(list.names(position));
}

}  // namespace

std::string Some(std::span<const std::string> names, size_t most) {
  const std::string text = absl::StrJoin(names.first(std::min(most, names.size())), ", ");
  return names.size() > most ? text + ", ..." : text;
}

std::vector<Table> CutTables(const v1::Result& result, const Wording& wording, Extent extent) {
  return CutLister(result, wording).List(extent);
}

Table RankingTable(const v1::Result& result, const Wording& wording, size_t rows) {
  const v1::Solution& solution = result.solution();
  const std::string noun = wording.names().Noun(solution.has_edges());
  const std::vector<std::string> all = wording.names().OfChoices(solution);
  // Without its totals this is a rescued answer, and the only copy of it.
  const auto names =
      std::span(all).first(result.has_after() ? std::min(rows, all.size()) : all.size());
  const std::vector<long double> impacts = ImpactsOf(result);
  const auto& errors = result.impact_standard_errors();
  Table table{.kind = "ranking", .sides = "rrl", .header = {"rank", "impact", noun}};
  for (int i = 0; i < std::ssize(names) && !solution.has_curve(); ++i) {
    const double error = i < errors.size() ? errors[i] : 0;
    table.rows.push_back({std::to_string(i + 1),
                          impacts.empty() ? "" : RoundedWithError(impacts.at(i), error), names[i]});
  }
  if (solution.has_curve()) table = OrderTable(solution.curve(), wording, names, noun);
  table.NoteOmitted(std::ssize(all) - std::ssize(names));
  if (!impacts.empty()) table.notes.push_back(NoteOnImpact(wording, noun));
  return table;
}

std::vector<std::pair<v1::Solution, int>> FrequenciesOf(const v1::Result& result) {
  std::vector<std::pair<v1::Solution, int>> counts;
  std::map<std::string, size_t> positions;
  const auto add = [&](const v1::Solution& answer) {
    for (int i = 0; i < CountOf(answer); ++i) {
      v1::Solution one;
      if (answer.has_edges()) {
        CopyEntry(answer.edges().sources(), i, *one.mutable_edges()->mutable_sources());
        CopyEntry(answer.edges().targets(), i, *one.mutable_edges()->mutable_targets());
      } else {
        CopyEntry(answer.nodes(), i, *one.mutable_nodes());
      }
      const auto [entry, first] = positions.try_emplace(one.SerializeAsString(), counts.size());
      if (first) counts.emplace_back(std::move(one), 0);
      ++counts[entry->second].second;
    }
  };
  add(result.solution());
  for (const v1::Solution& other : result.alternatives()) add(other);
  std::ranges::stable_sort(counts, std::greater(), &std::pair<v1::Solution, int>::second);
  return counts;
}

std::vector<Table> AlternativeTables(const v1::Result& result, const Wording& wording,
                                     size_t rows) {
  constexpr size_t kNamed = 6;
  if (result.alternatives().empty()) return {};
  const Names& names = wording.names();
  const std::string noun = names.Noun(result.solution().has_edges());
  std::vector<std::string> own = names.OfChoices(result.solution());
  std::ranges::sort(own);
  Table others{.kind = "alternatives",
               .title = "Other answers that are about as good",
               .sides = "rrrl",
               .header = {"", wording.Title(), noun + "s kept", "new"}};
  for (const v1::Solution& other : result.alternatives()) {
    std::vector<std::string> added = names.OfChoices(other);
    const size_t kept = std::erase_if(
        added, [&](const std::string& name) { return std::ranges::binary_search(own, name); });
    const auto [figure, error] = MeasureOf(other);
    others.rows.push_back({std::to_string(others.rows.size() + 2), RoundedWithError(figure, error),
                           absl::StrFormat("%d of %d", kept, own.size()), Some(added, kNamed)});
  }
  Table common{.kind = "frequencies",
               .title = absl::StrFormat("How many of the %d answers have each %s",
                                        1 + result.alternatives_size(), noun),
               .sides = "rl",
               .header = {"answers", noun}};
  const auto counts = FrequenciesOf(result);
  for (const auto& [one, count] : std::span(counts).first(std::min(rows, counts.size())))
    common.rows.push_back({std::to_string(count), names.OfChoices(one).at(0)});
  common.NoteOmitted(std::ssize(counts) - std::ssize(common.rows));
  return {std::move(others), std::move(common)};
}

}  // namespace k2ga::app
