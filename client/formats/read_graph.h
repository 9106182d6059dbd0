#pragma once

#include <absl/status/statusor.h>

#include <filesystem>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// The values of ReadOptions::format.
[[nodiscard]] std::vector<std::string> FormatNames();

// The FILE of FILE#NAME, unless the whole is a file itself.
[[nodiscard]] std::string FileOfPath(const std::string& path);

// Reads a file from disk. "-" is standard input, and FILE#NAME a member of an archive or workbook.
[[nodiscard]] absl::StatusOr<InputFile> LoadFile(const std::string& path);

// Reads files in any of the formats of docs/formats.md as one graph, in which equal names are one
// node, and adds the nodes of `node_table` if there is one. INVALID_ARGUMENT names the file, the
// line and the cause.
[[nodiscard]] absl::StatusOr<ParsedGraph> ReadGraph(std::vector<InputFile> files,
                                                    InputFile node_table,
                                                    const ReadOptions& options);

// Likewise for one file.
[[nodiscard]] absl::StatusOr<ParsedGraph> ReadGraph(std::string bytes, const std::string& file_name,
                                                    const ReadOptions& options);
[[nodiscard]] absl::StatusOr<ParsedGraph> ReadGraphFile(const std::filesystem::path& path,
                                                        const ReadOptions& options);

}  // namespace k2ga::formats
