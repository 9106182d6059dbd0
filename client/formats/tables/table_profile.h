#pragma once

#include <string>
#include <vector>

#include "client/formats/tables/table_layout.h"

namespace k2ga::formats {

// What a table's values say of its columns. A large table is sampled in stretches from end to end.
class TableProfile {
 public:
  enum class Kind : uint8_t { kEmpty, kFlag, kWhole, kMeasurement, kTime, kText };

  struct Column {
    Kind kind = Kind::kEmpty;
    bool rising = false;     // Whole numbers, each above the last: row numbers, perhaps with gaps.
    bool like_time = false;  // Whole numbers that could all be years or Unix times.
    bool has_gaps = false;   // Some values are missing.
    std::vector<std::string> examples;
    std::vector<int32_t> values;    // For each row; equal text has equal numbers, and none is -1.
    std::vector<int32_t> distinct;  // Sorted.

    [[nodiscard]] bool numeric() const { return kind != Kind::kText && kind != Kind::kTime; }
    [[nodiscard]] bool measured() const {
      return kind == Kind::kMeasurement || kind == Kind::kTime;
    }
  };

  // What two columns would be like as the ends of edges.
  struct Link {
    size_t source = 0;
    size_t target = 0;
    double overlap = 0;  // Of their values, the share that is in both.
    // Shares of the rows.
    double loops = 0;
    double repeats = 0;
    // From 0 to about 1. Ends share values, seldom within a row, and form few of all possible
    // pairs.
    double score = 0;
  };

  // Of the rows from `layout.first_line` on.
  TableProfile(std::string_view text, const TableLayout& layout, size_t width);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] size_t rows() const { return columns_.empty() ? 0 : columns_[0].values.size(); }

  [[nodiscard]] Link Relate(size_t source, size_t target) const;
  // Whether both give the same graph, if under other names.
  [[nodiscard]] bool Equivalent(const Link& one, const Link& other) const;

 private:
  std::vector<Column> columns_;
  double sampled_share_ = 1;
};

}  // namespace k2ga::formats
