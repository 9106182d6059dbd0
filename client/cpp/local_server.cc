#include "client/cpp/local_server.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>
#include <vector>

#include "common/files.h"

namespace k2ga {
namespace {

namespace fs = std::filesystem;

std::string ServerProgram() {
  if (const char* const chosen = std::getenv("K2GA_SERVER_PROGRAM")) return chosen;
  const fs::path sibling = ProgramFolder() / "k2ga-server";
  return access(sibling.c_str(), X_OK) == 0 ? sibling.string() : "k2ga-server";
}

// This process's, less the settings that are meant for a shared server. Its one user needs no
// protection from large requests, but can still set limits: the first entry for a name counts.
std::vector<std::string> ServerEnvironment(const std::string& folder) {
  std::vector<std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    bool shared_only = false;
    for (const char* name : {"TLS_", "TOKEN_", "METRICS_", "HEALTH_", "ADVERTISE"}) {
      shared_only |= variable.starts_with(std::string("K2GA_SERVER_") + name);
    }
    if (!shared_only) variables.push_back(variable);
  }
  variables.insert(variables.end(),
                   {"K2GA_SERVER_LOG_LEVEL=warning", "K2GA_SERVER_MAX_NODES=1000000000",
                    "K2GA_SERVER_MAX_EDGES=1000000000", "K2GA_SERVER_MAX_TIME_LIMIT=8760h",
                    "K2GA_SERVER_MAX_MESSAGE_SIZE=2147483647", "K2GA_SERVER_OWN_FOLDER=" + folder});
  // LibTorch takes longer to load than most solves do, so it is only for those who ask for a
  // device.
  if (std::getenv("K2GA_SERVER_DEVICE") == nullptr)
    variables.emplace_back("K2GA_SERVER_ENGINE=builtin");
  return variables;
}

std::vector<char*> Pointers(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  for (std::string& each : strings) pointers.push_back(each.data());
  pointers.push_back(nullptr);
  return pointers;
}

absl::Status Failure(const std::string& what) {
  return absl::InternalError("cannot " + what + ": " + std::generic_category().message(errno));
}

}  // namespace

absl::StatusOr<std::unique_ptr<LocalServer>> LocalServer::Start() {
  std::unique_ptr<LocalServer> server(new LocalServer);
  // A socket's path must fit into about a hundred bytes.
  constexpr size_t kLongestFolder = 70;
  std::error_code error;
  fs::path temporary = fs::temp_directory_path(error);
  if (error || temporary.string().size() > kLongestFolder) temporary = "/tmp";
  std::string folder = temporary / "k2ga-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return Failure("create a folder in " + temporary.string());
  server->folder_ = folder;

  std::vector<std::string> arguments{ServerProgram(), "--listen", server->Address()};
  std::vector<std::string> environment = ServerEnvironment(folder);
  const std::vector<char*> argv = Pointers(arguments);
  const std::vector<char*> envp = Pointers(environment);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return Failure("create a pipe");
  server->output_ = ends[0];
  const pid_t parent = getpid();
  server->pid_ = fork();
  if (server->pid_ == 0) {
    // In a group of its own, so that Ctrl-C reaches only the client, which then asks for the
    // answer.
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(ends[1], STDOUT_FILENO);
    if (getppid() == parent) execvpe(argv[0], argv.data(), envp.data());
    _exit(EXIT_FAILURE);
  }
  close(ends[1]);
  if (server->pid_ < 0) return Failure("start k2ga-server");
  return server;
}

absl::StatusOr<std::string> LocalServer::WaitForAddress() const {
  for (char byte = 0; byte != '\n';) {
    const ssize_t count = read(output_, &byte, 1);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      return absl::InternalError(ServerProgram() +
                                 " did not start; is it installed? To use a "
                                 "server that runs elsewhere, give --server");
    }
  }
  return Address();
}

void LocalServer::Stop() {
  // It stores nothing, so there is nothing to wait for.
  if (const pid_t pid = std::exchange(pid_, -1); pid > 0) {
    kill(pid, SIGKILL);
    waitpid(pid, nullptr, 0);
  }
  if (output_ >= 0) close(std::exchange(output_, -1));
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(std::exchange(folder_, {}), ignored);
}

}  // namespace k2ga
