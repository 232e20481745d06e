#pragma once

#include "kernels/kernel.hpp"
#include "plan/settings.hpp"

namespace huff::core {

/// The number of records in a row, or 0 if the block shows none. Looks at the two planes given,
/// which should be those where neighbours are much closer than strangers.
std::size_t find_row(const Kernel& kernel, ConstBytes block, std::size_t record_size,
                     std::array<std::size_t, 2> planes, Effort effort);

}  // namespace huff::core
