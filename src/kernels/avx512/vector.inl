// Vectors of 64 bytes, and tables held in them.

using Vector = __m512i;
using Mask = __mmask64;
struct LaneVector {
  Vector window;
  Vector reserve;
};

/// std::array would drop the vector type's attributes.
template <std::size_t Count>
using Vectors = Vector[Count];  // NOLINT(modernize-avoid-c-arrays)

HUFF_INLINE Vector load_vector(const std::uint8_t* from) { return _mm512_loadu_si512(from); }
HUFF_INLINE void store_vector(std::uint8_t* to, Vector bytes) { _mm512_storeu_si512(to, bytes); }

HUFF_INLINE __m128i load_group(const std::uint8_t* from) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
}

HUFF_INLINE Vector load_groups(const std::uint8_t* from, std::size_t stride) {
  Vector groups = _mm512_castsi128_si512(load_group(from));
  groups = _mm512_inserti32x4(groups, load_group(from + stride), 1);
  groups = _mm512_inserti32x4(groups, load_group(from + 2 * stride), 2);
  return _mm512_inserti32x4(groups, load_group(from + 3 * stride), 3);
}

template <std::size_t Group>
HUFF_INLINE void store_group(std::uint8_t* to, Vector bytes) {
  _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm512_extracti32x4_epi32(bytes, Group));
}

HUFF_INLINE Vector magnitudes(Vector bytes) { return _mm512_abs_epi8(bytes); }

HUFF_INLINE Mask differences(Vector a, Vector b) { return ~_mm512_cmpeq_epi8_mask(a, b); }

/// Deals the next bytes of `stream` out to the marked lanes of `into`. Reads 64. The load is
/// separate, so that it does not wait for the mask.
HUFF_INLINE Vector expand(Vector into, Mask mask, const std::uint8_t*& stream) {
  Vector bytes = load_vector(stream);
  HUFF_KEEP_IN_REGISTER(bytes);
  stream += std::popcount(mask);
  return _mm512_mask_expand_epi8(into, mask, bytes);
}

/// Puts the marked lanes in front of `stream`. The store is separate because compressing to
/// memory is very slow on Zen 4, and masked because the bytes behind it are finished output.
HUFF_INLINE void prepend(Mask mask, Vector bytes, std::uint8_t*& stream) {
  const auto count = static_cast<unsigned>(std::popcount(mask));
  stream -= count;
  // Merging into `bytes` avoids a false dependency that the zeroing form has on Zen 4 and 5.
  _mm512_mask_storeu_epi8(stream, _bzhi_u64(~0ULL, count),
                          _mm512_mask_compress_epi8(bytes, mask, bytes));
}

/// 256 bytes in four registers: two look-ups by the low 7 bits, and a choice by the top one.
class ByteTable {
 public:
  HUFF_INLINE explicit ByteTable(const Tier::Table& table)
      : quarters_{load_vector(table.data()), load_vector(&table[64]), load_vector(&table[128]),
                  load_vector(&table[192])} {}

  [[nodiscard]] HUFF_INLINE Vector look_up(Vector index) const {
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(index),
                                  _mm512_permutex2var_epi8(quarters_[0], index, quarters_[1]),
                                  _mm512_permutex2var_epi8(quarters_[2], index, quarters_[3]));
  }

 private:
  Vectors<4> quarters_;
};
