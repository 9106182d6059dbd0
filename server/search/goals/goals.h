#pragma once

#include "server/search/driver/driver.h"

namespace k2ga {

// Each searches until the driver is over, with whatever its objective offers. It fails if the goal
// is out of reach, and may throw Interrupted.
[[nodiscard]] absl::Status Pursue(const Budget& budget, Driver& driver);
[[nodiscard]] absl::Status Pursue(const Target& target, Driver& driver);
[[nodiscard]] absl::Status Pursue(const Order& order, Driver& driver);

// Words for the error of a goal that is out of reach, if the caller has protected anything.
[[nodiscard]] const char* DescribeProtection(const Problem& problem);

}  // namespace k2ga
