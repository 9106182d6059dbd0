#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>

#include "server/model/model.h"

namespace k2ga {

// The versions in a folder, loaded and ready. A call keeps the model it was given for as long as it
// needs it, so versions come and go without dropping one.
class ModelStore {
 public:
  ModelStore(std::filesystem::path folder, std::shared_ptr<Device> device)
      : folder_(std::move(folder)), device_(std::move(device)) {}

  // Loads new or changed versions and forgets deleted ones, but never the last that works. A
  // damaged version is logged and refused. Fails while no version has ever loaded. Call it from
  // one thread at a time; all else is thread-safe.
  [[nodiscard]] absl::Status Refresh();

  // Version 0 means the newest that loaded.
  [[nodiscard]] absl::StatusOr<std::shared_ptr<const Model>> Get(int64_t version) const;

  [[nodiscard]] std::vector<int64_t> versions() const;
  [[nodiscard]] int64_t refusals() const { return refusals_; }
  [[nodiscard]] const Device& device() const { return *device_; }

 private:
  struct Slot {
    std::string stamp;  // The files' sizes and times when they were read.
    std::shared_ptr<const Model> model;
    absl::Status refusal;
  };

  void Load(int64_t version, const std::filesystem::path& folder, Slot& slot);

  const std::filesystem::path folder_;
  const std::shared_ptr<Device> device_;
  std::atomic<int64_t> refusals_ = 0;
  mutable std::mutex mutex_;
  std::map<int64_t, Slot> slots_;
};

}  // namespace k2ga
