#pragma once

#include <mutex>
#include <stop_token>
#include <thread>

#include "client/cli/arguments.h"
#include "client/cpp/local_server.h"

namespace k2ga::cli {

using SharedGraph = std::shared_ptr<const formats::ParsedGraph>;

// Reads the file, or if there is none takes its name for a list that was typed.
[[nodiscard]] absl::StatusOr<formats::InputFile> LoadList(const std::string& name);

// What every command needs: its input, a server, and Ctrl-C. Create it before any other thread.
class Session {
 public:
  explicit Session(Arguments arguments);
  ~Session();

  // Reads FILE and the other input files, and says on standard error what it found.
  [[nodiscard]] absl::StatusOr<SharedGraph> ReadFiles();
  // The same, while a private server starts.
  [[nodiscard]] absl::StatusOr<SharedGraph> ReadInput();

  // To --server, or to a private server.
  [[nodiscard]] absl::StatusOr<Client> Connect();

  // Until this is called, Ctrl-C ends the program. From then on the first one requests a stop.
  [[nodiscard]] std::stop_token CatchInterrupt();

  // Writes to standard output at once. Requests a stop if nobody reads it any more.
  void Print(const std::string& text);

  // Before the work: whether each --output can be written, and is no input file.
  [[nodiscard]] absl::Status CheckOutputs() const;

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] bool output_failed() const { return output_failed_; }

 private:
  absl::Status StartServer();
  void HandleSignals(const std::stop_token& closing);

  Arguments arguments_;
  std::stop_source stop_;
  std::atomic<bool> catching_ = false;
  bool output_failed_ = false;
  std::mutex mutex_;
  std::unique_ptr<LocalServer> server_;
  std::jthread signals_;
  std::jthread stopper_;
};

}  // namespace k2ga::cli
