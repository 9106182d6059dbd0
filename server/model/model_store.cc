#include "server/model/model_store.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

#include "server/runtime/log.h"

namespace k2ga {
namespace {

namespace fs = std::filesystem;

std::string Stamp(const fs::path& folder) {
  std::string stamp;
  for (const char* name : {ModelEntry::kManifestFile, ModelEntry::kWeightsFile}) {
    std::error_code ignored;
    absl::StrAppend(&stamp, fs::file_size(folder / name, ignored), ",",
                    fs::last_write_time(folder / name, ignored).time_since_epoch().count(), ";");
  }
  return stamp;
}

}  // namespace

absl::Status ModelStore::Refresh() {
  std::map<int64_t, Slot> slots;
  for (const auto& [version, folder] : ListModelEntries(folder_)) {
    // Only this function writes slots_, so it can read them without the lock.
    Slot& slot = slots[version] = slots_.contains(version) ? slots_.at(version) : Slot();
    if (std::string stamp = Stamp(folder); stamp != slot.stamp) {
      slot.stamp = std::move(stamp);
      Load(version, folder, slot);
    }
  }
  const auto works = [](const auto& entry) { return entry.second.model != nullptr; };
  if (std::ranges::none_of(slots, works)) {
    const auto last = std::find_if(slots_.rbegin(), slots_.rend(), works);
    if (last == slots_.rend()) {
      if (!slots.empty()) return slots.rbegin()->second.refusal;
      return absl::NotFoundError(absl::StrCat("no model found: expected a folder such as ",
                                              ModelEntryFolder(folder_, 1).string(),
                                              " (--model-store)"));
    }
    slots.insert(*last);
  }
  const std::scoped_lock lock(mutex_);
  slots_.swap(slots);
  return absl::OkStatus();
}

void ModelStore::Load(int64_t version, const fs::path& folder, Slot& slot) {
  const absl::StatusOr<ModelEntry> entry = ReadModelEntry(folder);
  const auto model = entry.ok() ? Model::Create(version, *entry, device_) : entry.status();
  if (model.ok()) {
    slot.model = *model;
    Log(LogLevel::kInfo, "model loaded",
        {{"version", version}, {"engine", device_->engine().name()}, {"device", device_->name()}});
    return;
  }
  const std::string cause(model.status().message());
  slot.refusal =
      absl::FailedPreconditionError(absl::StrCat("model ", version, " was refused: ", cause));
  ++refusals_;
  Log(LogLevel::kError, "model refused", {{"version", version}, {"cause", cause}});
}

absl::StatusOr<std::shared_ptr<const Model>> ModelStore::Get(int64_t version) const {
  const std::scoped_lock lock(mutex_);
  for (auto slot = slots_.rbegin(); slot != slots_.rend(); ++slot) {
    if (slot->second.model && (version == 0 || version == slot->first)) return slot->second.model;
    if (version == slot->first) return slot->second.refusal;
  }
  return absl::NotFoundError(
      absl::StrCat("model_version is ", version, ", but the store has no such version"));
}

std::vector<int64_t> ModelStore::versions() const {
  const std::scoped_lock lock(mutex_);
  std::vector<int64_t> versions;
  for (const auto& [version, slot] : slots_) {
    if (slot.model) versions.push_back(version);
  }
  return versions;
}

}  // namespace k2ga
