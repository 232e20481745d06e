#ifdef __x86_64__

#include "kernels/checksum.hpp"

#include "kernels/avx512/intrinsics.hpp"

#include "kernels/target.hpp"

#define XXH_INLINE_ALL  // which makes all of it static
#define XXH_VECTOR XXH_AVX512
HUFF_BEGIN_AVX512
#include <xxhash.h>
HUFF_END_TARGET

namespace huff::core {

std::uint64_t checksum_avx512(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes, size, seed);
}

}  // namespace huff::core

#endif
