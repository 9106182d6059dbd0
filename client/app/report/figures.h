#pragma once

#include <string>

// Numbers for people.
namespace k2ga::app {

// A whole number as it is, and any other to four digits or to the unit: 10,948 and 346.3.
[[nodiscard]] std::string Rounded(long double number);
// Likewise, but never below the number or never above it, as a bound must be.
[[nodiscard]] std::string RoundedUp(long double number);
[[nodiscard]] std::string RoundedDown(long double number);

// "59%" or "0.25%". It is "0%" or "100%" only if that is exact.
[[nodiscard]] std::string ShareAsText(long double part, long double whole);

// A share as a percentage that is never too small.
[[nodiscard]] std::string GapAsText(double gap);

// As WithError, but a figure without an error is Rounded.
[[nodiscard]] std::string RoundedWithError(long double mean, double standard_error);

}  // namespace k2ga::app
