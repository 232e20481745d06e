// xxHash picks its vector code by the compiler's flags, so this file is the one that is built with
// flags for an instruction set. That is safe because all that it includes is static.
#include "kernels/checksum.hpp"

#ifdef __AVX512F__
#include "kernels/avx512/intrinsics.hpp"
#endif

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace huff::core {

std::uint64_t HUFF_CHECKSUM_NAME(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes, size, seed);
}

}  // namespace huff::core
