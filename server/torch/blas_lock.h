#pragma once

#include <dlfcn.h>

#include <mutex>

namespace k2ga {

// To be held during a matrix product on the CPU. OpenBLAS's serial build shares its buffers between
// callers without a lock, and two products at once come out wrong with no error. Which BLAS there
// is, is settled only when the program is loaded, so all but OpenBLAS's threaded builds take turns.
[[nodiscard]] inline std::unique_lock<std::mutex> LockBlas(bool on_cpu) {
  static std::mutex mutex;
  static const bool kThreadSafe = [] {
    void* const get_parallel = dlsym(RTLD_DEFAULT, "openblas_get_parallel");
    return get_parallel != nullptr && reinterpret_cast<int (*)()>(get_parallel)() != 0;
  }();
  return on_cpu && !kThreadSafe ? std::unique_lock(mutex) : std::unique_lock<std::mutex>();
}

}  // namespace k2ga
