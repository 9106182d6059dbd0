#pragma once

#include <ostream>

#include "server/training/fit.h"
#include "server/training/labels.h"

namespace k2ga {

// Each field has a flag: see main.cc for their meaning.
struct TrainingOptions {
  std::function<std::vector<Sample>(int, Random&)> generate = PaperSamples;
  std::filesystem::path graph_folder;
  int samples = 300;
  LabelOptions labels;
  bool weighted_labels = false;
  FitOptions fit;
  std::filesystem::path fine_tune;
  int search_trials = 0;
  int search_epochs = 20;
  std::vector<std::string> searched{"learning-rate", "weight-decay", "layers", "width", "heads"};
  std::filesystem::path store;
  int64_t version = 0;
  std::string command;
};

// The paper's Figure 2: graphs, labels, split, hyperparameter search, training, test, and a new
// version in the store.
[[nodiscard]] absl::Status Train(TrainingOptions options, std::ostream& progress);

}  // namespace k2ga
