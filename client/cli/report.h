#pragma once

#include "client/app/report/table.h"
#include "client/app/report/wording.h"
#include "k2ga/v1/service.pb.h"

// Text that only the command line prints.
namespace k2ga::cli {

// Each on a line of standard error.
void Tell(const std::vector<std::string>& lines);

// One line, without its end, about a solution found after `seconds`.
[[nodiscard]] std::string DescribeSolution(const v1::Solution& solution,
                                           const app::Wording& wording, double seconds);

// The first `most` of them.
[[nodiscard]] std::string DescribeWeakPoints(const v1::FindWeakPointsResponse& response,
                                             v1::Objective objective, const app::Names& names,
                                             int64_t most);

// A table of what each operator of the search did.
[[nodiscard]] std::string DescribeOperators(const v1::Result& result);

}  // namespace k2ga::cli
