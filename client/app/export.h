#pragma once

#include <absl/status/statusor.h>

#include <span>

#include "client/app/report/page.h"
#include "client/app/sweep.h"

// A result as the contents of a file.
namespace k2ga::app {

// The format that a file's extension names.
[[nodiscard]] std::string FormatOf(const std::string& file_name);

// Why a file of this name is not to be written, where its extension names a well-known format
// that is not among `written`. Empty if it is among them, unknown or absent.
[[nodiscard]] std::string ObjectionToOutput(const std::string& file_name,
                                            std::span<const std::string> written);

// As csv, json, html, svg, graphml, geojson or components, or else as a list. An order's svg is its
// curve; any other, and the last three, need the graph.
[[nodiscard]] absl::StatusOr<std::string> Export(const v1::SolveResponse& message,
                                                 const Inquiry& inquiry, const std::string& format);

// A sweep as json, html or svg, or else as csv. There must be a point.
[[nodiscard]] std::string Export(std::span<const SweepPoint> points, const Inquiry& inquiry,
                                 const std::string& format);

// One line of `k2ga sweep --json`, with its line end.
[[nodiscard]] std::string ToJsonLine(const SweepPoint& point, const Names& names);

// What the html shows, with as much of a long answer as `extent` says.
[[nodiscard]] PageParts PartsOf(const v1::SolveResponse& message, const Inquiry& inquiry,
                                Extent extent);
[[nodiscard]] PageParts PartsOf(std::span<const SweepPoint> points, const Inquiry& inquiry,
                                Extent extent);

}  // namespace k2ga::app
