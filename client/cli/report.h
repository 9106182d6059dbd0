#pragma once

#include "client/app/solve_settings.h"
#include "client/formats/parsed_graph.h"
#include "k2ga/v1/service.pb.h"

// Text for people.
namespace k2ga::cli {

// Of a long table.
inline constexpr size_t kShownRows = 50;
// A line on the rows that are left out, if any are.
[[nodiscard]] std::string DescribeOmitted(int64_t count);

// A line for each thing that the request takes for granted.
[[nodiscard]] std::string DescribeAssumptions(const v1::SolveRequest& request,
                                              const formats::ParsedGraph& graph,
                                              const app::SolveSettings& settings);
// One if a probability is given for no objective.
[[nodiscard]] std::string DescribeUnnamedObjective(const app::SolveSettings& settings);
// One if repeats were dropped that would matter as parallel edges.
[[nodiscard]] std::string DescribeRepeats(const formats::ParsedGraph& graph);
// One if some nodes have no weight of their own.
[[nodiscard]] std::string DescribeUnweighed(const v1::NodeWeights& weights,
                                            const formats::ParsedGraph& graph);

// One line, without its end, about a solution found after `seconds`.
[[nodiscard]] std::string DescribeSolution(const v1::Solution& solution, v1::Objective objective,
                                           double seconds);

// A table of pairs, components and the largest one's size, and of weights and supply, before and
// after.
[[nodiscard]] std::string DescribeChange(const v1::Connectivity& before,
                                         const v1::Connectivity& after);

// Which nodes, and why. `graph` may be null, as in client/app/export.h.
[[nodiscard]] std::string DescribeResult(const v1::SolveResponse& message,
                                         const formats::ParsedGraph* graph);

// The first `most` of them.
[[nodiscard]] std::string DescribeWeakPoints(const v1::FindWeakPointsResponse& response,
                                             v1::Objective objective,
                                             const formats::ParsedGraph& graph, int64_t most);

// A table of what each operator of the search did.
[[nodiscard]] std::string DescribeOperators(const v1::Result& result);

}  // namespace k2ga::cli
