#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>
#include <string>
#include <vector>

namespace k2ga::formats {

// Finds a graph's nodes by the names that another file gives. The names must outlive it.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names);

  // A whole number may be written as 2 in one file and as 2.0 in the other.
  [[nodiscard]] std::optional<uint32_t> Find(std::string_view name) const;
  // Throws FormatError if there is none.
  [[nodiscard]] uint32_t Require(std::string_view name, int64_t line) const;

  [[nodiscard]] size_t size() const { return nodes_.size(); }

 private:
  absl::flat_hash_map<std::string_view, uint32_t> nodes_;
  bool whole_numbers_ = true;
  absl::flat_hash_map<std::string, uint32_t> floats_;  // By their plain spelling.
};

}  // namespace k2ga::formats
