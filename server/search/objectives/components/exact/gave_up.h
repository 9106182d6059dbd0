#pragma once

#include <exception>

namespace k2ga {

// Ends an exact method that would need more memory than it was given, or whose library has failed.
// The bounds that it has given still hold, and the solve goes on without it.
class GaveUp : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "an exact method gave up"; }
};

}  // namespace k2ga
