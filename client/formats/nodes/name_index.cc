#include "client/formats/nodes/name_index.h"

#include "client/formats/text.h"

namespace k2ga::formats {

NameIndex::NameIndex(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    const std::optional<std::string> plain = whole_numbers_ ? PlainWholeNumber(name) : std::nullopt;
    whole_numbers_ = plain.has_value();
    if (plain && plain != name) floats_.emplace(*plain, nodes_.size());
    nodes_.emplace(name, nodes_.size());
  }
}

std::optional<uint32_t> NameIndex::Find(std::string_view name) const {
  auto found = nodes_.find(name);
  // The apostrophe with which WriteCsv keeps a name text.
  if (found == nodes_.end() && name.starts_with('\'')) found = nodes_.find(name.substr(1));
  if (const auto plain =
          found == nodes_.end() && whole_numbers_ ? PlainWholeNumber(name) : std::nullopt) {
    if (const auto spelled = floats_.find(*plain); spelled != floats_.end()) return spelled->second;
    found = nodes_.find(*plain);
  }
  return found == nodes_.end() ? std::nullopt : std::optional(found->second);
}

uint32_t NameIndex::Require(std::string_view name, int64_t line) const {
  if (const std::optional<uint32_t> node = Find(name)) return *node;
  throw FormatError(line, Quote(name) + " is not a node of the graph");
}

}  // namespace k2ga::formats
