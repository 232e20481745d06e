// The AVX-512 kernel with the real instructions, but steering round two faults of Bochs 2.7. It is
// linked ahead of the library, and so takes the place of the library's copy.
#include "kernels/avx512/intrinsics.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
// Bochs inverts every bit of this instruction's result.
__attribute__((target("gfni,avx512bw"))) inline __m512i corrected_affine(__m512i x,
                                                                         __m512i matrix) {
  return _mm512_gf2p8affine_epi64_epi8(x, matrix, 0xff);
}
#undef _mm512_gf2p8affine_epi64_epi8
#define _mm512_gf2p8affine_epi64_epi8(x, matrix, zero) corrected_affine(x, matrix)
// And it writes nothing here when all 64 lanes are marked.
#define _mm512_mask_compress_epi8(into, mask, from) \
  ((mask) == ~0ULL ? (from) : _mm512_mask_compress_epi8(into, mask, from))
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

#include "kernels/avx512/kernel.cpp"
