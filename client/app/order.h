#pragma once

#include <span>
#include <string>

#include "client/app/json.h"
#include "client/formats/writers/lists.h"
#include "k2ga/v1/solve.pb.h"

// An order of removal as text for programs, and as a plot.
namespace k2ga::app {

// The objective, the cost so far, and the objective's share, after the removal at `position`.
[[nodiscard]] long double FigureAt(const v1::Curve& curve, int position);
[[nodiscard]] double CostAt(const v1::Curve& curve, int position);
[[nodiscard]] double ShareAt(const v1::Curve& curve, int position);

// Here `largest_components` is the largest one after each removal. A curve with weights, sources or
// a distance has `objectives` in the place of that and `pair_counts`.
void AddCurve(const v1::Curve& curve, Json& object);

// For each removal: the node or the edge's ends, rank, cost so far, those same figures, and share.
[[nodiscard]] std::string OrderAsCsv(std::span<const formats::Removed> removed, bool of_edges,
                                     const v1::Curve& curve);

[[nodiscard]] std::string OrderAsSvg(
    const v1::Solution& solution,
    const google::protobuf::RepeatedPtrField<v1::Baseline>& baselines);

}  // namespace k2ga::app
