#include <CLI/CLI.hpp>
#include <iostream>
#include <thread>

#include "server/model/features.h"
#include "server/training/pipeline.h"

namespace k2ga {
namespace {

constexpr int kBadUsage = 2;

// The defaults of a recipe, which the other flags then change.
TrainingOptions Recipe(const std::string& name) {
  TrainingOptions options;
  options.labels.threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  options.fit.architecture.features = PaperFeatures();
  if (name == "paper") return options;
  options.labels.algorithm = Algorithm::kAuto;
  options.weighted_labels = true;
  options.fit.learning_rate = 0.003;
  if (name == "varied") {
    options.generate = VariedSamples;
    options.samples = 400;
    options.labels.runs = 3;
    options.labels.passes = 1500;
    options.fit.architecture = {FastFeatures(), 3, 32, 1, true};
    options.fit.epochs = 60;
  } else {
    options.generate = LargeSamples;
    options.samples = 275;
    options.labels.runs = 2;
    options.labels.passes = 800;
    options.labels.from_sketch = true;
    options.fit.architecture = {SketchFeatures(), 2, 16, 1, true, true};
    options.fit.criterion = Criterion::kObjective;
    options.fit.epochs = 30;
  }
  if (name == "hubs") {
    options.generate = HubSamples;
    options.samples = 240;
    options.labels.passes = 1500;
    options.fit.criterion = Criterion::kHolding;
    options.fit.epochs = 20;
  }
  return options;
}

void AddFlags(CLI::App& app, TrainingOptions& options) {
  app.option_defaults()->always_capture_default();
  const auto add_count = [&](const char* name, auto& value, int least, int most, const char* help) {
    app.add_option(name, value, help)->check(CLI::Range(least, most));
  };
  constexpr int kMany = 1'000'000'000;
  app.add_option("--model-store", options.store, "The store to add a version to")->required();
  add_count("--model-version", options.version, 0, kMany, "The version to write; 0 means the next");
  app.add_option("--seed", options.fit.seed, "Decides the graphs, labels and first weights");
  app.add_option("--graphs", options.graph_folder, "Train on this folder's graph files")
      ->check(CLI::ExistingDirectory);
  add_count("--samples", options.samples, 5, kMany, "How many graphs, each with a budget");
  add_count("--label-runs", options.labels.runs, 1, kMany, "Searches for each sample");
  add_count("--label-passes", options.labels.passes, 1, kMany, "Work of each, in passes over it");
  app.add_option("--label-cache", options.labels.cache, "Keep labels here, and resume from them");
  app.add_flag("--weighted-labels,!--union-labels", options.weighted_labels,
               "Learn how often solutions hold a node, or whether any does");
  add_count("--threads", options.labels.threads, 1, 4096, "Threads for labelling");
  app.add_option("--device", options.fit.device, "auto, cpu, cuda or cuda:N");
  add_count("--epochs", options.fit.epochs, 1, kMany, "Passes over the training samples");
  app.add_option("--learning-rate", options.fit.learning_rate, "Adam's step")
      ->check(CLI::PositiveNumber);
  app.add_option("--weight-decay", options.fit.weight_decay, "The L2 penalty")
      ->check(CLI::NonNegativeNumber);
  add_count("--layers", options.fit.architecture.layers, 1, 64, "Attention layers");
  add_count("--width", options.fit.architecture.width, 1, 4096, "The width of every layer");
  add_count("--heads", options.fit.architecture.heads, 1, 64, "Attention heads");
  app.add_option("--fine-tune", options.fine_tune, "Start from this version's folder")
      ->check(CLI::ExistingDirectory)
      ->excludes("--layers", "--width", "--heads");
  add_count("--search", options.search_trials, 0, kMany, "Trials of random hyperparameter search");
  add_count("--search-epochs", options.search_epochs, 1, kMany, "Epochs of each trial");
  app.add_option("--search-over", options.searched, "What the search varies")
      ->delimiter(',')
      ->check(CLI::IsMember(TrainingOptions().searched));
}

int Main(int argc, char** argv) {
  TrainingOptions options;
  CLI::App app("Trains a graph attention network and adds it to a model store.", "k2ga-train");
  // CLI11 runs the options' callbacks in the order they were added, so this one goes first.
  app.add_option_function<std::string>(
         "--recipe", [&](const std::string& name) { options = Recipe(name); },
         "paper (the default); varied: larger graphs of more kinds, the default algorithm's "
         "labels, and the budget as an input; large: up to 100,000 nodes, with sketches as inputs, "
         "chosen by the objective; or hubs: that with more hubs and cliques and longer labelling "
         "runs, chosen by the objective after holding. It sets the other flags' defaults")
      ->check(CLI::IsMember({"paper", "varied", "large", "hubs"}));
  options = Recipe("paper");
  AddFlags(app, options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadUsage;
  }
  options.labels.seed = options.fit.seed;
  options.command = "k2ga-train";
  for (const char* word : std::span(argv, argc).subspan(1))
    options.command.append(" ").append(word);

  const absl::Status status = Train(std::move(options), std::cerr);
  if (status.ok()) return 0;
  std::cerr << "k2ga-train: " << status.message() << '\n';
  return absl::IsInvalidArgument(status) ? kBadUsage : 1;
}

}  // namespace
}  // namespace k2ga

int main(int argc, char** argv) try {
  return k2ga::Main(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "k2ga-train: " << error.what() << '\n';
  return 1;
}
