#include "client/app/report/figures.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>

#include "client/app/estimates.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

std::string RoundedBy(long double number, long double (*to_whole)(long double)) {
  constexpr long double kHuge = 1e18L;  // Beyond this, a whole number is not written out.
  const long double size = std::abs(number);
  if (size < kHuge && number == std::floor(number)) return formats::Grouped(number);
  const long double fourth_digit = std::pow(10.0L, std::floor(std::log10(size)) - 3);
  const long double step = size < kHuge ? std::min(1.0L, fourth_digit) : fourth_digit;
  return formats::Grouped(to_whole(number / step) * step);
}

}  // namespace

std::string Rounded(long double number) { return RoundedBy(number, roundl); }
std::string RoundedUp(long double number) { return RoundedBy(number, ceill); }
std::string RoundedDown(long double number) { return RoundedBy(number, floorl); }

std::string ShareAsText(long double part, long double whole) {
  const auto percent = static_cast<double>(whole > 0 ? 100 * part / whole : 0);
  if (part < whole && percent > 99.9) return "over 99.9%";
  if (part > 0 && percent < 0.01) return "under 0.01%";
  return absl::StrFormat("%.*g%%", percent > 99 ? 3 : 2, percent);
}

std::string GapAsText(double gap) {
  const double scale = gap < 0.01 ? 100 : 10;
  return absl::StrFormat("%g%%", std::ceil(gap * 100 * scale) / scale);
}

std::string RoundedWithError(long double mean, double standard_error) {
  return standard_error > 0 ? WithError(mean, standard_error) : Rounded(mean);
}

}  // namespace k2ga::app
