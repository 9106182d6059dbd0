#pragma once

#include "client/formats/parsed_graph.h"
#include "k2ga/v1/solve.pb.h"

// Text for people.
namespace k2ga::cli {

// One line, without its end, about a solution found after `seconds`.
[[nodiscard]] std::string DescribeSolution(const v1::Solution& solution, v1::Objective objective,
                                           double seconds);

// A table of pairs, components and the largest one's size, before and after.
[[nodiscard]] std::string DescribeChange(const v1::Connectivity& before,
                                         const v1::Connectivity& after);

// Which nodes, and why. `graph` may be null, as in client/app/export.h.
[[nodiscard]] std::string DescribeResult(const v1::SolveResponse& message,
                                         const formats::ParsedGraph* graph);

// A table of what each operator of the search did.
[[nodiscard]] std::string DescribeOperators(const v1::Result& result);

}  // namespace k2ga::cli
