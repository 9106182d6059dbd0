#pragma once

#include "client/app/report/table.h"
#include "client/app/report/wording.h"

// The tables that list an answer.
namespace k2ga::app {

// How much of a long answer is listed.
struct Extent {
  size_t cuts;
  size_t rows;
};
inline constexpr Extent kForTerminal{5, 50};
inline constexpr Extent kForPage{25, 400};

// The first few, with commas between.
[[nodiscard]] std::string Some(std::span<const std::string> names, size_t most);

// One for each cut, with its stand-ins and what it cuts off. Those that split nothing share one.
[[nodiscard]] std::vector<Table> CutTables(const v1::Result& result, const Wording& wording,
                                           Extent extent);

// By falling impact, or for an order in that order.
[[nodiscard]] Table RankingTable(const v1::Result& result, const Wording& wording, size_t rows);

// The alternatives, and how many of all the answers have each node or edge.
[[nodiscard]] std::vector<Table> AlternativeTables(const v1::Result& result, const Wording& wording,
                                                   size_t rows);

// For the result's solution and its alternatives: each node or edge, as a solution of that one
// alone, with the number of answers that have it. The commonest come first.
[[nodiscard]] std::vector<std::pair<v1::Solution, int>> FrequenciesOf(const v1::Result& result);

}  // namespace k2ga::app
