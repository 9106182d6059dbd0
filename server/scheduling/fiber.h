#pragma once

#include <boost/context/fiber.hpp>
#include <exception>
#include <functional>

#include "server/scheduling/sanitizer_hooks.h"

namespace k2ga {

// A function with a stack of its own, which can suspend itself and be resumed on any thread.
// It must have ended, or never have been resumed, when it is destroyed.
class Fiber {
 public:
  explicit Fiber(std::function<void()> body) : body_(std::move(body)) {}

  // Runs the body until it suspends or ends. True once it has ended.
  bool Resume();

  // From within the body: returns from Resume.
  void Suspend();

  // What the body threw, if anything.
  [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }

 private:
  void Create();

  std::function<void()> body_;
  boost::context::fiber self_;
  boost::context::fiber resumer_;
  std::exception_ptr failure_;
  SanitizerHooks hooks_;
};

}  // namespace k2ga
