#pragma once

#include <filesystem>
#include <optional>

#include "base/bytes.hpp"

namespace huff::core {

inline constexpr unsigned kMaxThreads = 64;
/// More would only wait for the one thread that reads and writes.
inline constexpr unsigned kMaxDefaultThreads = 16;

/// A thread's blocks in flight and its scratch, with as much again left for the rest.
inline constexpr std::size_t kMemoryPerThread = 16 * kMiB;

/// The threads to use when `requested` are asked for. 0 asks for what the process may use, going
/// by its CPU affinity and its control group's limits. `ulimit -v` and `-d` lower any request.
/// On Windows only the affinity counts.
unsigned resolve_threads(unsigned requested);

/// The threads that the CPU and memory limits in a control group's folder allow, if it has any.
/// Not defined on Windows.
std::optional<unsigned> threads_within_limits(const std::filesystem::path& group);

}  // namespace huff::core
