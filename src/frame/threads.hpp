#pragma once

#include <filesystem>
#include <optional>

namespace huff::core {

inline constexpr unsigned kMaxThreads = 64;
/// More would only wait for the one thread that reads and writes.
inline constexpr unsigned kMaxDefaultThreads = 16;

/// The threads to use when `requested` are asked for. 0 asks for what the process may use, going
/// by its CPU affinity and its control group's limits.
unsigned resolve_threads(unsigned requested);

/// The threads that the CPU and memory limits in a control group's folder allow, if it has any.
std::optional<unsigned> threads_within_limits(const std::filesystem::path& group);

}  // namespace huff::core
