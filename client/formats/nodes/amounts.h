#pragma once

#include <absl/status/statusor.h>

#include <functional>

#include "client/formats/bytes/unpack.h"
#include "client/formats/nodes/node_table.h"
#include "client/formats/text.h"

namespace k2ga::formats {

// What the files of costs and of weights share, for nodes and for edges. It throws FormatError.

struct AmountColumns {
  // Each a name or a position from 1; if empty, it is worked out from the file.
  std::string node;
  std::string amount;
  // Or "weight"; "supply" or "capacity", which may be inf; or "reactance", which may be negative,
  // or the word free. That is read as NaN.
  std::string noun = "cost";
};

// `owner` names the node or edge for an error.
[[nodiscard]] double ParseAmount(const std::string& noun, std::string_view field,
                                 const std::function<std::string()>& owner, int64_t line = 0);

// `keys` are the columns that name the node, or the edge's ends.
[[nodiscard]] size_t FindAmountColumn(const NodeTable& table, const std::vector<size_t>& keys,
                                      const AmountColumns& columns);

// In any letter case. `kind` is "node" or "edge".
[[nodiscard]] const AttributeTable::value_type& FindAttribute(const AttributeTable& table,
                                                              const AmountColumns& columns,
                                                              const std::string& kind);

// Hands the file's text to `parse`, and names the file in any error.
template <typename Parse>
auto OpenAndParse(const InputFile& file, const Parse& parse)
    -> absl::StatusOr<decltype(parse(""))> try {
  return parse(OpenAsText(file, {.max_bytes = file.max_bytes}).text);
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(Printable(file.name) + ": " + error.what());
}

// Likewise for a list that was typed in the place of a file.
template <typename Parse>
auto ParseTyped(const InputFile& file, const Parse& parse)
    -> absl::StatusOr<decltype(parse(file.name))> try {
  return parse(file.name);
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(Printable(file.name) + ": No such file, and " + error.what());
}

}  // namespace k2ga::formats
