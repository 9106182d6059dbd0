#pragma once

#include <absl/status/statusor.h>

#include <filesystem>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// The values of ReadOptions::format.
[[nodiscard]] std::vector<std::string> FormatNames();

// Reads a graph in any of the formats of docs/formats.md. The content decides which, and where it
// cannot, the extension of `file_name`. INVALID_ARGUMENT names the file, the line and the cause.
[[nodiscard]] absl::StatusOr<ParsedGraph> ReadGraph(std::string bytes, const std::string& file_name,
                                                    const ReadOptions& options);

// "-" is standard input.
[[nodiscard]] absl::StatusOr<ParsedGraph> ReadGraphFile(const std::filesystem::path& path,
                                                        const ReadOptions& options);

}  // namespace k2ga::formats
