#pragma once

#include <string>
#include <vector>

#include "k2ga/v1/solve.pb.h"

// Text for people, where edges are live by chance.
namespace k2ga::cli {

// A table for each comparison, in which `own` is the row of its removal; then what the figures
// mean.
[[nodiscard]] std::string DescribeComparisons(const std::vector<v1::Comparison>& comparisons,
                                              v1::Objective objective, const std::string& own);

// The text with spaces before it, up to so many characters.
[[nodiscard]] std::string Padded(const std::string& text, int width);

}  // namespace k2ga::cli
