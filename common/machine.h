#pragma once

#include <cstdint>
#include <filesystem>

// What this process may use, given its container's limits (control groups, version 1 or 2).
namespace k2ga {

inline constexpr const char* kCgroupRoot = "/sys/fs/cgroup";

// The CPU quota rounded up, or the processors that the process may run on if those are fewer.
[[nodiscard]] int AvailableCpus(const std::filesystem::path& cgroup = kCgroupRoot);

[[nodiscard]] int64_t AvailableMemoryBytes(const std::filesystem::path& cgroup = kCgroupRoot);

// That, or the limit of `ulimit -v` or `-d` if it is lower.
[[nodiscard]] int64_t AllocatableBytes();

}  // namespace k2ga
