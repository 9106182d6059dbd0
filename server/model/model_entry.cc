#include "server/model/model_entry.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <nlohmann/json.hpp>

#include "common/files.h"
#include "common/status_macros.h"
#include "server/model/features.h"

namespace k2ga {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr const char* kModelName = "gat";

absl::Status Damaged(const fs::path& file, absl::string_view cause) {
  return absl::DataLossError(absl::StrCat(file.string(), ": ", cause));
}

// Fills all of the entry but its weights, and returns their checksum.
absl::StatusOr<std::string> ReadManifest(const fs::path& file, ModelEntry& entry) {
  K2GA_ASSIGN_OR_RETURN(const std::string text, ReadFile(file));
  try {
    const Json manifest = Json::parse(text);
    if (const int format = manifest.at("format_version"); format != ModelEntry::kFormatVersion) {
      return Damaged(file, absl::StrCat("format_version is ", format, "; this release reads ",
                                        ModelEntry::kFormatVersion));
    }
    const Json& shape = manifest.at("architecture");
    entry.architecture = {manifest.at("features"), shape.at("layers"),
                          shape.at("width"),       shape.at("heads"),
                          shape.at("residual"),    shape.value("shortlist", false)};
    const Json& training = manifest.at("training");
    entry.training = {training.at("command"), training.at("seed"), training.at("figures")};
    return manifest.at("sha256").get<std::string>();
  } catch (const Json::exception& error) {
    return Damaged(file, error.what());
  }
}

absl::Status CheckArchitecture(const fs::path& file, const Architecture& architecture) {
  constexpr int kMaxSize = 4096;
  for (const int size : {architecture.layers, architecture.width, architecture.heads,
                         static_cast<int>(architecture.features.size())}) {
    if (size < 1 || size > kMaxSize) {
      return Damaged(file, "layers, width, heads and features must each number 1 to 4096");
    }
  }
  for (const std::string& feature : architecture.features) {
    if (!IsFeature(feature)) return Damaged(file, absl::StrCat("unknown feature ", feature));
  }
  return absl::OkStatus();
}

absl::Status CheckShapes(const fs::path& file, const ModelEntry& entry) {
  const std::map<std::string, Shape> shapes = entry.architecture.TensorShapes();
  for (const auto& [name, shape] : shapes) {
    const auto found = entry.weights.find(name);
    if (found == entry.weights.end()) return Damaged(file, "tensor " + name + " is missing");
    if (found->second.shape != shape) {
      return Damaged(file,
                     absl::StrCat("tensor ", name, " is ", absl::StrJoin(found->second.shape, "x"),
                                  "; the architecture needs ", absl::StrJoin(shape, "x")));
    }
  }
  for (const auto& [name, array] : entry.weights) {
    if (!shapes.contains(name)) return Damaged(file, "the architecture has no tensor " + name);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<ModelEntry> ReadModelEntry(const fs::path& folder) {
  ModelEntry entry;
  const fs::path manifest = folder / ModelEntry::kManifestFile;
  K2GA_ASSIGN_OR_RETURN(const std::string checksum, ReadManifest(manifest, entry));
  K2GA_RETURN_IF_ERROR(CheckArchitecture(manifest, entry.architecture));

  const fs::path file = folder / ModelEntry::kWeightsFile;
  K2GA_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(file));
  if (Sha256Hex(bytes) != checksum) {
    return Damaged(file, "its SHA-256 checksum differs from the manifest's, so it is damaged");
  }
  absl::StatusOr<Weights> weights = DecodeSafetensors(bytes);
  if (!weights.ok()) return Damaged(file, weights.status().message());
  entry.weights = *std::move(weights);
  K2GA_RETURN_IF_ERROR(CheckShapes(file, entry));
  return entry;
}

absl::Status WriteModelEntry(const fs::path& folder, const ModelEntry& entry) {
  const std::string bytes = EncodeSafetensors(entry.weights);
  const Architecture& shape = entry.architecture;
  const Json manifest{{"format_version", ModelEntry::kFormatVersion},
                      {"architecture",
                       {{"layers", shape.layers},
                        {"width", shape.width},
                        {"heads", shape.heads},
                        {"residual", shape.residual},
                        {"shortlist", shape.shortlist}}},
                      {"features", shape.features},
                      {"training",
                       {{"command", entry.training.command},
                        {"seed", entry.training.seed},
                        {"figures", entry.training.figures}}},
                      {"sha256", Sha256Hex(bytes)}};
  const fs::path partial = folder.string() + ".partial";
  std::error_code error;
  fs::create_directories(partial, error);
  K2GA_RETURN_IF_ERROR(WriteFile(partial / ModelEntry::kWeightsFile, bytes));
  K2GA_RETURN_IF_ERROR(
      WriteFile(partial / ModelEntry::kManifestFile,
                manifest.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"));
  fs::rename(partial, folder, error);
  if (!error) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat("cannot create ", folder.string(), ": ",
                                                    error.message(), "; the model is in ",
                                                    partial.string()));
}

std::map<int64_t, fs::path> ListModelEntries(const fs::path& store) {
  std::map<int64_t, fs::path> folders;
  std::error_code error;
  for (fs::directory_iterator item(store / kModelName, error), end; !error && item != end;
       item.increment(error)) {
    int64_t version = 0;
    if (absl::SimpleAtoi(item->path().filename().string(), &version) && version > 0) {
      folders[version] = item->path();
    }
  }
  return folders;
}

fs::path ModelEntryFolder(const fs::path& store, int64_t version) {
  return store / kModelName / std::to_string(version);
}

}  // namespace k2ga
