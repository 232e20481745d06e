// Counting without a store per byte. A slice of 512 bytes is turned into masks with a bit for each
// byte: 16 for "its high nibble is h" and 16 for "its low nibble is l". The count of the symbol hl
// is then popcount(high[h] & low[l]). High nibbles that do not occur are skipped, which on text is
// more than half of them.

inline constexpr std::size_t kSliceSize = 8 * sizeof(Vector);
/// A batch's masks of one high nibble stay in registers while the low ones pass by.
inline constexpr std::size_t kBatchSlices = 8;
inline constexpr std::size_t kBatchSize = kBatchSlices * kSliceSize;
/// Four 16-bit counters share each 64-bit word, so they are emptied before one can reach 2^16.
inline constexpr std::size_t kBatchesPerSum = 0xffff / kBatchSize;

/// Returns a vector whose word b has bit b of each of the 64 bytes.
HUFF_INLINE Vector bits_by_position(Vector bytes) {
  // With the data as its matrix and one-hot bytes as its input, the affine instruction transposes
  // the 8 x 8 bits of each word. The permutation then transposes the 8 x 8 bytes.
  const Vector one_hot = _mm512_set1_epi64(static_cast<long long>(0x8040201008040201));
  static constexpr auto kTranspose = [] {
    std::array<std::uint8_t, sizeof(Vector)> order{};
    for (std::size_t i = 0; i < order.size(); ++i) order[i] = low_byte(i % 8 * 8 + i / 8);
    return order;
  }();
  return _mm512_permutexvar_epi8(load_vector(kTranspose.data()),
                                 _mm512_gf2p8affine_epi64_epi8(one_hot, bytes, 0));
}

/// Fills planes[b] with bit b of each byte of a slice. The bytes' order is the same in every plane.
HUFF_INLINE void bit_planes(const std::uint8_t* slice, Vectors<8>& planes) {
  for (std::size_t v = 0; v < 8; ++v) {
    planes[v] = bits_by_position(load_vector(slice + v * sizeof(Vector)));
  }
  // Three rounds of separating even and odd words transpose the 8 x 8 words.
  const Vector even = _mm512_set_epi64(14, 12, 10, 8, 6, 4, 2, 0);
  const Vector odd = _mm512_set_epi64(15, 13, 11, 9, 7, 5, 3, 1);
#pragma GCC unroll 3
  for (int round = 0; round < 3; ++round) {
    Vectors<8> next;
    for (std::size_t v = 0; v < 4; ++v) {
      next[v] = _mm512_permutex2var_epi64(planes[2 * v], even, planes[2 * v + 1]);
      next[4 + v] = _mm512_permutex2var_epi64(planes[2 * v], odd, planes[2 * v + 1]);
    }
#pragma GCC unroll 8
    for (std::size_t v = 0; v < 8; ++v) planes[v] = next[v];
  }
}

/// The bytes whose three bits are `Value`. A truth table with one 1 selects one combination.
template <int Value>
HUFF_INLINE Vector match(Vector bit2, Vector bit1, Vector bit0) {
  return _mm512_ternarylogic_epi64(bit2, bit1, bit0, 1 << Value);
}

/// [nibble][slice]
using NibbleMasks = Vectors<16 * kBatchSlices>;

/// Writes one slice's 16 masks for the nibble whose four planes start at `bits`.
template <int... Low3>
HUFF_INLINE void nibble_masks(const Vector* bits, Vector* masks,
                              std::integer_sequence<int, Low3...> /*0 to 7*/) {
  const Vectors<8> matches{match<Low3>(bits[2], bits[1], bits[0])...};
  for (std::size_t value = 0; value < 8; ++value) {
    masks[value * kBatchSlices] = _mm512_andnot_si512(bits[3], matches[value]);
    masks[(8 + value) * kBatchSlices] = _mm512_and_si512(bits[3], matches[value]);
  }
}

/// Each word of sums[s / 4] has a share of symbol s's count, in its bits from 16 * (s % 4) up.
using Sums = Vectors<kAlphabetSize / 4>;

HUFF_INLINE Vector count_both(const Vectors<kBatchSlices>& high, const Vector* low) {
  Vector sum = _mm512_setzero_si512();
  for (std::size_t slice = 0; slice < kBatchSlices; ++slice) {
    sum = _mm512_add_epi64(sum, _mm512_popcnt_epi64(_mm512_and_si512(high[slice], low[slice])));
  }
  return sum;
}

inline void count_batch(const std::uint8_t* batch, Sums& sums) {
  NibbleMasks low_masks;
  NibbleMasks high_masks;
  for (std::size_t slice = 0; slice < kBatchSlices; ++slice) {
    Vectors<8> planes;
    bit_planes(batch + slice * kSliceSize, planes);
    nibble_masks(&planes[0], &low_masks[slice], std::make_integer_sequence<int, 8>());
    nibble_masks(&planes[4], &high_masks[slice], std::make_integer_sequence<int, 8>());
  }

  for (std::size_t nibble = 0; nibble < 16; ++nibble) {
    Vectors<kBatchSlices> high;
    Vector any = _mm512_setzero_si512();
#pragma GCC unroll 8
    for (std::size_t slice = 0; slice < kBatchSlices; ++slice) {
      high[slice] = high_masks[nibble * kBatchSlices + slice];
      any = _mm512_or_si512(any, high[slice]);
    }
    if (_mm512_test_epi64_mask(any, any) == 0) continue;
#pragma GCC unroll 1
    for (std::size_t quad = 0; quad < 4; ++quad) {
      const Vector* low = &low_masks[4 * quad * kBatchSlices];
      Vector four = count_both(high, low + 3 * kBatchSlices);
      for (std::size_t i = 3; i-- > 0;) {
        four =
            _mm512_add_epi64(_mm512_slli_epi64(four, 16), count_both(high, low + i * kBatchSlices));
      }
      sums[4 * nibble + quad] = _mm512_add_epi64(sums[4 * nibble + quad], four);
    }
  }
}

/// Adds the eight words of `sum`, as four 16-bit counters, to `counts`.
HUFF_INLINE void add_sum(Vector sum, std::uint32_t* counts) {
  const __m256i half =
      _mm256_add_epi64(_mm512_castsi512_si256(sum), _mm512_extracti64x4_epi64(sum, 1));
  const __m128i quarter =
      _mm_add_epi64(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
  const __m128i four =
      _mm_cvtepu16_epi32(_mm_add_epi64(quarter, _mm_unpackhi_epi64(quarter, quarter)));
  auto* to = reinterpret_cast<__m128i*>(counts);
  _mm_storeu_si128(to, _mm_add_epi32(_mm_loadu_si128(to), four));
}

inline Histogram count(ConstBytes bytes) {
  std::size_t batches = bytes.size() / kBatchSize;
  Histogram counts = portable::count(bytes.subspan(batches * kBatchSize));
  const std::uint8_t* next = bytes.data();
  while (batches > 0) {
    Sums sums{};
    for (std::size_t i = 0; i < kBatchesPerSum && batches > 0; ++i, --batches, next += kBatchSize) {
      count_batch(next, sums);
    }
    for (std::size_t quad = 0; quad < kAlphabetSize / 4; ++quad) {
      add_sum(sums[quad], &counts[4 * quad]);
    }
  }
  return counts;
}
