#ifdef __x86_64__

#include "kernels/checksum.hpp"

#include <immintrin.h>

#include "kernels/target.hpp"

#define XXH_INLINE_ALL  // which makes all of it static
#define XXH_VECTOR XXH_AVX2
HUFF_BEGIN_AVX2
#include <xxhash.h>
HUFF_END_TARGET

namespace huff::core {

std::uint64_t checksum_avx2(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes, size, seed);
}

}  // namespace huff::core

#endif
