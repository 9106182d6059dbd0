#pragma once

#include <absl/status/statusor.h>

#include <filesystem>
#include <map>
#include <string>

namespace k2ga {

struct Caller {
  std::string name;
  bool is_operator = false;

  [[nodiscard]] bool MaySee(const std::string& owner) const { return is_operator || owner == name; }
};

// Maps bearer tokens to callers. Immutable.
class Authenticator {
 public:
  // Lets everyone in, as one nameless operator.
  Authenticator() = default;

  // Each line is `NAME TOKEN` or `NAME TOKEN operator`; `#` starts a comment line.
  [[nodiscard]] static absl::StatusOr<Authenticator> FromFile(const std::filesystem::path& path);

  // `authorization` is the header's value.
  [[nodiscard]] absl::StatusOr<Caller> Authenticate(const std::string& authorization) const;

 private:
  // By the token's digest, so that a look-up's timing tells nothing about a token.
  std::map<std::string, Caller> callers_;
};

}  // namespace k2ga
