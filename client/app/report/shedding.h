#pragma once

#include "client/app/report/table.h"
#include "client/app/report/wording.h"

// What people are told of the demand that a flow leaves unmet.
namespace k2ga::app {

// What was shed with nothing removed, and what the flow model leaves out.
[[nodiscard]] std::vector<std::string> SheddingSentences(const v1::Shedding& shedding,
                                                         const Wording& wording);

// Who loses how much, and which links are at their limit. Each is left out if it is empty.
[[nodiscard]] std::vector<Table> SheddingTables(const v1::Shedding& shedding,
                                                const Wording& wording, size_t rows);

// The result's solution and its other answers, the worst first.
[[nodiscard]] Table WorstCaseTable(const v1::Result& result, const Wording& wording);

}  // namespace k2ga::app
