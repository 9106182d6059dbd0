#include "client/formats/tables/table_profile.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

namespace k2ga::formats {
namespace {

using Kind = TableProfile::Kind;

// 2024-05-01, 1/5/2024 or 12:30, but no address such as 10.0.0.1 or 00:11:22:33.
bool IsDateOrTime(std::string_view text) {
  std::string shape;
  for (const char c : text.substr(0, 11)) shape += c >= '0' && c <= '9' ? '9' : c;
  for (const char* date :
       {"9999-99-99", "9999/99/99", "99.99.9999", "99/99/99", "9/99/99", "99/9/99", "9/9/99"}) {
    if (shape.starts_with(date)) return true;
  }
  return shape == "9:99" || shape == "99:99" || shape == "99:99:99";
}

bool CouldBeTime(int64_t number) {
  constexpr int64_t kFrom = 631'152'000;  // 1990
  constexpr int64_t kTo = 2'208'988'800;  // 2040
  return (number >= 1900 && number <= 2100) || (number >= kFrom && number <= kTo) ||
         (number / 1000 >= kFrom && number / 1000 <= kTo);
}

// Gathers one column.
class ColumnCensus {
 public:
  void Add(std::string_view field, absl::flat_hash_map<std::string, int32_t>& numbers) {
    if (field.empty() || IsPlaceholder(field)) return column_.values.push_back(-1);
    const std::optional<std::string> whole = PlainWholeNumber(field);
    const auto next = static_cast<int32_t>(numbers.size());
    column_.values.push_back(
        numbers.try_emplace(whole.value_or(std::string(field)), next).first->second);
    if (column_.examples.size() < 2 && (column_.examples.empty() || column_.examples[0] != field))
      column_.examples.emplace_back(field);
    ++filled_;
    const std::optional<int64_t> number = whole ? ToInteger(*whole) : std::nullopt;
    rising_ = rising_ && number && number > last_;
    like_time_ = like_time_ && number && CouldBeTime(*number);
    last_ = number;
    if (whole) {
      ++wholes_;
      flags_ += number && *number >= -1 && *number <= 1 ? 1 : 0;
    } else if (ToNumber(field)) {
      ++fractions_;
    } else if (IsDateOrTime(field)) {
      ++times_;
    } else if (const std::string lower = Lower(field);
               lower == "true" || lower == "false" || lower == "yes" || lower == "no") {
      ++flags_;
    }
  }

  TableProfile::Column Finish() && {
    // A stretch may begin within a quoted field, and so give a few rows of nonsense.
    const auto nearly_all = [&](int64_t count) { return 20 * count >= 19 * filled_; };
    if (filled_ == 0) {
      column_.kind = Kind::kEmpty;
    } else if (flags_ == filled_) {
      column_.kind = Kind::kFlag;
    } else if (nearly_all(wholes_ + fractions_)) {
      column_.kind = fractions_ > 0 ? Kind::kMeasurement : Kind::kWhole;
    } else {
      column_.kind = nearly_all(times_) ? Kind::kTime : Kind::kText;
    }
    column_.rising = rising_ && filled_ > 2;
    column_.like_time = like_time_;
    column_.has_gaps = filled_ < std::ssize(column_.values);
    std::vector<int32_t>& distinct = column_.distinct = column_.values;
    std::erase(distinct, -1);
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    return std::move(column_);
  }

 private:
  TableProfile::Column column_;
  int64_t filled_ = 0;
  int64_t wholes_ = 0;
  int64_t fractions_ = 0;
  int64_t times_ = 0;
  int64_t flags_ = 0;
  std::optional<int64_t> last_;
  bool rising_ = true;
  bool like_time_ = true;
};

// Whole lines, of about `bytes` together.
Words Stretches(std::string_view text, size_t bytes) {
  constexpr size_t kStretches = 32;
  if (text.size() <= bytes) return {text};
  const auto line_start = [&](size_t at) {
    return at == 0 ? 0 : std::min(text.find('\n', at), text.size() - 1) + 1;
  };
  Words stretches;
  size_t end = 0;
  for (size_t i = 0; i < kStretches; ++i) {
    const size_t start = std::max(end, line_start(i * (text.size() / kStretches)));
    end = line_start(start + bytes / kStretches);
    stretches.push_back(text.substr(start, end - start));
  }
  return stretches;
}

}  // namespace

TableProfile::TableProfile(std::string_view text, const TableLayout& layout, size_t width) {
  for (int64_t line = 1; line < layout.first_line && !text.empty(); ++line)
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  // Two columns leave little to decide.
  const size_t bytes = width > 2 ? 1 << 20 : 1 << 16;
  constexpr size_t kMostCells = 2'000'000;
  sampled_share_ = std::min(1.0, static_cast<double>(bytes) / static_cast<double>(text.size() + 1));
  std::vector<ColumnCensus> censuses(width);
  absl::flat_hash_map<std::string, int32_t> numbers;
  size_t cells = 0;
  for (const std::string_view stretch : Stretches(text, bytes)) {
    try {
      for (Rows rows(stretch, layout.delimiter); cells < kMostCells && rows.Next();) {
        const bool comment =
            rows.marked() && (rows.Field(0).size() == 1 || rows.fields().size() != width);
        if (comment || rows.fields().size() < 2 || std::ranges::equal(rows.fields(), layout.header))
          continue;
        for (size_t column = 0; column < width; ++column)
          censuses[column].Add(rows.Field(column), numbers);
        cells += width;
      }
    } catch (const FormatError&) {
      // The stretch began or ended within quotes. If the table is damaged, reading it will tell.
    }
  }
  for (ColumnCensus& census : censuses) columns_.push_back(std::move(census).Finish());
}

TableProfile::Link TableProfile::Relate(size_t source, size_t target) const {
  const Column& from = columns_[source];
  const Column& to = columns_[target];
  std::vector<int32_t> shared;
  std::ranges::set_intersection(from.distinct, to.distinct, std::back_inserter(shared));
  if (shared.empty()) return {source, target};

  std::vector<std::pair<int32_t, int32_t>> pairs;
  double loops = 0;
  for (size_t row = 0; row < rows(); ++row) {
    if (from.values[row] < 0 || to.values[row] < 0) continue;
    pairs.emplace_back(from.values[row], to.values[row]);
    loops += from.values[row] == to.values[row] ? 1 : 0;
  }
  std::ranges::sort(pairs);
  const auto size = [](const auto& list) { return static_cast<double>(list.size()); };
  const double all = std::max(1.0, size(pairs));
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  Link link{source, target, size(shared) / (size(from.distinct) + size(to.distinct) - size(shared)),
            loops / all, 1 - size(pairs) / all};
  // A sample of a large graph meets few nodes twice, unless the values are few anyway.
  constexpr double kLeastShare = 0.02;
  const bool many = 20 * std::min(from.distinct.size(), to.distinct.size()) > rows();
  if (many) link.overlap = std::min(1.0, link.overlap / std::max(sampled_share_, kLeastShare));
  const double sparseness = 1 - size(pairs) / size(from.distinct) / size(to.distinct);
  constexpr double kWithGaps = 0.4;
  link.score = link.overlap * sparseness * std::pow(1 - link.loops, 4) *
               (from.has_gaps || to.has_gaps ? kWithGaps : 1);
  return link;
}

bool TableProfile::Equivalent(const Link& one, const Link& other) const {
  const auto ends = [&](const Link& link, size_t row) {
    return std::array{columns_[link.source].values[row], columns_[link.target].values[row]};
  };
  absl::flat_hash_map<int32_t, int32_t> forth;
  absl::flat_hash_map<int32_t, int32_t> back;
  bool renamed = true;
  bool turned = true;
  for (size_t row = 0; row < rows() && (renamed || turned); ++row) {
    const auto first = ends(one, row);
    const auto second = ends(other, row);
    turned = turned && std::ranges::is_permutation(first, second);
    for (const size_t end : {0, 1}) {
      renamed = renamed &&
                forth.try_emplace(first[end], second[end]).first->second == second[end] &&
                back.try_emplace(second[end], first[end]).first->second == first[end];
    }
  }
  return renamed || turned;
}

}  // namespace k2ga::formats
