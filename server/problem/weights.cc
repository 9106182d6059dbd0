#include "server/problem/weights.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <optional>
#include <string>

#include "server/problem/decimals.h"

namespace k2ga {
namespace {

constexpr Weight kMostUnits = 1'000'000'000;
// Above every tally.
constexpr Value kMostValue = Value{1} << 62;

// digits * 10^exponent.
struct Decimal {
  uint64_t digits = 0;
  int exponent = 0;
};

Decimal ShortestDecimal(double amount) {
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.begin(), text.end(), std::abs(amount), std::chars_format::scientific).ptr;
  Decimal decimal{0, 1};
  const char* at = text.data();
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    decimal = {10 * decimal.digits + (*at - '0'), decimal.exponent - 1};
  }
  int power = 0;
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, power);
  return {decimal.digits, decimal.exponent + power};
}

BigNumber PowerOfTen(int exponent) { return pow(BigNumber(10), exponent); }

// Sets the weights as multiples of one power of ten.
void AlignDecimals(Decimals& all, Meter& meter) {
  std::vector<Decimal> parsed;
  std::optional<int> lowest;
  for (const double amount : all.amounts) {
    meter.Spend(20);
    const int exponent = parsed.emplace_back(ShortestDecimal(amount)).exponent;
    if (amount > 0) lowest = std::min(lowest.value_or(exponent), exponent);
  }
  all.exponent = lowest.value_or(0);
  std::vector<BigNumber> powers{1};
  all.weights.reserve(parsed.size());
  for (const auto [digits, exponent] : parsed) {
    meter.Spend(10);
    const int shift = digits == 0 ? 0 : exponent - all.exponent;
    while (std::ssize(powers) <= shift) powers.push_back(powers.back() * 10);
    all.weights.push_back(powers[shift] * digits);
  }
}

void ChooseUnit(Decimals& all, Meter& meter) {
  BigNumber total = 0;
  BigNumber common = 0;
  for (const BigNumber& weight : all.weights) {
    meter.Spend(10);
    total += weight;
    if (common == 0 || (common > 1 && weight % common != 0)) common = gcd(common, weight);
  }
  all.exact = total <= common * kMostUnits;
  // Rounding adds less than a unit for each node.
  const int64_t room = std::max<int64_t>(1, kMostUnits - std::ssize(all.weights));
  all.unit = all.exact ? std::max(common, BigNumber(1)) : total / room + 1;
}

bool IsCoarse(std::span<const Weight> units) {
  constexpr Weight kFew = 100;
  const auto small =
      std::ranges::count_if(units, [](Weight each) { return each > 0 && each < kFew; });
  return 10 * small > std::ranges::count_if(units, [](Weight each) { return each > 0; });
}

// digits * 10^shift / divisor, rounded down, and at most kMostValue.
Value Quotient(const BigNumber& digits, int shift, const BigNumber& divisor) {
  const BigNumber units =
      PowerOfTen(std::max(shift, 0)) * digits / (PowerOfTen(std::max(-shift, 0)) * divisor);
  return units < kMostValue ? static_cast<Value>(units) : kMostValue;
}

}  // namespace

Amount Decimals::ToAmount(const BigNumber& number, int degree) const {
  return std::strtold((number.str() + 'e' + std::to_string(degree * exponent)).c_str(), nullptr);
}

NodeWeights::NodeWeights(std::vector<double> amounts, Meter& meter) {
  Decimals all{.amounts = std::move(amounts)};
  AlignDecimals(all, meter);
  ChooseUnit(all, meter);
  for (const BigNumber& weight : all.weights) {
    meter.Spend(15);
    all.units.push_back(static_cast<Weight>((weight + all.unit - 1) / all.unit));
  }
  all.coarse = !all.exact && IsCoarse(all.units);
  if (all.exact) all.weights = std::vector<BigNumber>();
  decimals_ = std::make_shared<const Decimals>(std::move(all));
}

bool NodeWeights::exact() const { return !given() || decimals_->exact; }

bool NodeWeights::coarse() const { return given() && decimals_->coarse; }

std::span<const double> NodeWeights::amounts() const {
  return given() ? decimals_->amounts : std::span<const double>();
}

std::span<const Weight> NodeWeights::units() const {
  return given() ? decimals_->units : std::span<const Weight>();
}

Amount NodeWeights::ToAmount(Value units, int degree) const {
  if (!given()) return static_cast<Amount>(units);
  return decimals_->ToAmount(pow(decimals_->unit, degree) * units, degree);
}

Value NodeWeights::ToUnits(Amount amount, int degree) const {
  if (!given()) return static_cast<Value>(std::min<Amount>(amount, kMostValue));
  // A whole number may have more digits than a double.
  const bool whole = amount <= kMostValue && amount == std::floor(amount);
  const auto units_within = [&](Decimal most) {
    return Quotient(most.digits, most.exponent - degree * decimals_->exponent,
                    pow(decimals_->unit, degree));
  };
  if (whole) return units_within({static_cast<uint64_t>(amount)});
  // A double stands for every figure that is shown as it, so that an answer meets its own figure.
  const auto shown = static_cast<double>(amount);
  const double next = std::nextafter(shown, std::numeric_limits<double>::max());
  Value low = units_within(ShortestDecimal(shown));
  for (Value high = units_within(ShortestDecimal(next)); low < high;) {
    const Value middle = std::midpoint(high, low);
    if (static_cast<double>(ToAmount(middle, degree)) <= shown) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

Threshold NodeWeights::PercentOfWhole(double percent, std::span<const double> weights,
                                      int64_t others, int degree, Meter& meter) const {
  // The last stands for the others.
  Decimals all{.amounts = {weights.begin(), weights.end()}};
  all.amounts.push_back(1);
  AlignDecimals(all, meter);
  const BigNumber one = all.weights.back();
  all.weights.pop_back();
  BigNumber total = one * others;
  BigNumber pairs = one * one * Pairs(others);
  for (const BigNumber& weight : all.weights) {
    meter.Spend(20);
    pairs += total * weight;
    total += weight;
  }
  const Decimal share = ShortestDecimal(percent);
  const BigNumber digits = (degree == 2 ? pairs : total) * share.digits;
  const int exponent = std::max(degree, 1) * all.exponent + share.exponent - 2;
  if (given()) {
    const Value units =
        Quotient(digits, exponent - degree * decimals_->exponent, pow(decimals_->unit, degree));
    return {Decimals{.exponent = exponent}.ToAmount(digits, 1), units};
  }
  Value units = Quotient(digits, exponent, 1);
  if (degree == 0 && exponent < 0 && digits % PowerOfTen(-exponent) != 0) ++units;
  return {static_cast<Amount>(units), units};
}

}  // namespace k2ga
