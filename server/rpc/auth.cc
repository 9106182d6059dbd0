#include "server/rpc/auth.h"

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include <vector>

#include "common/files.h"
#include "common/status_macros.h"
#include "server/model/weights_file.h"

namespace k2ga {

absl::StatusOr<Authenticator> Authenticator::FromFile(const std::filesystem::path& path) {
  constexpr size_t kMinTokenLength = 16;
  K2GA_ASSIGN_OR_RETURN(const std::string text, ReadFile(path));
  Authenticator result;
  int number = 0;
  const auto problem = [&](const char* cause) {
    return absl::InvalidArgumentError(absl::StrCat(path.string(), ", line ", number, ": ", cause));
  };
  for (const absl::string_view line :
       absl::StrSplit(absl::StripPrefix(text, "\xEF\xBB\xBF"), '\n')) {
    ++number;
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (words.empty() || words[0][0] == '#') continue;
    const bool is_operator = words.size() == 3 && words[2] == "operator";
    if (words.size() != 2 && !is_operator) {
      return problem("expected NAME TOKEN, or NAME TOKEN operator");
    }
    if (words[1].size() < kMinTokenLength) return problem("a token needs 16 characters or more");
    if (!result.callers_.emplace(Sha256Hex(words[1]), Caller{words[0], is_operator}).second) {
      return problem("this token is on an earlier line too");
    }
  }
  if (result.callers_.empty()) return absl::InvalidArgumentError(path.string() + " holds no token");
  return result;
}

absl::StatusOr<Caller> Authenticator::Authenticate(const std::string& authorization) const {
  if (callers_.empty()) return Caller{"", true};
  const std::string scheme = "Bearer ";
  if (!absl::StartsWithIgnoreCase(authorization, scheme)) {
    return absl::UnauthenticatedError("this server needs a token: authorization: Bearer TOKEN");
  }
  const auto found = callers_.find(Sha256Hex(authorization.substr(scheme.size())));
  if (found == callers_.end()) return absl::UnauthenticatedError("the token is not known");
  return found->second;
}

}  // namespace k2ga
