#pragma once

#include <absl/status/statusor.h>

#include <atomic>

#include "server/model/engine.h"

namespace k2ga {

// `request` is builtin, libtorch, or auto: LibTorch if its module is installed and loads.
[[nodiscard]] absl::StatusOr<const Engine*> ChooseEngine(const std::string& request);

// Where models run, and what they share there. Thread-safe.
class Device {
 public:
  // `request` is auto, cpu, cuda or cuda:N.
  [[nodiscard]] static absl::StatusOr<std::shared_ptr<Device>> Open(const Engine& engine,
                                                                    const std::string& request,
                                                                    int max_inferences);

  Device(const Engine& engine, std::string name, int max_inferences)
      : engine_(engine), name_(std::move(name)), free_slots_(max_inferences) {}

  [[nodiscard]] const Engine& engine() const { return engine_; }
  [[nodiscard]] bool is_cpu() const { return name_ == "cpu"; }
  // "cpu" or "cuda:N".
  [[nodiscard]] const std::string& name() const { return name_; }

  // Inferences that ran out of memory here and were run again on the CPU.
  [[nodiscard]] int64_t fallbacks() const { return fallbacks_; }

 private:
  friend class Model;

  // Waits, without holding a worker, for one of the slots. Throws Interrupted.
  [[nodiscard]] std::shared_ptr<void> TakeSlot(Executor& executor);

  const Engine& engine_;
  std::string name_;
  std::atomic<int> free_slots_;
  std::atomic<int64_t> fallbacks_ = 0;
};

}  // namespace k2ga
