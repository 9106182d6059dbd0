#pragma once

#include <absl/status/statusor.h>

#include <string>

// How the Python package has its results shown by the same code as the command line's.
namespace k2ga::app {

// `bundle` is a JSON object with `request` and `results` (each a `message`, and in a sweep its
// `budget`), all in base64; `names`; the `details` of graph_json.h; `notes`; `weights`, the name of
// their attribute; and `command`. The format is one of Export's, or text, fragment or picture.
[[nodiscard]] absl::StatusOr<std::string> RenderBundle(const std::string& bundle,
                                                       const std::string& format);

}  // namespace k2ga::app
