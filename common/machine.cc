#include "common/machine.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace k2ga {
namespace {

// The number at a position in a file; 0 where the file is missing or says "max".
int64_t ReadNumber(const std::filesystem::path& path, int position = 0) {
  std::ifstream file(path);
  int64_t number = 0;
  for (int i = 0; i <= position; ++i) file >> number;
  return file ? number : 0;
}

}  // namespace

int AvailableCpus(const std::filesystem::path& cgroup) {
  cpu_set_t allowed;
  int64_t cpus = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
  const auto limit = [&](int64_t quota, int64_t period) {
    if (quota > 0 && period > 0) cpus = std::min(cpus, (quota + period - 1) / period);
  };
  limit(ReadNumber(cgroup / "cpu.max"), ReadNumber(cgroup / "cpu.max", 1));
  limit(ReadNumber(cgroup / "cpu/cpu.cfs_quota_us"), ReadNumber(cgroup / "cpu/cpu.cfs_period_us"));
  return static_cast<int>(std::max<int64_t>(cpus, 1));
}

int64_t AvailableMemoryBytes(const std::filesystem::path& cgroup) {
  int64_t bytes = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  for (const char* file : {"memory.max", "memory/memory.limit_in_bytes"}) {
    if (const int64_t limit = ReadNumber(cgroup / file); limit > 0) bytes = std::min(bytes, limit);
  }
  return bytes;
}

int64_t AllocatableBytes() {
  auto bytes = static_cast<rlim_t>(AvailableMemoryBytes());
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) bytes = std::min(bytes, limit.rlim_cur);
  }
  return static_cast<int64_t>(bytes);
}

}  // namespace k2ga
