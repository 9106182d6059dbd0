#include "client/app/report/table.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "client/formats/text.h"

namespace k2ga::app {

void Table::NoteOmitted(int64_t count) {
  if (count > 0)
    notes.push_back("... and " + formats::WithCommas(count) +
                    " more; the CSV and JSON outputs have all.");
}

std::string AsText(const Table& table) {
  std::vector<Table::Row> rows{table.header};
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  std::vector<int64_t> widths(table.header.size());
  for (Table::Row& row : rows) {
    for (size_t column = 0; column < row.size(); ++column)
      widths[column] =
          std::max(widths[column], WidthOf(row[column] = formats::Printable(row[column])));
  }
  std::string text = table.title.empty() ? "" : formats::Printable(table.title) + '\n';
  for (const Table::Row& row : rows) {
    std::string line;
    for (size_t column = 0; column < row.size(); ++column) {
      const std::string gap(widths[column] - WidthOf(row[column]), ' ');
      line += "  " + (table.sides[column] == 'r' ? gap + row[column] : row[column] + gap);
    }
    absl::StripTrailingAsciiWhitespace(&line);
    text += line + '\n';
  }
  for (const std::string& note : table.notes) text += formats::Printable(note) + '\n';
  return text;
}

std::string AsHtml(const Table& table) {
  const auto row = [&](const Table::Row& cells, const std::string& tag) {
    std::string html = "<tr>";
    for (size_t column = 0; column < cells.size(); ++column)
      html += '<' + tag + " class='" + table.sides[column] + "'>" + Escaped(cells[column]) + "</" +
              tag + '>';
    return html + "</tr>\n";
  };
  std::string html = table.title.empty() ? "" : "<h3>" + Escaped(table.title) + "</h3>\n";
  html += "<table class='" + table.kind + "'><thead>" + row(table.header, "th") + "</thead>\n";
  for (const Table::Row& cells : table.rows) html += row(cells, "td");
  html += "</table>\n";
  for (const std::string& note : table.notes) html += "<p class='note'>" + Escaped(note) + "</p>\n";
  return html;
}

Json AsJson(const Table& table) {
  return {{"kind", table.kind},     {"title", table.title}, {"sides", table.sides},
          {"header", table.header}, {"rows", table.rows},   {"notes", table.notes}};
}

std::string Escaped(std::string_view text) {
  return absl::StrReplaceAll(
      formats::Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"'", "&#39;"}, {"\"", "&quot;"}});
}

int64_t WidthOf(std::string_view text) {
  // The bytes of UTF-8 that continue a character take no room.
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string Padded(const std::string& text, int64_t width) {
  return std::string(std::max<int64_t>(0, width - WidthOf(text)), ' ') + text;
}

}  // namespace k2ga::app
