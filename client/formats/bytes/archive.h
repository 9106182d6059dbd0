#pragma once

#include <string>
#include <vector>

// Compressed files and archives, in memory: nothing is written to disk. These throw FormatError.
namespace k2ga::formats {

// Whether the bytes start as gzip, bzip2, xz or zstd data does.
[[nodiscard]] bool IsCompressed(std::string_view bytes);
[[nodiscard]] std::string Decompress(std::string_view packed, int64_t max_bytes);

// Whether they start as a zip or tar archive does.
[[nodiscard]] bool IsArchive(std::string_view bytes);
// Its regular files.
[[nodiscard]] std::vector<std::string> ListMembers(std::string_view archive);
[[nodiscard]] std::string ExtractMember(std::string_view archive, const std::string& name,
                                        int64_t max_bytes);

// Fails if `size` is past the limit on what a file may unpack to.
void CheckUnpackedSize(size_t size, int64_t max_bytes);

}  // namespace k2ga::formats
