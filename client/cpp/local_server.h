#pragma once

#include <absl/status/statusor.h>
#include <sys/types.h>

#include <filesystem>
#include <memory>
#include <string>

namespace k2ga {

// A private k2ga-server on a Unix socket that only this user can reach. It ends with this object,
// or with the thread that started it.
class LocalServer {
 public:
  // Returns at once, while the server loads its model. The program is $K2GA_SERVER_PROGRAM, or the
  // k2ga-server beside the running program, or the one on the PATH.
  [[nodiscard]] static absl::StatusOr<std::unique_ptr<LocalServer>> Start();

  ~LocalServer() { Stop(); }
  LocalServer(const LocalServer&) = delete;
  LocalServer& operator=(const LocalServer&) = delete;

  // Waits until it listens. Call it once.
  [[nodiscard]] absl::StatusOr<std::string> WaitForAddress() const;

  void Stop();

 private:
  LocalServer() = default;

  [[nodiscard]] std::string Address() const { return "unix:" + (folder_ / "socket").string(); }

  std::filesystem::path folder_;
  pid_t pid_ = -1;
  int output_ = -1;
};

}  // namespace k2ga
