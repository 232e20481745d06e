// xxHash takes the vectors that every CPU of the family has: SSE2, or NEON.
#include "kernels/checksum.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace huff::core {

std::uint64_t checksum_baseline(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes, size, seed);
}

}  // namespace huff::core
