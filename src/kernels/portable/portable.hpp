#pragma once

#include "kernels/lanes.hpp"

namespace huff::core::portable {

/// Also serves the other kernels, for short inputs at least.
Histogram count(ConstBytes bytes);

}  // namespace huff::core::portable
