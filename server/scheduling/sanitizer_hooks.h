#pragma once

#include <cstddef>

#ifdef __SANITIZE_ADDRESS__
#define K2GA_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define K2GA_ADDRESS_SANITIZER
#endif
#endif

#ifdef K2GA_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace k2ga {

// Tells the sanitizers when a fiber's stack is entered and left. Nothing in other builds.
// BeforeResume and AfterResume run on the resumer's stack, the other two on the fiber's.
#if defined(K2GA_ADDRESS_SANITIZER)

class SanitizerHooks {
 public:
  void SetStack(char* top, size_t size) {
    fiber_ = {top - size, size};
    __asan_unpoison_memory_region(top - size, size);
  }
  void BeforeResume() { __sanitizer_start_switch_fiber(&saved_, fiber_.bottom, fiber_.size); }
  void Entered() { __sanitizer_finish_switch_fiber(nullptr, &resumer_.bottom, &resumer_.size); }
  void Leaving() { __sanitizer_start_switch_fiber(nullptr, resumer_.bottom, resumer_.size); }
  void AfterResume() { __sanitizer_finish_switch_fiber(saved_, nullptr, nullptr); }

 private:
  struct Stack {
    const void* bottom = nullptr;
    size_t size = 0;
  };

  Stack fiber_;
  Stack resumer_;
  void* saved_ = nullptr;
};

#elif defined(__SANITIZE_THREAD__)

class SanitizerHooks {
 public:
  ~SanitizerHooks() { __tsan_destroy_fiber(fiber_); }
  void SetStack(char* /*top*/, size_t /*size*/) {}
  [[gnu::always_inline]] void BeforeResume() {
    resumer_ = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(fiber_, 0);
  }
  void Entered() {}
  void Leaving() {}
  [[gnu::always_inline]] void AfterResume() { __tsan_switch_to_fiber(resumer_, 0); }

 private:
  void* fiber_ = __tsan_create_fiber(0);
  void* resumer_ = nullptr;
};

#else

struct SanitizerHooks {
  void SetStack(char* /*top*/, size_t /*size*/) {}
  void BeforeResume() {}
  void Entered() {}
  void Leaving() {}
  void AfterResume() {}
};

#endif

}  // namespace k2ga
