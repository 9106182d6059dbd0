#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

namespace k2ga {

// The positive numbers that a setting is drawn from.
struct Range {
  double low;
  double high;
};

// Wang Yi's wyrand generator. The standard library's distributions differ between implementations
// and Abseil's between processes, and a seed has to give the same answer on every replica.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Next() {
    state_ += 0xa0761d6478bd642fULL;
    const auto product = static_cast<__uint128_t>(state_) * (state_ ^ 0xe7037ed1a0b428dbULL);
    return static_cast<uint64_t>(product >> 64) ^ static_cast<uint64_t>(product);
  }

  // Uniform in [0, bound), for a bound from 1 to 2^31 - 1.
  int32_t Below(uint64_t bound) { return static_cast<int32_t>(((Next() >> 32) * bound) >> 32); }

  // Uniform in [0, 1).
  double Unit() { return static_cast<double>(static_cast<int64_t>(Next() >> 11)) * 0x1p-53; }

  bool Chance(double probability) { return Unit() < probability; }

  // Between two positive numbers, with each doubling as likely as the next.
  double LogUniform(double low, double high) { return low * std::pow(high / low, Unit()); }
  double LogUniform(Range range) { return LogUniform(range.low, range.high); }

  double Normal() {
    const double radius = std::sqrt(-2 * std::log(1 - Unit()));
    return radius * std::cos(2 * std::numbers::pi * Unit());
  }

  // Scales by a log-normal factor whose logarithm has the deviation `spread`, within the range.
  void Vary(double& value, double spread, Range range) {
    value = std::clamp(value * std::exp(spread * Normal()), range.low, range.high);
  }

  template <typename Container>
  decltype(auto) Pick(const Container& items) {
    return items[Below(items.size())];
  }

  template <typename T>
  void Shuffle(std::vector<T>& items) {
    for (size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[Below(left)]);
    }
  }

 private:
  uint64_t state_;
};

}  // namespace k2ga
