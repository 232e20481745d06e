// The first half of recovery: finding what is intact in a damaged archive.
#pragma once

#include "frame/recovery/recovered_output.hpp"
#include "kernels/kernel.hpp"

namespace huff::core {

/// Searches the whole source and writes what it finds, trusting no size that a failed block gives.
/// Returns the size of the padding that it accepted, or nothing if there is no trace of a frame.
std::optional<std::uint64_t> salvage(const Kernel& kernel, const Source& source,
                                     const OptionValues& options, RecoveredOutput& output);

}  // namespace huff::core
