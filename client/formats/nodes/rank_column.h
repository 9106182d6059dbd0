#pragma once

#include <absl/strings/numbers.h>

#include <algorithm>
#include <array>
#include <limits>
#include <string>

#include "client/formats/tables/rows.h"

namespace k2ga::formats {

// An order is taken from the top of a table down. So a table that numbers its rows otherwise is
// refused.
class RankColumn {
 public:
  explicit RankColumn(const auto& headings) {
    const auto is_rank = [](std::string_view heading) {
      constexpr std::array kNames{"rank", "order", "step", "position"};
      return std::ranges::count(kNames, Lower(heading)) > 0;
    };
    const auto found = std::ranges::find_if(headings, is_rank);
    if (found != headings.end()) column_ = found - headings.begin();
  }

  // Takes each row in turn. Throws FormatError.
  void Check(const auto& row, int64_t line) {
    if (column_ < 0) return;
    const std::string text(row.Field(column_));
    double rank = 0;
    if (!absl::SimpleAtod(text, &rank) || rank < last_) {
      throw FormatError(
          line, "the rank " + Quote(text) + " does not follow the one before; sort the rows by it");
    }
    last_ = rank;
  }

 private:
  int64_t column_ = -1;
  double last_ = -std::numeric_limits<double>::infinity();
};

}  // namespace k2ga::formats
