#ifndef _WIN32  // thread_windows.cpp has the same for Windows

#include "frame/thread_count.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <thread>

namespace huff::core {
namespace {

namespace fs = std::filesystem;

/// `ulimit -d` also counts what is mapped but not used, such as a stack.
constexpr std::uint64_t kDataPerThread = 2 * kMemoryPerThread;
/// `ulimit -v` also counts the 64 MiB that glibc sets aside for each thread's heap, for good.
constexpr std::uint64_t kAddressSpacePerThread = kDataPerThread + 64 * kMiB;

/// The numbers that a file starts with; 0 for those missing. No limit is written `max` or -1.
std::array<std::int64_t, 2> numbers_in(const fs::path& path) {
  std::array<std::int64_t, 2> numbers{};
  std::ifstream(path) >> numbers[0] >> numbers[1];
  return numbers;
}

unsigned allowed_cpus() {
#ifdef __linux__
  cpu_set_t cpus;
  if (sched_getaffinity(0, sizeof cpus, &cpus) == 0) return static_cast<unsigned>(CPU_COUNT(&cpus));
#endif
  return std::thread::hardware_concurrency();
}

/// Limits apply from the process's group up to the root. Lines are `id:controllers:/group`.
unsigned limit_by_groups(unsigned threads) {
  std::ifstream groups("/proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                           std::getline(groups, controllers, ':') &&
                                           std::getline(groups, group);) {
    if (!controllers.empty() && controllers != "memory" && !controllers.starts_with("cpu")) {
      continue;
    }
    for (fs::path path = fs::path(group).relative_path();; path = path.parent_path()) {
      const fs::path folder = fs::path("/sys/fs/cgroup") / controllers / path;
      threads = std::min(threads, threads_within_limits(folder).value_or(threads));
      if (path.empty()) break;
    }
  }
  return threads;
}

/// The bytes that the process has mapped: field 0 for all, 5 for data. 0 where there is no /proc.
std::uint64_t mapped_bytes(unsigned field) {
  std::ifstream numbers("/proc/self/statm");
  std::uint64_t pages = 0;
  for (unsigned i = 0; i <= field; ++i) numbers >> pages;
  return pages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

unsigned limit_by_ulimit(unsigned threads) {
  const auto limit_by = [&](auto resource, unsigned field, std::uint64_t per_thread) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
    const std::uint64_t allowed = limit.rlim_cur;
    const std::uint64_t left = allowed - std::min(allowed, mapped_bytes(field));
    threads = static_cast<unsigned>(std::clamp<std::uint64_t>(left / per_thread, 1, threads));
  };
  limit_by(RLIMIT_AS, 0, kAddressSpacePerThread);
  limit_by(RLIMIT_DATA, 5, kDataPerThread);
  return threads;
}

}  // namespace

std::optional<unsigned> threads_within_limits(const fs::path& group) {
  std::optional<unsigned> threads;
  const auto limit_to = [&](std::int64_t count) {
    threads =
        static_cast<unsigned>(std::clamp<std::int64_t>(count, 1, threads.value_or(kMaxThreads)));
  };
  // Each limit has one name in version 2 of control groups, and another in version 1.
  auto [quota, period] = numbers_in(group / "cpu.max");
  if (quota <= 0) {
    quota = numbers_in(group / "cpu.cfs_quota_us")[0];
    period = quota > 0 ? numbers_in(group / "cpu.cfs_period_us")[0] : 0;
  }
  if (quota > 0 && period > 0) limit_to((quota - 1) / period + 1);
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    if (const std::int64_t bytes = numbers_in(group / name)[0]; bytes > 0) {
      limit_to(bytes / std::int64_t{kMemoryPerThread});
    }
  }
  return threads;
}

unsigned resolve_threads(unsigned requested) {
  if (requested != 0) return limit_by_ulimit(std::min(requested, kMaxThreads));
  return limit_by_ulimit(limit_by_groups(std::clamp(allowed_cpus(), 1U, kMaxDefaultThreads)));
}

}  // namespace huff::core

#endif
