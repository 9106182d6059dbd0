#include "client/app/estimates.h"

#include <absl/strings/str_format.h>

#include "client/formats/text.h"

namespace k2ga::app {
namespace {

Json OutlookAsJson(const v1::Outlook& outlook) {
  Json object = Json::object();
  AddEstimate(outlook.objective(), object);
  if (outlook.has_large_outbreak_chance()) {
    object["large_outbreak_chance"] = outlook.large_outbreak_chance().mean();
    object["large_outbreak_standard_error"] = outlook.large_outbreak_chance().standard_error();
  }
  return object;
}

}  // namespace

std::string WithError(long double mean, double standard_error) {
  if (standard_error <= 0) return formats::Grouped(mean);
  const int last_digit = static_cast<int>(std::floor(std::log10(standard_error))) - 1;
  const long double step = std::pow(10.0L, last_digit);
  const auto rounded = [&](long double number) {
    constexpr int kMostDecimals = 9;
    const long double kept = std::round(number / step) * step;
    if (last_digit > kMostDecimals) return absl::StrFormat("%.12g", kept);
    if (last_digit >= 0 || last_digit < -kMostDecimals) return formats::Grouped(kept);
    // Zeros at the end tell how many digits count.
    const std::string text = absl::StrFormat("%.*f", -last_digit, kept);
    return formats::Grouped(std::stold(text.substr(0, text.find('.')))) +
           text.substr(text.find('.'));
  };
  return rounded(mean) + " ± " + rounded(standard_error);
}

std::string TitleOfMean(v1::Objective objective) {
  if (objective == v1::OBJECTIVE_OUTBREAK) return "mean outbreak";
  return objective == v1::OBJECTIVE_SUPPLIED ? "mean supply" : "mean connected pairs";
}

void AddEstimate(const v1::Estimate& estimate, Json& object) {
  object["objective"] = ToJsonNumber(estimate.mean());
  object["standard_error"] = estimate.standard_error();
  object["samples"] = estimate.samples();
}

Json ComparisonAsJson(const v1::Comparison& comparison) {
  Json object = Json::object();
  if (comparison.has_probability()) object["probability"] = comparison.probability();
  if (comparison.large_outbreak() > 0) object["large_outbreak"] = comparison.large_outbreak();
  object["before"] = OutlookAsJson(comparison.before());
  object["after"] = OutlookAsJson(comparison.after());
  object["baselines"] = Json::object();
  for (const v1::Outlook& baseline : comparison.baselines())
    object["baselines"][baseline.name()] = OutlookAsJson(baseline);
  return object;
}

}  // namespace k2ga::app
