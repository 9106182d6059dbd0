#pragma once

#include <string>
#include <vector>

namespace k2ga::formats {

// An Excel workbook (.xlsx). Throws FormatError.
class Workbook {
 public:
  // The zip archive must outlive it.
  Workbook(std::string_view archive, int64_t max_bytes);

  // Those that are not hidden.
  [[nodiscard]] const std::vector<std::string>& sheets() const { return names_; }

  // The cells as they are stored, with tabs between them and a line for each row. Empty columns
  // at the left are dropped.
  [[nodiscard]] std::string SheetAsText(size_t index) const;

 private:
  std::string_view archive_;
  int64_t max_bytes_;
  std::vector<std::string> names_;
  std::vector<std::string> paths_;
  std::vector<std::string> shared_strings_;
};

}  // namespace k2ga::formats
