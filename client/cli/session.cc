#include "client/cli/session.h"

#include <absl/strings/ascii.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <utility>

#include "client/app/export.h"
#include "client/app/probability.h"
#include "client/app/solve_options.h"
#include "client/formats/read_graph.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::cli {
namespace {

namespace fs = std::filesystem;

bool IsFile(const std::string& name) {
  std::error_code ignored;
  return name == "-" || fs::exists(formats::FileOfPath(name), ignored);
}

// What is no file is the name of an attribute.
void TakeForAttribute(formats::InputFile& file, std::string& column) {
  if (column.empty() && !IsFile(file.name)) column = std::exchange(file.name, "");
}

bool NeedsEdgeAttributes(const Arguments& arguments) {
  const app::SolveSettings& settings = arguments.solve;
  const auto is_condition = [](const std::string& list) {
    return list.find('=') != std::string::npos && !IsFile(list);
  };
  const bool of_links = (settings.costs.name.empty() && !settings.cost_column.empty()) ||
                        is_condition(settings.protect.name) || is_condition(arguments.remove);
  return (settings.remove_edges && of_links) || is_condition(settings.already_removed_edges.name) ||
         app::NamesAttribute(settings.probability) ||
         std::ranges::any_of(arguments.outputs, [](const std::string& output) {
           return app::FormatOf(output) == "graphml" || app::FormatOf(output) == "geojson";
         });
}

bool NeedsLinkDetails(const Arguments& arguments) {
  return arguments.solve.remove_edges || arguments.weak_points || arguments.reading.link_details ||
         !arguments.solve.already_removed_edges.name.empty() || !arguments.outputs.empty();
}

sigset_t HandledSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, number);
  return signals;
}

}  // namespace

absl::StatusOr<formats::InputFile> LoadList(const std::string& name) {
  if (IsFile(name)) return formats::LoadFile(name);
  return formats::InputFile{.name = name, .typed = true};
}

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

absl::StatusOr<SharedGraph> Session::ReadInput() {
  K2GA_RETURN_IF_ERROR(StartServer());
  return ReadFiles();
}

absl::StatusOr<SharedGraph> Session::ReadFiles() {
  app::SolveSettings& settings = arguments_.solve;
  settings.node_column = arguments_.reading.node_column;
  settings.label = app::LabelOf(arguments_.files);
  TakeForAttribute(settings.costs, settings.cost_column);
  TakeForAttribute(settings.weights, settings.weight_column);
  arguments_.reading.edge_attributes = NeedsEdgeAttributes(arguments_);
  arguments_.reading.link_details = NeedsLinkDetails(arguments_);
  app::AdaptReading(settings, arguments_.reading);
  for (const app::SolveOption& option : app::SolveOptions()) {
    formats::InputFile* const file = app::FileOf(option, settings);
    if (file == nullptr || file->name.empty()) continue;
    K2GA_ASSIGN_OR_RETURN(*file, app::TakesList(option) || app::TakesAttribute(option)
                                     ? LoadList(file->name)
                                     : formats::LoadFile(file->name));
    file->max_bytes = arguments_.reading.max_bytes;
  }
  std::vector<formats::InputFile> files;
  for (const std::string& path : arguments_.files) {
    K2GA_ASSIGN_OR_RETURN(files.emplace_back(), formats::LoadFile(path));
  }
  formats::InputFile node_table;
  if (!arguments_.node_table.empty()) {
    K2GA_ASSIGN_OR_RETURN(node_table, formats::LoadFile(arguments_.node_table));
  }
  K2GA_ASSIGN_OR_RETURN(
      formats::ParsedGraph graph,
      formats::ReadGraph(std::move(files), std::move(node_table), arguments_.reading));
  app::NoteUseOfWeights(settings.probability, graph);
  std::cerr << "Read " << graph.Summary() << ".\n";
  K2GA_RETURN_IF_ERROR(app::TakeWhatTheFileKnows(graph, settings));
  if (settings.own_supply) std::cerr << settings.own_supply->description << '\n';
  return std::make_shared<const formats::ParsedGraph>(std::move(graph));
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
  if (arguments_.outputs.empty() && arguments_.components.empty()) stop_.request_stop();
}

absl::Status Session::CheckOutputs() const {
  std::vector<std::string> inputs = arguments_.files;
  inputs.push_back(arguments_.node_table);
  for (const app::SolveOption& option : app::SolveOptions()) {
    const auto* const file = std::get_if<formats::InputFile app::SolveSettings::*>(&option.field);
    // An answer may replace the one that it started from.
    if (file != nullptr && *file != &app::SolveSettings::start)
      inputs.push_back((arguments_.solve.**file).name);
  }
  std::vector<std::string> outputs = arguments_.outputs;
  if (std::ranges::count(outputs, arguments_.components) > 0)
    return absl::InvalidArgumentError("--components and --output name the same file");
  if (!arguments_.components.empty()) outputs.push_back(arguments_.components);
  for (const fs::path output : outputs) {
    const auto problem = [&](const char* cause) {
      return absl::InvalidArgumentError(
          (output == arguments_.components ? "--components " : "--output ") +
          formats::Printable(output.string()) + cause);
    };
    std::error_code ignored;
    for (const std::string& input : inputs) {
      if (fs::equivalent(output, formats::FileOfPath(input), ignored))
        return problem(" would overwrite an input file");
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
