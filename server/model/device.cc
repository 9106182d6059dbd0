#include "server/model/device.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <dlfcn.h>

#include "common/files.h"
#include "server/runtime/log.h"

namespace k2ga {

absl::StatusOr<const Engine*> ChooseEngine(const std::string& request) {
  if (request == "builtin") return &BuiltinEngine();
  const std::filesystem::path module = ProgramFolder().parent_path() / "lib/k2ga/libk2ga_torch.so";
  std::error_code ignored;
  std::string cause =
      "its module " + module.string() + " is not installed; it comes in the package k2ga-torch";
  if (std::filesystem::exists(module, ignored)) {
    // It stays loaded, since LibTorch cannot be unloaded.
    void* const handle = dlopen(module.c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (void* const entry = handle == nullptr ? nullptr : dlsym(handle, "K2gaTorchEngine"))
      return reinterpret_cast<decltype(&K2gaTorchEngine)>(entry)();
    cause = absl::StrCat("its module does not load: ", dlerror());
    if (request == "auto") Log(LogLevel::kWarning, "LibTorch is not used", {{"cause", cause}});
  }
  if (request == "auto") return &BuiltinEngine();
  return absl::FailedPreconditionError("--engine is libtorch, but " + cause);
}

absl::StatusOr<std::shared_ptr<Device>> Device::Open(const Engine& engine,
                                                     const std::string& request,
                                                     int max_inferences) {
  if (request == "cpu" || request == "auto") {
    const bool gpu = request == "auto" && engine.CountGpus() > 0;
    return std::make_shared<Device>(engine, gpu ? "cuda:0" : "cpu", max_inferences);
  }
  int index = 0;
  const std::string prefix = "cuda:";
  if (request != "cuda" &&
      !(request.starts_with(prefix) && absl::SimpleAtoi(request.substr(prefix.size()), &index) &&
        index >= 0)) {
    return absl::InvalidArgumentError(
        absl::StrCat("--device is ", request, "; it must be auto, cpu, cuda or cuda:N"));
  }
  if (index >= engine.CountGpus()) {
    return absl::FailedPreconditionError(absl::StrCat(
        "--device is ", request, ", but ", engine.DescribeGpus(), "; use --device cpu or auto"));
  }
  return std::make_shared<Device>(engine, absl::StrCat(prefix, index), max_inferences);
}

std::shared_ptr<void> Device::TakeSlot(Executor& executor) {
  for (int free = free_slots_; free <= 0 || !free_slots_.compare_exchange_weak(free, free - 1);
       free = free_slots_) {
    if (executor.Pause() != Demand::kContinue) throw Interrupted();
  }
  return {this, [this](void* /*self*/) { ++free_slots_; }};
}

}  // namespace k2ga
