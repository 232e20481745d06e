#pragma once

#include <cstddef>
#include <vector>

namespace huff::core {

/// A vector of `size` zeros. Getting new pages from the system can take longer than coding into
/// them, so as many threads as will code share that work.
std::vector<std::byte> zeroed_vector(std::size_t size, unsigned requested_threads);

}  // namespace huff::core
