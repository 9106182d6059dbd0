#include <algorithm>

#include "client/formats/lookalikes.h"
#include "client/formats/readers.h"
#include "client/formats/table_layout.h"

namespace k2ga::formats {
namespace {

constexpr const char* kNameColumns = "--source-column and --target-column";

// KONECT's first two comment lines give the kind of network and its number of edges.
std::optional<int64_t> ReadKonectHeader(std::string_view text, GraphBuilder& builder) {
  Lines lines(text);
  if (!lines.Next() || lines.words().size() != 3 || lines.words()[0] != "%") return std::nullopt;
  const std::string_view kind = lines.words()[1];
  if (kind != "sym" && kind != "asym" && kind != "bip") return std::nullopt;
  if (!builder.options().format.empty()) return std::nullopt;
  if (kind == "asym") builder.NoteDirection();
  if (kind == "bip") {
    lines.Fail(
        "in a bipartite KONECT file each column numbers its own nodes, so 1 and 1 differ; "
        "to take equal numbers as one node, use --format edgelist");
  }
  if (!lines.Next() || lines.words().size() != 4 || lines.words()[0] != "%") return std::nullopt;
  return ToInteger(lines.words()[1]);
}

class EdgeTableReader {
 public:
  EdgeTableReader(std::string_view text, GraphBuilder& builder)
      : text_(text), builder_(builder), options_(builder.options()) {
    const char delimiter = ChooseDelimiter(text, options_.delimiter);
    layout_ = FindLayout(text, delimiter, SampleRows(text, delimiter), builder);
    scrutinise_ = !layout_.columns_certain && options_.format.empty();
  }

  void Read() {
    const std::optional<int64_t> announced = ReadKonectHeader(text_, builder_);
    Rows rows(text_, layout_.delimiter);
    while (rows.Next()) {
      // Text that was copied from a chat or a web page may still have its fence.
      if (rows.number() < layout_.first_line || rows.line().starts_with("```")) continue;
      if (rows.marked() && IsComment(rows)) {
        comments_ += builder_.edge_count() > 0 ? 1 : 0;
        continue;
      }
      // Files that were joined repeat their header.
      if (!layout_.header.empty() && std::ranges::equal(rows.fields(), layout_.header)) continue;
      ReadRow(rows);
    }
    if (announced > builder_.edge_count()) {
      rows.Fail("the header announces " + Counted(announced.value_or(0), "edge") +
                ", but the file ends after " + WithCommas(builder_.edge_count()) +
                "; it is cut short. To read it anyway, use --format edgelist");
    }
    if (widest_ > 2)
      builder_.Note(Counted(widest_ - 2, "further column") + " (weights or other data) ignored");
    if (!layout_.header.empty()) builder_.NoteDirection();
    RefuseNodesInThirdColumn();
    if (comments_ > 0)
      builder_.Note(Counted(comments_, "comment line") + " among the edges skipped");
    NoteLookalikes(builder_);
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
    if (source.empty() || target.empty()) {
      if (!options_.lone_nodes) {
        rows.Fail(Quote(Trim(rows.line())) +
                  " does not name two nodes. Is the file cut short, or does it need --delimiter? "
                  "To take such rows as isolated nodes, use --lone-nodes");
      }
      if (!source.empty() || !target.empty()) builder_.Node(source.empty() ? target : source);
      return;
    }
    const size_t width = rows.fields().size();
    if (width_ == 0) width_ = width;
    widest_ = std::max<int64_t>(widest_, static_cast<int64_t>(width));
    if (width != width_ || !layout_.header.empty()) CheckWidth(rows);
    if (width > 2 && scrutinise_ && third_column_.size() < kThirdColumnSample) {
      third_column_.emplace_back(rows.Field(2), rows.number());
    }
    builder_.AddEdge(source, target);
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
    if (layout_.delimiter != kWhiteSpace && !layout_.numeric) return;
    const std::string_view extra = width > width_ ? rows.fields().back() : FirstThirdField();
    const bool fraction = ToNumber(extra) && !(layout_.numeric && ToInteger(extra));
    if (fraction || extra.starts_with('{')) return;
    rows.Fail("this row has " + Counted(static_cast<int64_t>(width), "field") +
              " and the first has " + std::to_string(width_) +
              ". If rows list a node's neighbours, use --format adjlist; to take the first two "
              "fields of each, --format edgelist; and put names with spaces in quotes");
  }

  [[nodiscard]] std::string_view FirstThirdField() const {
    return third_column_.empty() ? std::string_view() : third_column_[0].first;
  }

  // As in "1,a,b" or "a binds b": the edges are not in the first two columns.
  void RefuseNodesInThirdColumn() const {
    for (const auto& [name, line] : third_column_) {
      if (ToNumber(name) || !builder_.Find(name)) continue;
      throw FormatError(line, "the third field, " + Quote(name) +
                                  ", is a node too. Choose two "
                                  "columns with " +
                                  kNameColumns + ", or use --format adjlist");
    }
    if (layout_.delimiter != kWhiteSpace || layout_.numeric || third_column_.empty()) return;
    const auto& [word, line] = third_column_[0];
    if (ToNumber(word) || word.starts_with('{')) return;
    throw FormatError(line, Quote(word) +
                                " may be part of a name with a space, or something to "
                                "ignore. Put such names in quotes, or use --format edgelist");
  }

  static constexpr size_t kThirdColumnSample = 200;

  std::string_view text_;
  GraphBuilder& builder_;
  const ReadOptions& options_;
  TableLayout layout_;
  bool scrutinise_ = false;
  size_t width_ = 0;  // Of the first row.
  int64_t widest_ = 0;
  int64_t comments_ = 0;
  std::optional<bool> marks_in_names_;
  std::vector<std::pair<std::string, int64_t>> third_column_;
};

}  // namespace

void ReadEdgeTable(std::string_view text, GraphBuilder& builder) {
  EdgeTableReader(text, builder).Read();
}

}  // namespace k2ga::formats
