#pragma once

#include "client/formats/parsed_graph.h"
#include "k2ga/v1/solve.pb.h"

// An order of removal, for people.
namespace k2ga::cli {

// Part of a sentence.
[[nodiscard]] std::string DescribeArea(const v1::Curve& curve);

// A table that compares it with the baselines, and one of its removals. `graph` may be null.
[[nodiscard]] std::string DescribeOrder(const v1::Result& result,
                                        const formats::ParsedGraph* graph);

}  // namespace k2ga::cli
