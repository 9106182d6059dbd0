#pragma once

#include <filesystem>

#include "server/model/architecture.h"

namespace k2ga {

// How a model was made, for people to read.
struct TrainingRecord {
  std::string command;
  uint64_t seed = 0;
  std::map<std::string, double> figures;  // Such as test_auc.
};

// One version in the model store: a folder with manifest.json and model.safetensors.
struct ModelEntry {
  static constexpr int kFormatVersion = 1;
  static constexpr const char* kManifestFile = "manifest.json";
  static constexpr const char* kWeightsFile = "model.safetensors";

  Architecture architecture;
  Weights weights;
  TrainingRecord training;
};

// Checks the format version, the checksum, and the weights against the architecture. Errors name
// the file and the cause.
[[nodiscard]] absl::StatusOr<ModelEntry> ReadModelEntry(const std::filesystem::path& folder);

// The folder appears in one step, so a server never sees half of it. It must not exist yet.
[[nodiscard]] absl::Status WriteModelEntry(const std::filesystem::path& folder,
                                           const ModelEntry& entry);

// The numbered folders of a store, in ascending order.
[[nodiscard]] std::map<int64_t, std::filesystem::path> ListModelEntries(
    const std::filesystem::path& store);

[[nodiscard]] std::filesystem::path ModelEntryFolder(const std::filesystem::path& store,
                                                     int64_t version);

}  // namespace k2ga
