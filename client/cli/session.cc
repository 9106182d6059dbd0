#include "client/cli/session.h"

#include <absl/strings/ascii.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "client/app/solve_options.h"
#include "client/formats/read_graph.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::cli {
namespace {

namespace fs = std::filesystem;

sigset_t HandledSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, number);
  return signals;
}

}  // namespace

Session::Session(Arguments arguments) : arguments_(std::move(arguments)) {
  const sigset_t signals = HandledSignals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  signals_ = std::jthread([this](const std::stop_token& closing) { HandleSignals(closing); });
}

Session::~Session() {
  signals_.request_stop();
  pthread_kill(signals_.native_handle(), SIGINT);
  signals_.join();
}

void Session::HandleSignals(const std::stop_token& closing) {
  const sigset_t signals = HandledSignals();
  for (int number = 0; sigwait(&signals, &number) == 0 && !closing.stop_requested();) {
    if (!catching_.exchange(false)) {
      const std::scoped_lock lock(mutex_);
      if (server_) server_->Stop();
      _exit(128 + number);
    }
    // Stopping may wait for the server, and a second Ctrl-C must still be heard.
    stopper_ = std::jthread([this] { stop_.request_stop(); });
  }
}

absl::StatusOr<formats::ParsedGraph> Session::ReadInput() {
  K2GA_RETURN_IF_ERROR(StartServer());
  for (const app::SolveOption& option : app::SolveOptions()) {
    app::NamedBytes* const file = app::FileOf(option, arguments_.solve);
    if (file == nullptr || file->name.empty()) continue;
    K2GA_ASSIGN_OR_RETURN(file->bytes, ReadFile(file->name));
  }
  K2GA_ASSIGN_OR_RETURN(formats::ParsedGraph graph,
                        formats::ReadGraphFile(arguments_.file, arguments_.reading));
  std::cerr << "Read " << graph.Summary() << ".\n";
  return graph;
}

absl::Status Session::StartServer() {
  const std::scoped_lock lock(mutex_);
  if (server_ || !arguments_.connection.address.empty()) return absl::OkStatus();
  K2GA_ASSIGN_OR_RETURN(server_, LocalServer::Start());
  return absl::OkStatus();
}

absl::StatusOr<Client> Session::Connect() {
  K2GA_RETURN_IF_ERROR(StartServer());
  if (server_) {
    K2GA_ASSIGN_OR_RETURN(const std::string address, server_->WaitForAddress());
    return Client::Create({.address = address, .patience = {}});
  }
  ClientOptions options = arguments_.connection;
  if (!arguments_.token_file.empty()) {
    K2GA_ASSIGN_OR_RETURN(options.token, ReadFile(arguments_.token_file));
  } else if (const char* const token = std::getenv("K2GA_TOKEN")) {
    options.token = token;
  }
  absl::StripAsciiWhitespace(&options.token);
  return Client::Create(options);
}

std::stop_token Session::CatchInterrupt() {
  catching_ = true;
  return stop_.get_token();
}

void Session::Print(const std::string& text) {
  if (std::cout << text << std::flush) return;
  output_failed_ = true;
  // With files to write, the work is still of use.
  if (arguments_.outputs.empty()) stop_.request_stop();
}

absl::Status Session::CheckOutputs() const {
  std::vector<std::string> inputs{arguments_.file};
  for (const app::SolveOption& option : app::SolveOptions()) {
    const auto* const file = std::get_if<app::NamedBytes app::SolveSettings::*>(&option.field);
    // An answer may replace the one that it started from.
    if (file != nullptr && *file != &app::SolveSettings::start)
      inputs.push_back((arguments_.solve.**file).name);
  }
  for (const fs::path output : arguments_.outputs) {
    const auto problem = [&](const char* cause) {
      return absl::InvalidArgumentError("--output " + formats::Printable(output.string()) + cause);
    };
    std::error_code ignored;
    for (const std::string& input : inputs) {
      if (fs::equivalent(output, input, ignored)) return problem(" would overwrite an input file");
    }
    if (fs::is_directory(output, ignored)) return problem(" is a folder");
    const fs::path place =
        fs::exists(output, ignored) ? output : fs::absolute(output, ignored).parent_path();
    if (access(place.c_str(), W_OK) != 0)
      return problem(" cannot be written: its folder is missing or read-only");
  }
  return absl::OkStatus();
}

}  // namespace k2ga::cli
