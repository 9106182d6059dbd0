#pragma once

#include <absl/status/statusor.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace k2ga {

// Errors name the file and the system's reason.
[[nodiscard]] absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path);

// Replaces a regular file in one step, so that a failure leaves the old contents.
[[nodiscard]] absl::Status WriteFile(const std::filesystem::path& path, std::string_view contents);

// The folder of the running program.
[[nodiscard]] std::filesystem::path ProgramFolder();

}  // namespace k2ga
