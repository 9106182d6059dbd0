#include <algorithm>
#include <utility>

#include "client/formats/nodes/link_ids.h"
#include "client/formats/readers.h"
#include "client/formats/tables/column_names.h"
#include "client/formats/tables/doubts/doubts.h"
#include "client/formats/tables/table_layout.h"

namespace k2ga::formats {
namespace {

constexpr const char* kNameColumns = "--source-column and --target-column";

// KONECT's first two comment lines give the kind of network and its number of edges.
std::optional<int64_t> ReadKonectHeader(std::string_view text, GraphBuilder& builder) {
  Lines lines(text);
  Words words;
  const auto next_comment = [&](size_t count) {
    if (!lines.Next() || !lines.line().starts_with('%')) return false;
    SplitWords(lines.line().substr(1), words);
    return words.size() == count;
  };
  if (!builder.options().format.empty() || !next_comment(2)) return std::nullopt;
  if (words[0] != "sym" && words[0] != "asym" && words[0] != "bip") return std::nullopt;
  if (words[0] == "asym") builder.NoteDirection();
  builder.SetOneWay(words[0] == "asym");
  if (words[0] == "bip") builder.SetModes("left", "right");
  return next_comment(3) ? ToInteger(words[0]) : std::nullopt;
}

class EdgeTableReader {
 public:
  EdgeTableReader(std::string_view text, GraphBuilder& builder)
      : text_(text), builder_(builder), options_(builder.options()) {
    announced_edges_ = ReadKonectHeader(text, builder);
    ReadOptions choosing = options_;
    choosing.two_mode |= !builder.modes().empty();
    const char delimiter = ChooseDelimiter(text, options_.delimiter);
    layout_ = FindLayout(text, delimiter, SampleRows(text, delimiter), choosing, builder);
    scrutinise_ = !layout_.columns_certain && options_.format.empty();
    describes_edges_ = options_.edge_attributes ||
                       (options_.link_details && std::ranges::any_of(layout_.header, IsLinkDetail));
    builder.SetColumns(layout_.source, layout_.target);
    if (options_.two_mode) NameKinds();
    for (size_t column = 0; column < layout_.header.size(); ++column) {
      const std::string name = Simplify(layout_.header[column]);
      if (options_.keeps_direction() && (name == "directed" || (name == "type" && !kind_column_)))
        kind_column_ = column;
    }
    for (const std::string& field : builder.filter().Fields())
      filtered_.push_back(FlaggedColumn("--where", field, layout_.header));
  }

  void Read() {
    Rows rows(text_, layout_.delimiter);
    while (rows.Next()) {
      // Text that was copied from a chat or a web page may still have its fence.
      if (rows.number() < layout_.first_line || rows.line().starts_with("```")) continue;
      set_apart_ |= rows.after_empty_row();
      if (rows.marked() && IsComment(rows)) {
        set_apart_ = true;
        comments_ += builder_.edge_count() > 0 ? 1 : 0;
        continue;
      }
      // Files that were joined repeat their header.
      if (!layout_.header.empty() && std::ranges::equal(rows.fields(), layout_.header)) continue;
      ReadRow(rows);
    }
    if (const int64_t found = builder_.edge_count() + builder_.filter().dropped();
        announced_edges_ > found) {
      rows.Fail("the header announces " + Counted(announced_edges_.value_or(0), "edge") +
                ", but the file ends after " + WithCommas(found) + "; it is cut short");
    }
    if (layout_.announced_nodes)
      builder_.AddNumbered(builder_.Find("0") ? 0 : 1, *layout_.announced_nodes,
                           layout_.first_line - 1);
    if (widest_ > 2 && !options_.edge_attributes)
      builder_.Note(Counted(widest_ - 2, "further column") + " (weights or other data) ignored");
    if (!layout_.header.empty()) builder_.NoteDirection();
    if (const auto warning = RaiseDoubts(
            {text_, layout_, builder_, breaks_, filtered_, static_cast<size_t>(widest_)}))
      builder_.Note(*warning);
    RefuseSplitNames();
    if (comments_ > 0)
      builder_.Note(Counted(comments_, "comment line") + " among the edges skipped");
  }

 private:
  bool IsComment(const Rows& rows) {
    if (options_.comments) return *options_.comments;
    const std::string_view first = rows.Field(0);
    const bool prose = first.size() == 1 || first[1] == ' ' || first[1] == first[0];
    if (prose || rows.Field(std::max(layout_.source, layout_.target)).empty()) return true;
    // Under a header, a spreadsheet's rows are all data.
    if (layout_.delimiter != kWhiteSpace && !layout_.header.empty()) return false;
    // A spreadsheet's error value, such as #REF!, stands where a node was lost.
    if (layout_.delimiter != kWhiteSpace && (first.ends_with('!') || first == "#N/A")) {
      rows.Fail(Quote(first) +
                " is a spreadsheet's error value; to skip such rows, use --comments yes");
    }
    if (layout_.numeric || rows.fields().size() > std::max<size_t>(3, width_)) return true;
    if (!marks_in_names_) marks_in_names_ = TargetsHaveMarks();
    if (*marks_in_names_) return false;
    rows.Fail(Quote(first) +
              " may start a comment or be a node's name; say which with "
              "--comments yes or --comments no");
  }

  [[nodiscard]] bool TargetsHaveMarks() const {
    for (Rows rows(text_, layout_.delimiter); rows.Next();) {
      const std::string_view target = rows.Field(layout_.target);
      if (target.size() > 1 && Rows::IsMarked(target)) return true;
    }
    return false;
  }

  void ReadRow(const Rows& rows) {
    const std::string_view source = rows.Field(layout_.source);
    const std::string_view target = rows.Field(layout_.target);
    if (!filtered_.empty() && !IsKept(rows)) return;
    if (IsMissing(source, target, rows) || IsMissing(target, source, rows))
      return ReadLoneNode(rows);
    const size_t width = rows.fields().size();
    if (width_ == 0) last_width_ = width_ = width;
    constexpr size_t kMostBreaks = 32;
    if ((std::exchange(last_width_, width) != width || set_apart_) && breaks_.size() < kMostBreaks)
      breaks_.push_back(builder_.edge_count());
    set_apart_ = false;
    widest_ = std::max<int64_t>(widest_, static_cast<int64_t>(width));
    if (width != width_ || !layout_.header.empty()) CheckWidth(rows);
    if (width > 2 && scrutinise_ && !third_field_)
      third_field_.emplace(rows.Field(2), rows.number());
    if (kind_column_) builder_.SetOneWay(!SaysTwoWay(rows.Field(*kind_column_)));
    const uint32_t first = builder_.Node(source);
    builder_.AddEdge(first, Target(target));
    if (describes_edges_) DescribeEdge(rows);
  }

  // As Gephi has it in the column Type, and others in a column directed.
  [[nodiscard]] bool SaysTwoWay(std::string_view field) const {
    const std::string word = Lower(field);
    if (word == "undirected" || word == "mutual") return true;
    return Simplify(layout_.header[kind_column_.value_or(0)]) == "directed" &&
           (word == "false" || word == "no" || word == "0");
  }

  // A column without a name goes by its position.
  void DescribeEdge(const Rows& rows) {
    const std::vector<std::string>& header = layout_.header;
    for (size_t column = 0; column < rows.fields().size(); ++column) {
      if (column == layout_.source || column == layout_.target) continue;
      // NetworkX ends a row with a dict, which is kept whole.
      if (header.empty() && rows.Field(column).starts_with('{')) {
        const std::string_view data =
            Trim(rows.line().substr(std::min(rows.line().find('{'), rows.line().size())));
        return builder_.DescribeLastEdge("data", data == "{}" ? "" : data);
      }
      const bool named = column < header.size() && !header[column].empty() &&
                         std::ranges::count(header, header[column]) == 1;
      builder_.DescribeLastEdge(named ? header[column] : std::to_string(column + 1),
                                rows.Field(column));
    }
  }

  uint32_t Target(std::string_view name) {
    return builder_.modes().empty() ? builder_.Node(name) : builder_.SecondModeNode(name);
  }

  void NameKinds() {
    const std::vector<std::string>& header = layout_.header;
    const bool named =
        std::max(layout_.source, layout_.target) < header.size() && !ArePositions(header) &&
        header[layout_.source] != header[layout_.target] &&
        (header[layout_.source] + header[layout_.target]).find(':') == std::string::npos;
    builder_.SetModes(named ? header[layout_.source] : "left",
                      named ? header[layout_.target] : "right");
  }

  bool IsKept(const Rows& rows) {
    values_.clear();
    for (const size_t column : filtered_) values_.push_back(rows.Field(column));
    try {
      return builder_.filter().Keeps(values_);
    } catch (const FormatError& error) {
      rows.Fail(error.what());
    }
  }

  // NA is a missing value among numbers, or where R has quoted all else. Among names it is Namibia.
  [[nodiscard]] bool IsMissing(std::string_view end, std::string_view other,
                               const Rows& rows) const {
    if (end.empty() || (end[0] >= '0' && end[0] <= '9')) return end.empty();
    if (!layout_.numeric && end != "NA" && end[0] != '#') return false;
    if (options_.format == "edgelist" || !IsPlaceholder(end)) return false;
    const auto is_quoted = [&](std::string_view name) {
      return rows.line().find('"' + std::string(name) + '"') != std::string_view::npos;
    };
    return layout_.numeric || end != "NA" ||
           (is_quoted(other) && !is_quoted(end) &&
            other.find_first_of(" \t,;|") == std::string_view::npos);
  }

  void ReadLoneNode(const Rows& rows) {
    const std::string_view source = rows.Field(layout_.source);
    const std::string_view target = rows.Field(layout_.target);
    if (options_.lone_nodes) {
      if (!IsMissing(source, target, rows)) builder_.Node(source);
      if (!IsMissing(target, source, rows)) Target(target);
      return;
    }
    const std::string cause = Quote(Trim(rows.line())) + " does not name two nodes";
    if (source.starts_with('#') || target.starts_with('#'))
      rows.Fail(cause + ": a spreadsheet's error value stands for one");
    if (IsMissing(source, target, rows) && IsMissing(target, source, rows))
      rows.Fail(cause + ", nor one; --lone-nodes skips such rows");
    if (HasWord(source, " total totals sum summe "))
      rows.Fail(cause + "; if it is a total, delete the row. If it is a node, use --lone-nodes");
    const bool unsplit =
        rows.fields().size() == 1 && (source.find_first_of(",;|\t") != std::string_view::npos ||
                                      (layout_.header.empty() && !HasPairs()));
    if (unsplit)
      rows.Fail(cause + "; do all rows have the same delimiter? An unusual one needs --delimiter");
    rows.Fail(
        cause +
        ". Is the file cut short? If such rows stand for a node without an edge, use --lone-nodes");
  }

  [[nodiscard]] bool HasPairs() const {
    return std::ranges::any_of(SampleRows(text_, layout_.delimiter), [](const SampleRow& row) {
      return !row.marked && row.fields.size() > 1;
    });
  }

  // Rows of uneven length are the mark of names with the delimiter in them, or of another format.
  void CheckWidth(const Rows& rows) const {
    const size_t width = rows.fields().size();
    if (!options_.source_column.empty() || !options_.format.empty()) return;
    if (!layout_.header.empty()) {
      if (width <= layout_.header.size() || ToNumber(rows.fields().back())) return;
      rows.Fail("this row has " + Counted(static_cast<int64_t>(width), "field") +
                ", more than the header. Put names that hold the delimiter in quotes, or name the "
                "columns with " +
                kNameColumns);
    }
    if ((layout_.delimiter != kWhiteSpace && !layout_.numeric) || layout_.columns_certain) return;
    const std::string_view extra = width > width_ ? rows.fields().back() : FirstThirdField();
    const bool fraction = ToNumber(extra) && !(layout_.numeric && ToInteger(extra));
    if (fraction || extra.starts_with('{')) return;
    rows.Fail("this row has " + Counted(static_cast<int64_t>(width), "field") +
              " and the first has " + std::to_string(width_) +
              (layout_.numeric
                   ? ". If the first two fields of each are the nodes, use --format edgelist"
                   : ". Put names with spaces in quotes, or add a header"));
  }

  [[nodiscard]] std::string_view FirstThirdField() const {
    return third_field_ ? third_field_->first : std::string_view();
  }

  // As in "New York Lyon".
  void RefuseSplitNames() const {
    if (layout_.delimiter != kWhiteSpace || layout_.numeric || !third_field_) return;
    const auto& [word, line] = *third_field_;
    if (ToNumber(word) || word.starts_with('{')) return;
    throw FormatError(line, Quote(word) +
                                " may be part of a name with a space, or something to "
                                "ignore. Put such names in quotes; if the first two words of each "
                                "row are the nodes, use --format edgelist");
  }

  std::string_view text_;
  GraphBuilder& builder_;
  const ReadOptions& options_;
  TableLayout layout_;
  std::optional<int64_t> announced_edges_;
  std::vector<size_t> filtered_;       // The columns that --where is about.
  std::optional<size_t> kind_column_;  // That says whether a row has a direction.
  Words values_;
  bool scrutinise_ = false;
  bool describes_edges_ = false;
  size_t width_ = 0;  // Of the first row.
  size_t last_width_ = 0;
  int64_t widest_ = 0;
  bool set_apart_ = false;      // By an empty row or a comment since the last edge.
  std::vector<size_t> breaks_;  // As in ReadTable.
  int64_t comments_ = 0;
  std::optional<bool> marks_in_names_;
  std::optional<std::pair<std::string, int64_t>> third_field_;  // The first, and its line.
};

}  // namespace

void ReadEdgeTable(std::string_view text, GraphBuilder& builder) {
  EdgeTableReader(text, builder).Read();
}

}  // namespace k2ga::formats
