#pragma once

#include <span>
#include <string>

#include "client/app/json.h"
#include "k2ga/v1/solve.pb.h"

// An order of removal as text for programs, and as a plot.
namespace k2ga::app {

// The objective after each removal.
[[nodiscard]] const google::protobuf::RepeatedField<int64_t>& ValuesOf(const v1::Curve& curve);
// The cost so far, and the objective's share, after the removal at `position`.
[[nodiscard]] double CostAt(const v1::Curve& curve, int position);
[[nodiscard]] double ShareAt(const v1::Curve& curve, int position);

// Here `largest_components` is the largest one after each removal.
void AddCurve(const v1::Curve& curve, Json& object);

// node, rank, cost so far, largest component, connected pairs and share, for each removal.
[[nodiscard]] std::string OrderAsCsv(std::span<const std::string> names, const v1::Curve& curve);

[[nodiscard]] std::string OrderAsSvg(
    const v1::Curve& curve, const google::protobuf::RepeatedPtrField<v1::Baseline>& baselines);

}  // namespace k2ga::app
