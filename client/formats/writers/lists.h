#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "client/formats/writers/aftermath.h"

namespace k2ga::formats {

// A node, or the two ends of an edge.
struct Removed {
  std::vector<std::string> names;
  std::optional<long double> impact;
  std::vector<std::string> ids;  // Of an edge's parallel links, where the file names them.
};

// One a line, the ends of an edge with a tab between. A name that would not read back as it is
// stands in quotes.
[[nodiscard]] std::string WriteList(std::span<const Removed> removed);

// CSV is in UTF-8 with a byte-order mark for Excel, and its lines end in CR LF.
inline constexpr std::string_view kCsvMark = "\xEF\xBB\xBF";

// An apostrophe goes before a name that a spreadsheet would run as a formula, or turn into another
// number or a date.
[[nodiscard]] std::string CsvName(const std::string& name);

// What ends a row of a table of these: a comma and its ids, if any of them has one.
class IdColumn {
 public:
  explicit IdColumn(std::span<const Removed> removed);

  [[nodiscard]] std::string heading() const { return present_ ? ",id" : ""; }
  [[nodiscard]] std::string CellOf(const Removed& edge) const;

 private:
  bool present_;
};

// node, or source and target; then rank and impact; if the impacts have `errors`, those; and any
// ids.
[[nodiscard]] std::string WriteCsv(std::span<const Removed> removed, bool of_edges,
                                   std::span<const double> errors = {});

// Each node with its component, that one's size, and whether it is removed; with weights and
// sources also the component's weight, and whether it is supplied; for a flow, what the node sheds.
[[nodiscard]] std::string WriteComponentCsv(const ParsedGraph& graph, const Damage& damage);

}  // namespace k2ga::formats
