#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <malloc.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "common/duration.h"
#include "common/files.h"
#include "common/machine.h"
#include "server/rpc/server.h"
#include "server/runtime/log.h"

namespace k2ga {
namespace {

constexpr int kBadUsage = 2;

// Adds flags that can each be set by an environment variable too.
class ServerFlags {
 public:
  explicit ServerFlags(CLI::App& app) : app_(app) {}

  template <typename T>
  CLI::Option* Add(const std::string& name, T& value, const std::string& help) {
    return WithVariable(name, app_.add_option("--" + name, value, help))->capture_default_str();
  }

  CLI::Option* AddBytes(const std::string& name, int64_t& value, const std::string& help) {
    return Add(name, value, help)->transform(CLI::AsSizeValue(false));
  }

  CLI::Option* AddTime(const std::string& name, Seconds& value, const std::string& help) {
    const auto set = [name, &value](const std::string& text) {
      value = Seconds(ParseSeconds(text).value_or(0));
      if (value.count() <= 0) {
        throw CLI::ValidationError("--" + name, text + " is not a positive time such as 30s");
      }
    };
    return WithVariable(name, app_.add_option_function<std::string>("--" + name, set, help))
        ->type_name("TIME")
        ->default_str(absl::FormatDuration(absl::Seconds(value.count())));
  }

 private:
  static CLI::Option* WithVariable(const std::string& name, CLI::Option* option) {
    return option->envname("K2GA_SERVER_" +
                           absl::AsciiStrToUpper(absl::StrReplaceAll(name, {{"-", "_"}})));
  }

  CLI::App& app_;
};

void AddServingFlags(ServerFlags& flags, ServerOptions& options) {
  flags.Add("listen", options.listen, "HOST:PORT or unix:PATH; port 0 picks a free one");
  flags.Add("metrics-listen", options.metrics_listen, "IP:PORT for Prometheus; off by default");
  flags.Add("health-listen", options.health_listen,
            "HOST:PORT that serves gRPC health without TLS, for probes; off by default");
  flags.Add("advertise", options.dispatcher.advertised_address,
            "This replica's IP:PORT as a proxy sees it, for routing by solve id");
  flags.Add("workers", options.dispatcher.workers, "Search threads; the default is the CPU quota")
      ->check(CLI::Range(1, 4096));
  flags.AddTime("grace-period", options.grace_period, "How long a shutdown waits for calls");
  flags.Add("until-stdin-closes", options.until_stdin_closes,
            "true to shut down when standard input closes, and so with a parent process");
  flags.Add("own-folder", options.own_folder,
            "The folder of a unix: address, to remove on exit if it is empty");
  flags.Add("model-store", options.model_store, "The folder that holds gat/<version>/");
  flags.AddTime("model-poll", options.model_poll, "How often to look for new model versions");
  flags
      .Add("engine", options.engine, "What runs the model; auto is LibTorch where it is installed")
      ->check(CLI::IsMember({"auto", "builtin", "libtorch"}));
  flags.Add("device", options.device, "Where the model runs: auto, cpu, cuda or cuda:N");
  CLI::Option* const cert = flags.Add("tls-cert", options.tls_cert, "PEM certificate chain");
  flags.Add("tls-key", options.tls_key, "PEM private key")->needs(cert);
  cert->needs("--tls-key");
  flags.Add("tls-client-ca", options.tls_client_ca, "Require client certificates from this CA")
      ->needs(cert);
  flags.Add("token-file", options.token_file, "Require bearer tokens: NAME TOKEN [operator] lines");
}

void AddLimitFlags(ServerFlags& flags, ServerOptions& options) {
  const auto up_to = [](int64_t most) { return CLI::Range(int64_t{1}, most); };
  Limits& limits = options.dispatcher.limits;
  flags.Add("max-nodes", limits.max_nodes, "Nodes in one graph")->check(up_to(Graph::kMaxNodes));
  flags.Add("max-edges", limits.max_edges, "Edges in one graph")->check(up_to(Graph::kMaxEdges));
  flags.AddBytes("max-message-size", limits.max_message_bytes, "The size of one request")
      ->check(up_to(INT32_MAX));
  flags.AddTime("max-time-limit", limits.max_time_limit, "The time limit of one solve");
  // Each task has a stack mapping of its own, and a process may have about 65,000 mappings.
  flags.Add("max-jobs", limits.max_jobs, "Solves, predictions and evaluations at once")
      ->check(up_to(10'000));
  flags
      .AddBytes("max-memory", limits.max_memory_bytes,
                "Their estimated memory; the default is 3/4 of what the container may use")
      ->check(up_to(INT64_MAX));
  flags.Add("max-inferences", options.max_inferences, "Large inferences at once")
      ->check(up_to(1024));
  Retention& retention = options.dispatcher.retention;
  flags.Add("keep-finished", retention.count, "Finished solves that stay readable")
      ->check(CLI::Range(0, 10'000));
  flags.AddTime("keep-finished-for", retention.time, "How long they stay");
  flags.AddBytes("keep-finished-size", retention.bytes, "The memory that they may take");
}

int Main(int argc, char** argv) {
  ServerOptions options;
  options.dispatcher.workers = AvailableCpus();
  options.dispatcher.limits.max_memory_bytes = AvailableMemoryBytes() / 4 * 3;
  // The build tree has the same layout as an installation.
  options.model_store = ProgramFolder().parent_path() / "share/k2ga/model_store";
  std::string log_level = "info";
  const std::map<std::string, LogLevel> levels{
      {"info", LogLevel::kInfo}, {"warning", LogLevel::kWarning}, {"error", LogLevel::kError}};

  CLI::App app("The k2ga critical node service.", "k2ga-server");
  app.set_version_flag("--version", K2GA_VERSION);
  ServerFlags flags(app);
  AddServingFlags(flags, options);
  AddLimitFlags(flags, options);
  flags.Add("log-level", log_level, "The least that is logged")->check(CLI::IsMember(levels));
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadUsage;
  }
  SetLogLevel(levels.at(log_level));

  // Fixed thresholds: a large graph's arrays go back to the system when its solve ends, while the
  // tensors of an inference chunk are reused without page faults.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);

  const absl::Status status = Serve(options);
  if (!options.own_folder.empty())
    rmdir(options.own_folder.c_str());  // gRPC has removed its socket.
  if (status.ok()) return 0;
  Log(LogLevel::kError, "cannot start", {{"cause", std::string(status.message())}});
  return absl::IsInvalidArgument(status) ? kBadUsage : 1;
}

}  // namespace
}  // namespace k2ga

int main(int argc, char** argv) try {
  return k2ga::Main(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "k2ga-server: " << error.what() << '\n';
  return 1;
}
