// The byte operations that AVX2 lacks, built from its 16-entry shuffle. Gathers would do some of
// this in one instruction, but at half the speed.

using Vector = __m256i;
struct LaneVector {
  Vector window;
  Vector reserve;
};

HUFF_INLINE Vector load_vector(const std::uint8_t* from) {
  return _mm256_loadu_si256(reinterpret_cast<const Vector*>(from));
}

HUFF_INLINE void store_vector(std::uint8_t* to, Vector bytes) {
  _mm256_storeu_si256(reinterpret_cast<Vector*>(to), bytes);
}

HUFF_INLINE __m128i load_half(const std::uint8_t* from) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
}

HUFF_INLINE Vector load_halves(const std::uint8_t* low, const std::uint8_t* high) {
  return _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(high),
                             reinterpret_cast<const __m128i*>(low));
}

HUFF_INLINE Vector load_groups(const std::uint8_t* from, std::size_t stride) {
  return load_halves(from, from + stride);
}

template <std::size_t Group>
HUFF_INLINE void store_group(std::uint8_t* to, Vector bytes) {
  _mm_storeu_si128(reinterpret_cast<__m128i*>(to),
                   Group == 0 ? _mm256_castsi256_si128(bytes) : _mm256_extracti128_si256(bytes, 1));
}

/// Hides where a vector came from. Clang merges the shuffles, blends and constants that it can see
/// through into others, which here take more instructions, or Intel's one port for shuffles.
template <class V>
HUFF_INLINE V opaque(V vector) {
#ifdef __clang__
  HUFF_KEEP_IN_REGISTER(vector);
#endif
  return vector;
}

HUFF_INLINE Vector repeat(unsigned byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }

HUFF_INLINE Vector magnitudes(Vector bytes) { return _mm256_abs_epi8(bytes); }

/// A table for _mm256_shuffle_epi8, which looks up in each half separately.
using Row = std::array<std::uint8_t, 16>;
HUFF_INLINE Vector load_row(const Row& row) { return load_halves(row.data(), row.data()); }

/// A bit for each lane. As wide as a pointer, so that indexing with it needs no conversion.
using Mask = std::size_t;
HUFF_INLINE Mask mask_of(Vector marks) {
  return static_cast<unsigned>(_mm256_movemask_epi8(marks));
}
HUFF_INLINE std::size_t count_of(Mask mask) {
  return static_cast<std::size_t>(_mm_popcnt_u64(mask));
}

HUFF_INLINE Mask differences(Vector a, Vector b) {
  return mask_of(_mm256_cmpeq_epi8(a, b)) ^ UINT32_MAX;
}

/// The entry for a byte of the mask. A rotation moves that to where it counts entries in one
/// instruction, since it leaves the mask as it is; compilers would copy it and shift twice.
template <int Byte>
HUFF_INLINE const std::uint8_t* entry_of(const ExpandShuffles::Table& table, Mask mask) {
  std::uint32_t rotated = std::rotr(static_cast<std::uint32_t>(mask), 8 * Byte - 4);
  asm("" : "+r"(rotated));
  return reinterpret_cast<const std::uint8_t*>(&table) + (rotated & 0xff0);
}

/// Its top bits are set in the lanes that are not marked.
HUFF_INLINE Vector expand_shuffle(Mask mask) {
  return _mm256_add_epi8(
      load_halves(entry_of<0>(kExpand.low_half, mask), entry_of<2>(kExpand.low_half, mask)),
      load_halves(entry_of<1>(kExpand.high_half, mask), entry_of<3>(kExpand.high_half, mask)));
}

/// Deals the next bytes of `stream` out to the marked lanes; the others get 0. Reads 32 at most.
HUFF_INLINE Vector expand(Mask mask, const std::uint8_t*& stream) {
  const Vector bytes = load_halves(stream, stream + count_of(mask & 0xffff));
  stream += count_of(mask);
  return _mm256_shuffle_epi8(bytes, expand_shuffle(mask));
}

HUFF_INLINE Vector expand(Vector into, Mask mask, const std::uint8_t*& stream) {
  const Vector shuffle = expand_shuffle(mask);
  return _mm256_blendv_epi8(expand(mask, stream), into, shuffle);
}

HUFF_INLINE Vector repeat_eight(const CompressShuffles::Entry& entry) {
  return opaque(_mm256_set1_epi64x(load<long long>(entry.data())));
}

HUFF_INLINE void prepend_half(__m128i packed, Mask low, Mask high, std::uint8_t*& stream) {
  const __m128d eights = opaque(_mm_castsi128_pd(packed));
  store(stream - 8, eights[1]);
  stream -= count_of(high);
  store(stream - 8, eights[0]);
  stream -= count_of(low);
}

/// Puts the marked lanes in front of `stream`, and scribbles on up to 8 bytes before them. Each
/// eight lanes are packed and stored by themselves, which takes the fewest instructions.
HUFF_INLINE void prepend(Mask mask, Vector bytes, std::uint8_t*& stream) {
  const std::array<Mask, 4> masks{mask & 0xff, mask >> 8 & 0xff, mask >> 16 & 0xff, mask >> 24};
  const Vector shuffle =
      _mm256_blend_epi32(_mm256_blend_epi32(repeat_eight(kCompress.low_half[masks[0]]),
                                            repeat_eight(kCompress.high_half[masks[1]]), 0xcc),
                         _mm256_blend_epi32(repeat_eight(kCompress.low_half[masks[2]]),
                                            repeat_eight(kCompress.high_half[masks[3]]), 0xcc),
                         0xf0);
  const Vector packed = _mm256_shuffle_epi8(bytes, shuffle);
  prepend_half(_mm256_extracti128_si256(packed, 1), masks[2], masks[3], stream);
  prepend_half(_mm256_castsi256_si128(packed), masks[0], masks[1], stream);
}

/// A table of 16 * Rows bytes. A shuffle gives 0 for an index from 128 up, so adding 16 to the
/// index for each row, from the last, silences the rows before the wanted one. Each row is stored
/// xored with the one after, which makes all but the wanted one cancel:
///
///   index 21 of 4 rows:   row3[5] ^ (row2 ^ row3)[5] ^ (row1 ^ row2)[5] ^ 0  =  row1[5]
///
/// An index has only 7 bits, so rows 8 to 15 are a second chain, chosen by the top bit.
template <unsigned Rows>
class RowTable {
 public:
  HUFF_INLINE explicit RowTable(const std::uint8_t* table) {
    for (std::size_t row = 0; row < Rows; ++row) {
      rows_[row] = load_halves(&table[16 * row], &table[16 * row]);
    }
    for (std::size_t row = 1; row < Rows; ++row) {
      if (row != kChain) rows_[row - 1] = _mm256_xor_si256(rows_[row - 1], rows_[row]);
    }
  }

  /// An index past the table gives 0.
  [[nodiscard]] HUFF_INLINE Vector look_up(Vector index) const {
    Vector within = Rows > kChain ? _mm256_and_si256(index, repeat(0x7f)) : index;
    if constexpr (Rows < kChain) within = _mm256_adds_epu8(within, repeat(16 * (kChain - Rows)));
    Vector low = _mm256_setzero_si256();
    Vector high = _mm256_setzero_si256();
#pragma GCC unroll 8
    for (std::size_t i = 1; i <= kLowRows; ++i) {
      const std::size_t row = kLowRows - i;
      low = _mm256_xor_si256(low, _mm256_shuffle_epi8(rows_[row], within));
      if (kChain + row < Rows) {
        high = _mm256_xor_si256(high, _mm256_shuffle_epi8(rows_[kChain + row], within));
      }
      within = _mm256_adds_epu8(within, opaque(repeat(16)));
    }
    return Rows > kChain ? _mm256_blendv_epi8(low, high, index) : low;
  }

 private:
  static constexpr std::size_t kChain = 8;
  static constexpr std::size_t kLowRows = std::min<std::size_t>(Rows, kChain);
  Vector rows_[Rows];  // NOLINT(modernize-avoid-c-arrays): std::array drops the vector attribute
};
