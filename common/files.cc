#include "common/files.h"

#include <absl/strings/str_cat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace k2ga {
namespace {

namespace fs = std::filesystem;
using File = std::unique_ptr<FILE, int (*)(FILE*)>;

absl::Status Failure(const char* verb, const fs::path& path) {
  return absl::InvalidArgumentError(absl::StrCat("cannot ", verb, " ", path.string(), ": ",
                                                 std::generic_category().message(errno)));
}

bool WriteInPlace(const fs::path& path, std::string_view contents) {
  const File file(std::fopen(path.c_str(), "wb"), std::fclose);
  return file && std::fwrite(contents.data(), 1, contents.size(), file.get()) == contents.size() &&
         std::fflush(file.get()) == 0;
}

}  // namespace

absl::StatusOr<std::string> ReadFile(const fs::path& path) {
  // Opening /dev/stdin anew fails for a socket, or for a pipe that another user made.
  const File file(
      path == "/dev/stdin" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rb"),
      std::fclose);
  if (!file) return Failure("read", path);
  std::string contents;
  std::error_code unknown;
  if (const auto size = fs::file_size(path, unknown); !unknown) contents.reserve(size);
  std::array<char, 1 << 16> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    contents.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) return Failure("read", path);
  return contents;
}

absl::Status WriteFile(const fs::path& path, std::string_view contents) {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    return WriteInPlace(path, contents) ? absl::OkStatus() : Failure("write", path);
  }
  const fs::path partial = absl::StrCat(path.string(), ".", getpid(), ".partial");
  if (WriteInPlace(partial, contents) && std::rename(partial.c_str(), path.c_str()) == 0) {
    return absl::OkStatus();
  }
  absl::Status failure = Failure("write", path);
  fs::remove(partial, ignored);
  return failure;
}

fs::path ProgramFolder() {
  std::error_code ignored;
  return fs::read_symlink("/proc/self/exe", ignored).parent_path();
}

}  // namespace k2ga
