#pragma once

#include <string>

#include "client/app/json.h"
#include "k2ga/v1/solve.pb.h"

// Means over samples, as text and as JSON.
namespace k2ga::app {

// "4.549 ± 0.011": both to the second digit of the error. An exact figure stands alone.
[[nodiscard]] std::string WithError(long double mean, double standard_error);

// "mean outbreak", "mean connected pairs" or "mean supply".
[[nodiscard]] std::string TitleOfMean(v1::Objective objective);

// Adds the keys objective, standard_error and samples.
void AddEstimate(const v1::Estimate& estimate, Json& object);

[[nodiscard]] Json ComparisonAsJson(const v1::Comparison& comparison);

}  // namespace k2ga::app
