#include <CLI/CLI.hpp>
#include <functional>
#include <iostream>

#include "client/app/export.h"
#include "client/app/reading_options.h"
#include "client/app/solve_options.h"
#include "client/cli/commands.h"
#include "client/cli/help.h"
#include "client/formats/text.h"
#include "common/duration.h"

namespace k2ga::cli {
namespace {

constexpr int kBadUsage = 2;

using Command = absl::Status (*)(Session&);

// CLI11 would read -1 as the largest unsigned number.
const CLI::Validator kWhole(
    [](const std::string& text) {
      const bool digits =
          !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
      return digits ? "" : text + " is not a whole number from 0 up";
    },
    "");

// An unset variable of the shell must not turn a question about chances into one without.
const CLI::Validator kNotEmpty(
    [](const std::string& text) { return text.empty() ? "it is empty" : ""; }, "");

// Refuses the name of a file to write if its extension promises a format other than these.
CLI::Validator WrittenAs(const std::vector<std::string>& extensions) {
  return {
      [extensions](const std::string& name) { return app::ObjectionToOutput(name, extensions); },
      ""};
}

// Adds the groups of flags that commands share.
class Flags {
 public:
  Flags(CLI::App& command, Arguments& arguments) : command_(command), arguments_(arguments) {}

  template <typename Value>
  CLI::Option* Add(const std::string& name, Value& value, const std::string& help) {
    CLI::Option* const option = command_.add_option(name, value, help)->group(group_);
    if constexpr (std::is_unsigned_v<Value>) option->check(kWhole);
    if (name == "--probability") option->check(kNotEmpty);
    return option;
  }

  Flags& Json() {
    command_.add_flag("--json", arguments_.json, "Print JSON only on standard output");
    return *this;
  }

  Flags& Outputs(const std::string& help, const std::vector<std::string>& extensions) {
    Add("-o,--output", arguments_.outputs, help + "; may be repeated")
        ->allow_extra_args(false)
        ->check(WrittenAs(extensions));
    return *this;
  }

  Flags& File(bool required = true) {
    Add("FILE", arguments_.files,
        "The graph, or - for standard input; several files make one graph")
        ->required(required);
    Add("--nodes", arguments_.node_table,
        "A table of nodes: their attributes, and those without an edge");
    group_ = "Reading FILE (all worked out from it by default)";
    formats::ReadOptions& reading = arguments_.reading;
    for (const app::ReadingOption& option : app::ReadingOptions()) AddOption(option);
    command_.get_option("--source-column")->needs("--target-column");
    command_.get_option("--target-column")->needs("--source-column");
    Add("--max-unpacked-size", reading.max_bytes, "The most that it may unpack to; 4GiB")
        ->transform(CLI::AsSizeValue(false));
    Add("--max-file-nodes", reading.max_nodes, "The most nodes that it may have; 50000000")
        ->check(CLI::Range(1, 1'000'000'000));
    return *this;
  }

  Flags& Problem() {
    for (const app::SolveOption& option : app::SolveOptions()) {
      group_ = option.group == app::SolveOption::Group::kProblem ? "Problem" : "Search";
      if (command_.get_option_no_throw("--" + option.name) == nullptr) AddOption(option);
    }
    return PaperParameters();
  }

  // One of the options of a solve.
  Flags& Only(const std::string& name) {
    AddOption(*std::ranges::find(app::SolveOptions(), name, &app::SolveOption::name));
    return *this;
  }

  Flags& WhatIsCounted() {
    return Only("objective")
        .Only("distance")
        .Only("weights")
        .Only("weight-column")
        .Only("sources")
        .Flow();
  }

  Flags& Flow() { return Only("flow").Only("supplies").Only("capacities").Only("reactances"); }

  CLI::Option* Until() {
    return Add("--until", arguments_.solve.until,
               "The order ends once the objective is below this share; 10%");
  }

  Flags& Verbose() {
    command_.add_flag("--verbose", arguments_.verbose,
                      "Also print what each operator of the search did");
    return *this;
  }

  Flags& Server(bool required = false) {
    group_ = "Server";
    ClientOptions& connection = arguments_.connection;
    Add("--server", connection.address,
        required ? "HOST:PORT" : "HOST:PORT; by default a private one is started")
        ->envname("K2GA_SERVER")
        ->required(required);
    command_.add_flag("--tls", connection.tls, "Use TLS, trusting the system's roots")
        ->group(group_);
    Add("--tls-ca", connection.ca_file, "Use TLS, trusting this CA");
    Add("--tls-cert", connection.cert_file, "A client certificate, for mutual TLS");
    Add("--tls-key", connection.key_file, "Its key");
    Add("--token-file", arguments_.token_file, "A file with a bearer token; or set K2GA_TOKEN");
    const auto set_patience = [&connection](const std::string& text) {
      const std::optional<double> seconds = ParseSeconds(text);
      if (!seconds || *seconds < 0)
        throw CLI::ValidationError("--patience", "not a time such as 30s");
      connection.patience = std::chrono::milliseconds(std::llround(*seconds * 1000));
    };
    command_
        .add_option_function<std::string>(
            "--patience", set_patience,
            "How long a solve that has lost its server looks for another; 5s")
        ->group(group_);
    return *this;
  }

 private:
  void AddOption(const app::SolveOption& option) {
    std::visit(
        [&](auto field) { AddField("--" + option.name, arguments_.solve.*field, option.help); },
        option.field);
  }

  template <typename Value>
  void AddField(const std::string& name, Value& value, const std::string& help) {
    if constexpr (std::is_same_v<Value, formats::InputFile>) {
      Add(name, value.name, help);
    } else if constexpr (std::is_same_v<Value, bool>) {
      command_.add_flag(name, value, help)->group(group_);
    } else {
      Add(name, value, help);
    }
  }

  void AddOption(const app::ReadingOption& option) {
    const auto set = [&option, &reading = arguments_.reading](const std::string& text) {
      app::SetOption(option, text, reading);
    };
    const std::string name = "--" + option.name;
    if (std::holds_alternative<bool formats::ReadOptions::*>(option.field)) {
      command_
          .add_flag_callback(
              name, [set] { set(""); }, option.help)
          ->group(group_);
      return;
    }
    CLI::Option* const added =
        command_.add_option_function<std::string>(name, set, option.help)->group(group_);
    if (!option.choices.empty()) added->check(CLI::IsMember(option.choices));
    if (std::holds_alternative<std::vector<std::string> formats::ReadOptions::*>(option.field))
      added->trigger_on_parse();
  }

  template <typename Value>
  void Paper(const std::string& name, void (v1::PaperParameters::*setter)(Value),
             const char* help) {
    const auto set = [&paper = arguments_.solve.paper, setter](Value value) {
      (paper.*setter)(value);
    };
    CLI::Option* const option = command_.add_option_function<Value>(name, set, help)->group(group_);
    if constexpr (std::is_unsigned_v<Value>) option->check(kWhole);
  }

  Flags& PaperParameters() {
    using Table = v1::PaperParameters;
    group_ = "With --algorithm k2ga";
    Paper("--population-size", &Table::set_population_size, "20");
    Paper("--crossover-probability", &Table::set_crossover_probability, "0.9");
    Paper("--diversity-weight", &Table::set_diversity_weight, "0.6");
    Paper("--max-idle-swaps", &Table::set_max_idle_swaps, "The paper's MaxIter; 1500");
    Paper("--cut-node-swaps", &Table::set_cut_node_swaps, "The paper's limit_num; 100");
    Paper("--long-improvement-factor", &Table::set_long_improvement_factor,
          "For --init random-long; 20");
    const auto disable = [&paper = arguments_.solve.paper] { paper.set_no_cut_nodes(true); };
    command_.add_flag_callback("--no-cut-nodes", disable, "Never prefer cut nodes")->group(group_);
    return *this;
  }

  CLI::App& command_;
  Arguments& arguments_;
  std::string group_ = "Options";
};

// Adds a command, by its name, its help and its function.
using AddCommand = std::function<Flags(const char*, const char*, Command)>;

void AddSearchCommands(CLI::App& app, Arguments& arguments, const AddCommand& add) {
  app::SolveSettings& settings = arguments.solve;

  Flags solve = add("solve", "Find the nodes or links whose removal does most", Solve);
  solve.Add("-k", settings.k, "How many to remove: 10, or 5%");
  solve.Only("objective");
  solve.Add("--target", settings.target, "Stop at this objective: a number, or a percentage");
  app.get_subcommand("solve")->add_flag("--fewest-nodes", settings.fewest_nodes,
                                        "Instead of -k: reach --target at the least cost");
  solve.Add("--components", arguments.components, "Write a CSV of every node's component")
      ->check(WrittenAs({"csv"}));
  solve.Json()
      .Verbose()
      .Outputs(
          "Write a page (.html), its picture (.svg), .csv, .graphml, .geojson, .json, or else a "
          "list",
          {"html", "svg", "csv", "graphml", "geojson", "json", "txt"})
      .File()
      .Problem()
      .Server();

  Flags sweep = add("sweep", "Solve for a range of budgets", Sweep);
  app.get_subcommand("sweep")->preparse_callback([&](size_t) { settings.time_limit = "2s"; });
  sweep.Add("-k", settings.k, "The budgets: TO, FROM:TO, FROM:TO:STEP, or a list such as 1,5,10%")
      ->required();
  sweep.Json()
      .Outputs("Write a page (.html), the curve (.svg), .json, or else CSV",
               {"html", "csv", "svg", "json"})
      .File()
      .Problem()
      .Server();

  Flags order = add("order", "Find the order of removal that breaks a graph up fastest", Solve);
  app.get_subcommand("order")->preparse_callback([&](size_t) { settings.order = true; });
  order.Until();
  order.Add("--objective", settings.objective,
            "largest-component (the default), pairs, outbreak with --probability, pairs-within "
            "with --distance, or supplied with --sources");
  for (const char* name : {"probability",    "distance",        "remove-edges",
                           "weights",        "weight-column",   "sources",
                           "protect",        "already-removed", "already-removed-edges",
                           "costs",          "cost-column",     "time-limit",
                           "no-improvement", "work-limit",      "threads",
                           "seed",           "start",           "flow",
                           "supplies",       "capacities",      "reactances"}) {
    order.Only(name);
  }
  order.Json()
      .Outputs(
          "Write a page (.html), the curve (.svg), .csv, .json, .graphml, .geojson, or else a list",
          {"html", "csv", "svg", "json", "graphml", "geojson", "txt"})
      .File()
      .Server();
}

void AddOtherCommands(CLI::App& app, Arguments& arguments, const AddCommand& add) {
  Flags predict = add("predict", "Rank the nodes with the model alone", Predict);
  predict.Add("-k", arguments.solve.k, "The budget to rank for; 10% by default");
  predict.Add("--top", arguments.top, "How many nodes to print");
  predict.Json().Only("model-version").File().Server();

  Flags evaluate =
      add("evaluate", "Count what a given removal leaves, or score an order", Evaluate);
  CLI::Option* const remove =
      evaluate.Add("--remove", arguments.remove,
                   "The nodes to remove, or with --remove-edges the links, given as --sources is");
  CLI::Option* const ordered =
      evaluate.Add("--order", arguments.order, "Instead: such a file, in the order of removal")
          ->excludes(remove);
  evaluate.Until()->needs(ordered);
  CLI::Option* const chances =
      evaluate
          .Add("--probability", arguments.solve.probability,
               "The chance that an edge passes an infection, or works: an attribute of the edges, "
               "or one or more such as 0.05,0.1,0.2")
          ->multi_option_policy(CLI::MultiOptionPolicy::Join)
          ->delimiter(',');
  evaluate.Add("--samples", arguments.samples, "How many to count; by default a second's")
      ->needs(chances);
  evaluate.Add("--seed", arguments.solve.seed, "For the samples")->needs(chances);
  evaluate.Only("already-removed").Only("already-removed-edges");
  evaluate.Json()
      .Only("remove-edges")
      .Only("costs")
      .Only("cost-column")
      .WhatIsCounted()
      .File()
      .Server();
  for (const char* name : {"--costs", "--cost-column"})
    app.get_subcommand("evaluate")->get_option(name)->needs(ordered);

  Flags info = add("info", "Describe a graph, or without FILE the server", Info);
  CLI::Option* const weak = app.get_subcommand("info")->add_flag(
      "--weak-points", arguments.weak_points,
      "List each node and edge whose loss alone splits the graph");
  info.Add("--top", arguments.top, "How many of those to print; 20, or all with --json")
      ->needs(weak);
  info.Json().Outputs("Write all weak points as CSV", {"csv"}).WhatIsCounted().File(false).Server();
  app.get_subcommand("info")->get_option("--output")->needs(weak);
  weak->needs("FILE");
  add("read", "Show the edges as they are read, without a server", Read)
      .Json()
      .Only("costs")
      .Only("cost-column")
      .Only("remove-edges")
      .Only("weights")
      .Only("weight-column")
      .Only("probability")
      .Only("objective")
      .Only("sources")
      .Flow()
      .Only("protect")
      .Only("already-removed")
      .Only("already-removed-edges")
      .File();
  app.get_subcommand("read")->preparse_callback(
      [&](size_t) { arguments.reading.link_details = true; });
  add("render", "Show a result of the Python package, from standard input", Render)
      .Add("FORMAT", arguments.rendered_as, "text, html and so on")
      ->required();
  app.get_subcommand("render")->group("");
  add("health", "Exit with 0 if a server is serving", Health).Server(true);
  add("list", "List a server's solves", List).Json().Server(true);

  Flags watch = add("watch", "Follow a solve", Watch);
  watch.Add("ID", arguments.solve_id, "The solve")->required();
  watch.Json().Server(true);

  Flags stop = add("stop", "Make a solve send its result now", Stop);
  stop.Add("ID", arguments.solve_id, "The solve")->required();
  stop.Server(true);

  Flags dashboard = add("dashboard", "Serve a live page on this machine", Dashboard);
  dashboard.Add("--port", arguments.port, "8471 by default; 0 picks a free one")
      ->check(CLI::Range(0, 65535));
  dashboard.Server();
}

// For a command with many flags, the rarer ones are only named unless `all` is set.
void PrintHelp(CLI::App& app, bool all) {
  CLI::App& command = app.get_subcommands().empty() ? app : *app.get_subcommands()[0];
  if (!all && command.get_option_no_throw("FILE") != nullptr) {
    constexpr size_t kLine = 96;
    std::string rare = "--help-all explains these too:\n ";
    for (CLI::Option* const option : command.get_options()) {
      const std::string name = option->get_name();
      if (!IsRare(name)) continue;
      option->group("");
      if (rare.size() - rare.rfind('\n') + name.size() > kLine) rare += "\n ";
      rare += ' ' + name;
    }
    command.footer(rare);
  }
  std::cout << ExamplesFor(&command == &app ? "" : command.get_name()) << app.help();
}

// The command as it was typed, less what names a server or its credentials, which a page that is
// forwarded should not carry.
std::string CommandOf(std::span<const std::string> words) {
  std::vector<std::string> kept{"k2ga"};
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string flag = words[i].substr(0, words[i].find('='));
    if (flag == "--server" || flag == "--token-file" || flag.starts_with("--tls-")) {
      i += flag == words[i] ? 1 : 0;
    } else if (flag != "--tls") {
      kept.push_back(words[i]);
    }
  }
  return app::AsCommand(kept);
}

int Main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  Arguments arguments;
  Command command = nullptr;
  CLI::App app("Finds the nodes or links whose removal does most to a network.", "k2ga");
  app.set_version_flag("--version", K2GA_VERSION);
  app.set_help_flag("-h,--help,--help-all", "Print this help; --help-all leaves out no flag");
  app.require_subcommand(1);
  const AddCommand add = [&](const char* name, const char* help, Command run) {
    return Flags(*app.add_subcommand(name, help)->callback([&command, run] { command = run; }),
                 arguments);
  };
  AddSearchCommands(app, arguments, add);
  AddOtherCommands(app, arguments, add);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    PrintHelp(app, std::ranges::count(words, "--help-all") > 0);
    return 0;
  } catch (const CLI::ParseError& error) {
    if (words.empty() || words[0].starts_with('-') || !app.get_subcommands().empty())
      return app.exit(error) == 0 ? 0 : kBadUsage;
    std::vector<std::string> commands;
    for (const CLI::App* const each :
         app.get_subcommands([](CLI::App* one) { return !one->get_group().empty(); }))
      commands.push_back(each->get_name());
    std::cerr << "k2ga: " << SuggestCommand(words[0], commands) << '\n';
    return kBadUsage;
  }
  arguments.solve.command = CommandOf(words);

  Session session(std::move(arguments));
  absl::Status status = command(session);
  if (session.output_failed())
    status.Update(absl::DataLossError("cannot write to standard output"));
  if (status.ok()) return 0;
  std::cerr << "k2ga: " << formats::Printable(std::string(status.message())) << '\n';
  const bool bad_input = absl::IsInvalidArgument(status) || absl::IsNotFound(status) ||
                         absl::IsFailedPrecondition(status);
  return bad_input ? kBadUsage : 1;
}

}  // namespace
}  // namespace k2ga::cli

int main(int argc, char** argv) try {
  return k2ga::cli::Main(argc, argv);
} catch (const std::bad_alloc&) {
  std::cerr << "k2ga: out of memory: the input is too large for what this process may use\n";
  return 1;
} catch (const std::exception& error) {
  std::cerr << "k2ga: " << error.what() << '\n';
  return 1;
}
