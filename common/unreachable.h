#pragma once

#include <cstdlib>

namespace k2ga {

// Follows a `switch` that returns for every enumerator. Such a switch has no `default`, so that a
// new enumerator fails to compile until it is handled.
[[noreturn]] inline void Unreachable() { std::abort(); }

}  // namespace k2ga
