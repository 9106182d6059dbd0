#pragma once

#include <span>

#include "client/app/report/answer_tables.h"
#include "client/app/sweep.h"

namespace k2ga::app {

// What people are told of a result, the loss first. The terminal, the page, the dashboard and a
// notebook all show this.
struct Summary {
  std::string headline;
  std::vector<std::string> sentences;
  std::vector<Table> tables;
};

[[nodiscard]] Summary Summarise(const v1::SolveResponse& message, const Inquiry& inquiry,
                                Extent extent);
// A table of the budgets, and the answer for the last. There must be a point.
[[nodiscard]] Summary Summarise(std::span<const SweepPoint> points, const Inquiry& inquiry,
                                Extent extent);

[[nodiscard]] std::string AsText(const Summary& summary);
[[nodiscard]] Json AsJson(const Summary& summary);

// Pairs, components and the largest one's size, and where they were counted weights and supply.
[[nodiscard]] Table ChangeTable(const v1::Connectivity& before, const v1::Connectivity& after);

// A table for each, in which `own` is the row of its removal. The last says what the figures mean.
[[nodiscard]] std::vector<Table> ComparisonTables(std::span<const v1::Comparison> comparisons,
                                                  v1::Objective objective, const std::string& own);

// A sentence.
[[nodiscard]] std::string DescribeArea(const v1::Curve& curve);

}  // namespace k2ga::app
