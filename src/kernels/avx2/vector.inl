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

HUFF_INLINE Vector load_halves(const std::uint8_t* low, const std::uint8_t* high) {
  return _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(high),
                             reinterpret_cast<const __m128i*>(low));
}

HUFF_INLINE Vector repeat(unsigned byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }

/// A table for _mm256_shuffle_epi8, which looks up in each half separately.
using Row = std::array<std::uint8_t, 16>;
HUFF_INLINE Vector load_row(const Row& row) { return load_halves(row.data(), row.data()); }

HUFF_INLINE unsigned mask_of(Vector marks) {
  return static_cast<unsigned>(_mm256_movemask_epi8(marks));
}

/// Deals the next bytes of `stream` out to the marked lanes; the others get 0. Reads 32 at most.
HUFF_INLINE Vector expand(unsigned mask, const std::uint8_t*& stream) {
  const Vector shuffle = _mm256_add_epi8(
      load_halves(kExpand.low_half[mask & 0xff].data(), kExpand.low_half[mask >> 16 & 0xff].data()),
      load_halves(kExpand.high_half[mask >> 8 & 0xff].data(),
                  kExpand.high_half[mask >> 24].data()));
  const Vector bytes = load_halves(stream, stream + _mm_popcnt_u32(mask & 0xffff));
  stream += _mm_popcnt_u32(mask);
  return _mm256_shuffle_epi8(bytes, shuffle);
}

HUFF_INLINE Vector compress_shuffle(unsigned mask) {
  return _mm256_set1_epi64x(load<long long>(kCompress[mask & 0xff].data()));
}

/// Puts the marked lanes in front of `stream`, and scribbles on up to 8 bytes before them.
HUFF_INLINE void prepend(unsigned mask, Vector bytes, std::uint8_t*& stream) {
  constexpr long long kSecondEight = 0x0808080808080808;
  const Vector shuffle = _mm256_blend_epi32(
      _mm256_blend_epi32(compress_shuffle(mask), compress_shuffle(mask >> 8), 0x0c),
      _mm256_blend_epi32(compress_shuffle(mask >> 16), compress_shuffle(mask >> 24), 0xc0), 0xf0);
  const Vector packed = _mm256_shuffle_epi8(
      bytes, _mm256_or_si256(shuffle, _mm256_setr_epi64x(0, kSecondEight, 0, kSecondEight)));
  const __m128 low = _mm_castsi128_ps(_mm256_castsi256_si128(packed));
  const __m128 high = _mm_castsi128_ps(_mm256_extracti128_si256(packed, 1));
  // Last quarter first, so that each store covers the scribble of the one before.
  _mm_storeh_pi(reinterpret_cast<__m64*>(stream - 8), high);
  _mm_storeu_si64(stream - 8 - _mm_popcnt_u32(mask >> 24), _mm_castps_si128(high));
  _mm_storeh_pi(reinterpret_cast<__m64*>(stream - 8 - _mm_popcnt_u32(mask >> 16)), low);
  _mm_storeu_si64(stream - 8 - _mm_popcnt_u32(mask >> 8), _mm_castps_si128(low));
  stream -= _mm_popcnt_u32(mask);
}

/// A table of 16 * Rows bytes. A shuffle gives 0 for a negative index, so taking 16 off the index
/// for each row silences the rows past the wanted one. Each row is stored xored with the one
/// before, which makes all but the wanted one cancel:
///
///   index 37:   row0[5] ^ (row0 ^ row1)[5] ^ (row1 ^ row2)[5] ^ 0 ...  =  row2[5]
///
/// An index has only 7 bits, so rows 8 to 15 are a second chain, chosen by the top bit.
template <unsigned Rows>
class RowTable {
 public:
  HUFF_INLINE explicit RowTable(const Tier::Table& table) {
    for (std::size_t row = 0; row < Rows; ++row) {
      rows_[row] = load_halves(&table[16 * row], &table[16 * row]);
    }
    for (std::size_t row = Rows - 1; row > 0; --row) {
      if (row != kChain) rows_[row] = _mm256_xor_si256(rows_[row], rows_[row - 1]);
    }
  }

  /// An index past the table gives an unspecified byte.
  [[nodiscard]] HUFF_INLINE Vector look_up(Vector index) const {
    Vector within = Rows > kChain ? _mm256_and_si256(index, repeat(0x7f)) : index;
    Vector low = _mm256_setzero_si256();
    Vector high = _mm256_setzero_si256();
#pragma GCC unroll 8
    for (std::size_t row = 0; row < kChain; ++row) {
      if (row < Rows) low = _mm256_xor_si256(low, _mm256_shuffle_epi8(rows_[row], within));
      if (kChain + row < Rows) {
        high = _mm256_xor_si256(high, _mm256_shuffle_epi8(rows_[kChain + row], within));
      }
      within = _mm256_sub_epi8(within, repeat(16));
    }
    return Rows > kChain ? _mm256_blendv_epi8(low, high, index) : low;
  }

 private:
  static constexpr std::size_t kChain = 8;
  Vector rows_[Rows];  // NOLINT(modernize-avoid-c-arrays): std::array drops the vector attribute
};
