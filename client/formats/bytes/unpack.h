#pragma once

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

struct TextFile {
  std::string text;
  // Such as ".csv", in lower case: of the innermost name, for what the content does not settle.
  std::string extension;
  std::vector<std::string> notes;
};

// Takes a file out of its compression, archive or workbook, and decodes it. Throws FormatError.
[[nodiscard]] TextFile OpenAsText(InputFile file, const ReadOptions& options);

}  // namespace k2ga::formats
