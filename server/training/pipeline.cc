#include "server/training/pipeline.h"

#include <absl/strings/str_format.h>

#include <array>
#include <cmath>
#include <set>

#include "common/status_macros.h"
#include "server/model/device.h"
#include "server/model/features.h"
#include "server/model/model_entry.h"

namespace k2ga {
namespace {

namespace fs = std::filesystem;

absl::StatusOr<Split> PrepareData(const TrainingOptions& options, Random& random,
                                  std::ostream& progress) {
  std::vector<Sample> samples;
  if (options.graph_folder.empty()) {
    samples = options.generate(options.samples, random);
  } else {
    K2GA_ASSIGN_OR_RETURN(samples, FolderSamples(options.graph_folder, options.samples, random));
  }
  K2GA_RETURN_IF_ERROR(LabelSamples(samples, options.labels, [&](int done, int cached) {
    if (done % 20 != 0 && done != std::ssize(samples)) return;
    progress << absl::StrFormat("labelled %d of %d (%d from the cache)\n", done, samples.size(),
                                cached);
  }));
  if (!options.weighted_labels) {
    // The paper's target is the union of the solutions.
    for (Sample& sample : samples) {
      for (float& frequency : sample.frequency) frequency = std::ceil(frequency);
    }
  }
  return SplitSamples(samples, random);
}

FitOptions DrawHyperparameters(FitOptions fit, std::span<const std::string> searched,
                               Random& random) {
  for (const std::string& name : searched) {
    if (name == "learning-rate") fit.learning_rate = random.LogUniform(1e-4, 1e-2);
    if (name == "weight-decay") fit.weight_decay = random.LogUniform(1e-4, 1);
    if (!fit.start.empty()) continue;  // The weights to fine-tune fix the shape.
    if (name == "layers") fit.architecture.layers = 2 + random.Below(4);
    if (name == "width") fit.architecture.width = random.Pick(std::array{16, 32, 64, 128});
    if (name == "heads") fit.architecture.heads = 2 + random.Below(3);
  }
  return fit;
}

std::string Describe(const FitOptions& fit) {
  return absl::StrFormat("layers %d, width %d, heads %d, learning rate %.2g, weight decay %.2g",
                         fit.architecture.layers, fit.architecture.width, fit.architecture.heads,
                         fit.learning_rate, fit.weight_decay);
}

std::string Describe(const Assessment& assessment) {
  std::string text =
      absl::StrFormat("AUC %.4f, objective %.4f", assessment.auc, assessment.objective);
  if (assessment.held_objective > 0) {
    absl::StrAppendFormat(&text, ", after holding %.4f, precision %.4f", assessment.held_objective,
                          assessment.precision);
  }
  return text;
}

// The paper's random search. The first trial has the given values.
absl::StatusOr<FitOptions> SearchHyperparameters(const TrainingOptions& options, const Split& split,
                                                 Random& random, std::ostream& progress) {
  FitOptions best = options.fit;
  double best_merit = 0;
  std::set<std::string> tried;
  for (int trial = 1; trial <= options.search_trials; ++trial) {
    FitOptions fit =
        trial == 1 ? options.fit : DrawHyperparameters(options.fit, options.searched, random);
    if (!tried.insert(Describe(fit)).second) continue;
    fit.epochs = options.search_epochs;
    const absl::StatusOr<FitResult> result = Fit(split, fit, [](const EpochReport& /*report*/) {});
    // A trial that diverges merely loses.
    if (!result.ok() && !absl::IsInvalidArgument(result.status())) return result.status();
    const Assessment found = result.ok() ? result->validation : Assessment{0, HUGE_VAL, HUGE_VAL};
    progress << absl::StrFormat("trial %d: %s: validation %s\n", trial, Describe(fit),
                                Describe(found));
    if (found.Merit(fit.criterion) <= best_merit) continue;
    best_merit = found.Merit(fit.criterion);
    best = std::move(fit);
  }
  best.epochs = options.fit.epochs;
  return best;
}

Assessment AssessFeature(std::span<const Sample> samples, const std::string& feature) {
  InlineExecutor executor;
  return Assess(samples, Criterion::kObjective, [&](size_t i) {
    return ComputeFeatures(*samples[i].graph, samples[i].budget, {&feature, 1}, executor);
  });
}

// Settled before the long part, so that a bad --model-store costs no training run.
absl::StatusOr<fs::path> ChooseFolder(const TrainingOptions& options) {
  const auto existing = ListModelEntries(options.store);
  int64_t version = options.version;
  if (version == 0) version = existing.empty() ? 1 : existing.rbegin()->first + 1;
  const fs::path folder = ModelEntryFolder(options.store, version);
  if (existing.contains(version)) {
    return absl::InvalidArgumentError(folder.string() + " exists; choose another --model-version");
  }
  std::error_code error;
  fs::create_directories(folder.parent_path(), error);
  if (!error) return folder;
  return absl::InvalidArgumentError("cannot create " + folder.string() + ": " + error.message());
}

}  // namespace

absl::Status Train(TrainingOptions options, std::ostream& progress) {
  K2GA_ASSIGN_OR_RETURN(const fs::path folder, ChooseFolder(options));
  K2GA_ASSIGN_OR_RETURN(const auto device, Device::Open(*K2gaTorchEngine(), options.fit.device, 1));
  options.fit.device = device->name();
  if (!options.fine_tune.empty()) {
    K2GA_ASSIGN_OR_RETURN(ModelEntry start, ReadModelEntry(options.fine_tune));
    options.fit.architecture = std::move(start.architecture);
    options.fit.start = std::move(start.weights);
  }

  Random random(options.fit.seed);
  K2GA_ASSIGN_OR_RETURN(const Split split, PrepareData(options, random, progress));
  progress << absl::StrFormat("%d samples to train, %d to validate, %d to test\n",
                              split.training.size(), split.validation.size(), split.test.size());
  K2GA_ASSIGN_OR_RETURN(const FitOptions fit,
                        SearchHyperparameters(options, split, random, progress));
  progress << "training with " << Describe(fit) << '\n';
  const auto show = [&](const EpochReport& report) {
    progress << absl::StrFormat("epoch %d of %d: loss %.4f, validation %s\n", report.epoch,
                                fit.epochs, report.loss, Describe(report.validation));
  };
  K2GA_ASSIGN_OR_RETURN(FitResult result, Fit(split, fit, show));

  TrainingRecord record{options.command,
                        fit.seed,
                        {{"learning_rate", fit.learning_rate}, {"weight_decay", fit.weight_decay}}};
  const auto note = [&](const std::string& set, const std::string& suffix,
                        const Assessment& found) {
    record.figures[set + "_auc" + suffix] = found.auc;
    record.figures[set + "_objective" + suffix] = found.objective;
    if (found.held_objective > 0) {
      record.figures[set + "_held_objective" + suffix] = found.held_objective;
      record.figures[set + "_precision" + suffix] = found.precision;
    }
    progress << set << suffix << ": " << Describe(found) << '\n';
  };
  note("validation", "", result.validation);
  note("test", "", result.test);
  for (const std::string feature : {"degree", "betweenness", "first_sketch"})
    note("test", "_of_" + feature, AssessFeature(split.test, feature));
  if (fit.criterion == Criterion::kHolding) {
    const auto nothing = [&](size_t i) {
      return std::vector<float>(split.test[i].graph->node_count(), 0);
    };
    record.figures["test_held_objective_of_nothing"] =
        Assess(split.test, fit.criterion, nothing).held_objective;
  }
  K2GA_RETURN_IF_ERROR(WriteModelEntry(folder, {fit.architecture, result.weights, record}));
  progress << "wrote " << folder.string() << '\n';
  return absl::OkStatus();
}

}  // namespace k2ga
