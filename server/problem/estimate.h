#pragma once

#include <cmath>
#include <cstdint>

namespace k2ga {

// The mean of a figure over random samples. With a standard error of zero it is exact.
struct Estimate {
  double mean = 0;
  double standard_error = 0;
  int64_t samples = 0;
};

// A mean and its standard error, one observation at a time (Welford's method). Its sums are wide
// enough for the square of any double.
class RunningMean {
 public:
  void Add(double observed) {
    const long double step = observed - mean_;
    mean_ += step / static_cast<long double>(++count_);
    squares_ += step * (observed - mean_);
  }

  void Merge(const RunningMean& other) {
    if (other.count_ == 0) return;
    const long double step = other.mean_ - mean_;
    const long double share =
        static_cast<long double>(other.count_) / static_cast<long double>(count_ + other.count_);
    squares_ += other.squares_ + step * step * share * static_cast<long double>(count_);
    mean_ += step * share;
    count_ += other.count_;
  }

  // Whether all observations were the same. That need not make the mean exact: see SetError.
  [[nodiscard]] bool unanimous() const { return squares_ == 0; }
  // For a unanimous mean that may have missed something rare.
  void SetError(long double error) {
    squares_ =
        error * error * static_cast<long double>(count_) * static_cast<long double>(count_ - 1);
  }

  [[nodiscard]] int64_t count() const { return count_; }
  [[nodiscard]] long double mean() const { return mean_; }
  [[nodiscard]] long double standard_error() const {
    const auto count = static_cast<long double>(count_);
    return count_ < 2 ? 0 : std::sqrt(squares_ / (count * (count - 1)));
  }

 private:
  long double mean_ = 0;
  long double squares_ = 0;  // Of the differences from the mean.
  int64_t count_ = 0;
};

}  // namespace k2ga
