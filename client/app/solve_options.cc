#include "client/app/solve_options.h"

#include <absl/strings/numbers.h>

#include <algorithm>
#include <limits>

#include "client/formats/text.h"

namespace k2ga::app {
namespace {

absl::Status Assign(const std::string& /*name*/, const std::string& text, std::string& value) {
  value = text;
  return absl::OkStatus();
}

absl::Status Assign(const std::string& name, const std::string& text, formats::InputFile& file) {
  return Assign(name, text, file.name);
}

absl::Status Assign(const std::string& /*name*/, const std::string& /*text*/, bool& value) {
  value = true;
  return absl::OkStatus();
}

template <std::unsigned_integral Number>
absl::Status Assign(const std::string& name, const std::string& text, Number& value) {
  if (absl::SimpleAtoi(text, &value)) return absl::OkStatus();
  return absl::InvalidArgumentError("--" + name + ": " + formats::Quote(text) +
                                    " is not a whole number from 0 up to " +
                                    std::to_string(std::numeric_limits<Number>::max()));
}

std::vector<SolveOption> OptionsOfTheProblem() {
  using enum SolveOption::Group;
  using Settings = SolveSettings;
  return {
      {"objective",
       &Settings::objective,
       kProblem,
       "What do you want to know?",
       "What to count: supplied, served (within capacities), outbreak (with --probability), pairs "
       "(the default), "
       "largest-component, components, pairs-within (with --distance), or intact (with "
       "--reverse-edges if a row is a node and what it needs, else --directed)",
       {"pairs", "outbreak", "largest-component", "components", "pairs-within", "supplied",
        "served", "intact"},
       true},
      {"probability", &Settings::probability, kProblem, "Chance that an edge infects, or works",
       "The chance that an edge passes an infection, or for pairs and supplied that it works: such "
       "as 0.15 or 15%, or an attribute of the edges"},
      {"distance", &Settings::distance, kProblem, "Distance, for pairs-within",
       "For --objective pairs-within: the most edges between two nodes that count as a pair"},
      {"remove-edges", &Settings::remove_edges, kProblem, "Remove links, not nodes",
       "Remove links instead of nodes; lists and costs then take their ids, or two names a row"},
      {"weights", &Settings::weights, kProblem, "Weights",
       "A file with rows of a node and its weight, or a node attribute; others weigh 1"},
      {"weight-column", &Settings::weight_column, kProblem, "Column or attribute of the weights",
       "A column of the weight file; without one, a node attribute or a column of --nodes"},
      {"sources", &Settings::sources, kProblem, "Sources of supply, or first cases",
       "Where supply comes from, or the first cases of an outbreak: a file, names with commas "
       "between, or ATTRIBUTE=VALUE"},
      {"flow",
       &Settings::flow,
       kProblem,
       "Flow model",
       "For --objective served: transport, or dc, which is the default where there are reactances",
       {"", "transport", "dc"}},
      {"supplies", &Settings::supplies, kProblem, "Supplies",
       "The most that each node supplies: a file, or a node attribute. The demands are the "
       "weights"},
      {"capacities", &Settings::capacities, kProblem, "Capacities",
       "The most that each link carries: an attribute of the edges, a file, or one number for all"},
      {"reactances", &Settings::reactances, kProblem, "Reactances",
       "For --flow dc, given as --capacities is"},
      {"protect", &Settings::protect, kProblem, "Protected nodes or edges",
       "What may not be removed, given as --sources is"},
      {"already-removed", &Settings::already_removed, kProblem, "Nodes already gone",
       "Nodes that are gone already, given as --sources is"},
      {"already-removed-edges", &Settings::already_removed_edges, kProblem, "Edges already gone",
       "Likewise for links"},
      {"costs", &Settings::costs, kProblem, "Costs (k is then the budget)",
       "A file with rows of a node and its cost, or a node attribute; a budget is then of costs"},
      {"cost-column", &Settings::cost_column, kProblem, "Column or attribute of the costs",
       "A column of the cost file; without one, an attribute or a column of --nodes or of the "
       "edges"},
  };
}

std::vector<SolveOption> OptionsOfTheSearch() {
  using enum SolveOption::Group;
  using Settings = SolveSettings;
  return {
      {"alternatives", &Settings::alternatives, kProblem, "Other answers to look for",
       "Also find up to so many really different answers within 1% of the loss; for served, the "
       "next worst cases"},
      {"time-limit",
       &Settings::time_limit,
       kSearch,
       "Time limit",
       "Such as 500ms, 30s or 5m; 10s, or 2s a budget in a sweep",
       {},
       true},
      {"no-improvement", &Settings::no_improvement, kSearch, "Stop when idle for",
       "Stop after this long without a better answer"},
      {"gap", &Settings::gap, kSearch, "Stop at a gap of",
       "Stop when the answer is proven within this of the best possible, such as 1%"},
      {"prove", &Settings::prove, kSearch, "Spend most of the time on a proof",
       "Give most of the time to the bound and a proof"},
      {"work-limit", &Settings::work_limit, kSearch, "Work limit",
       "Stop after this much work; makes the answer repeatable"},
      {"threads", &Settings::threads, kSearch, "Threads", "Workers to use; all by default"},
      {"seed", &Settings::seed, kSearch, "Seed", "For the random choices"},
      {"algorithm",
       &Settings::algorithm,
       kSearch,
       "Algorithm",
       "auto (the default), or k2ga as in the paper",
       {"auto", "k2ga"}},
      {"init",
       &Settings::init,
       kSearch,
       "First population",
       "model (the default), degree, random or random-long",
       {"model", "degree", "random", "random-long"}},
      {"start", &Settings::start, kSearch, "An answer to start from",
       "A list of nodes to start from, such as an earlier .csv or .txt output"},
      {"model-version", &Settings::model_version, kSearch, "Model version",
       "The model to use; the newest by default"},
  };
}

}  // namespace

std::span<const SolveOption> SolveOptions() {
  static const std::vector<SolveOption> kOptions = [] {
    std::vector<SolveOption> all = OptionsOfTheProblem();
    std::ranges::move(OptionsOfTheSearch(), std::back_inserter(all));
    return all;
  }();
  return kOptions;
}

absl::Status SetOption(const SolveOption& option, const std::string& text,
                       SolveSettings& settings) {
  return std::visit([&](auto field) { return Assign(option.name, text, settings.*field); },
                    option.field);
}

bool TakesList(const SolveOption& option) {
  return option.name == "sources" || option.name == "protect" ||
         option.name.starts_with("already-removed");
}

bool TakesAttribute(const SolveOption& option) {
  return option.name == "supplies" || option.name == "capacities" || option.name == "reactances";
}

formats::InputFile* FileOf(const SolveOption& option, SolveSettings& settings) {
  const auto* const field = std::get_if<formats::InputFile SolveSettings::*>(&option.field);
  return field == nullptr ? nullptr : &(settings.**field);
}

}  // namespace k2ga::app
