#pragma once

#include "kernels/kernel.hpp"

namespace huff::core {

/// See huff::recover.
Recovery recover(const Kernel& kernel, const Source& source, const Sink& sink,
                 std::uint64_t max_output);

}  // namespace huff::core
