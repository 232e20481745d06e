// The AVX-512 kernel's own source, on SIMDe's plain C versions of the intrinsics.
#include <bit>
#include <cstdint>
#include <cstring>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/gfni.h>

// What SIMDe 0.7 lacks, from the pseudocode in Intel's manual.
namespace emulated {

struct Octets {
  explicit Octets(simde__m512i vector) { std::memcpy(at, &vector, sizeof at); }
  [[nodiscard]] simde__m512i vector() const { return simde_mm512_loadu_si512(at); }
  std::uint8_t at[64];  // NOLINT(modernize-avoid-c-arrays)
};

inline bool is_set(std::uint64_t mask, int lane) { return (mask >> lane & 1) != 0; }

inline simde__m512i expand(simde__m512i into, std::uint64_t mask, simde__m512i from) {
  Octets result(into);
  const Octets source(from);
  for (int lane = 0, next = 0; lane < 64; ++lane) {
    if (is_set(mask, lane)) result.at[lane] = source.at[next++];
  }
  return result.vector();
}

inline simde__m512i compress(simde__m512i into, std::uint64_t mask, simde__m512i from) {
  Octets result(into);
  const Octets source(from);
  for (int lane = 0, next = 0; lane < 64; ++lane) {
    if (is_set(mask, lane)) result.at[next++] = source.at[lane];
  }
  return result.vector();
}

inline void store(std::uint8_t* to, std::uint64_t mask, simde__m512i from) {
  const Octets source(from);
  for (int lane = 0; lane < 64; ++lane) {
    if (is_set(mask, lane)) to[lane] = source.at[lane];
  }
}

inline std::uint64_t low_bits(std::uint64_t value, unsigned count) {
  return count < 64 ? value & ((std::uint64_t{1} << count) - 1) : value;
}

}  // namespace emulated

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
#undef _mm512_mask_expand_epi8
#undef _mm512_mask_compress_epi8
#undef _mm512_mask_storeu_epi8
#undef _mm512_testn_epi8_mask
#define _mm512_mask_expand_epi8 emulated::expand
#define _mm512_mask_compress_epi8 emulated::compress
#define _mm512_mask_storeu_epi8 emulated::store
#define _mm512_testn_epi8_mask ~simde_mm512_test_epi8_mask
#define _bzhi_u64 emulated::low_bits
#define __mmask64 std::uint64_t

#define HUFF_EMULATED_TARGET
#define kAvx512Kernel kEmulatedAvx512Kernel
#define checksum_avx512 checksum_baseline
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
#include "kernels/avx512/kernel.cpp"
