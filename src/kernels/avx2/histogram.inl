// Counting with fewer stores than bytes. A few favourites make up most of compressible data. Each
// byte becomes a bit for each favourite, and those bits are added up 256 at a time. Only the bytes
// that are no favourite are counted one by one.

/// Eight favourites. Bit j of both entries is set for the nibbles of favourite j, so that the two
/// look-ups of a byte agree only in the bit of the favourite that it is.
struct Octad {
  Row by_low_nibble{};
  Row by_high_nibble{};
};

class Favourites {
 public:
  static constexpr std::size_t kMostOctads = 4;

  /// Chooses as many as pay, going by a sample. That can be none.
  explicit Favourites(ConstBytes bytes) {
    alignas(32) std::array<std::uint8_t, kAlphabetSize> counts{};
    const std::size_t stride = (bytes.size() - kRunBytes) / (kRuns - 1);
    for (std::size_t run = 0; run < kRuns; ++run) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kRunBytes; ++i) ++counts[bytes[run * stride + i]];
    }
    const std::size_t found = list_common(counts);

    // In cycles for 32 bytes on Zen 3: 36 to count them one by one, 8 to set aside the others, and
    // 3 for each octad. Each favourite was picked for being lucky, by about one in the sample.
    std::size_t least_cycles = 33;
    std::size_t others = kSampleSize;
    for (std::size_t first = 0; first < found; first += 8) {
      for (std::size_t i = first; i < std::min(found, first + 8); ++i) {
        others -= counts[symbols_[i]] - 1U;
      }
      const std::size_t cycles = 8 + 3 * (first / 8 + 1) + 36 * others / kSampleSize;
      if (cycles < least_cycles) count_ = std::min(found, first + 8);
      least_cycles = std::min(least_cycles, cycles);
    }
    for (std::size_t i = 0; i < count_; ++i) {
      octads_[i / 8].by_low_nibble[symbols_[i] % 16] |= low_byte(1U << i % 8);
      octads_[i / 8].by_high_nibble[symbols_[i] / 16] |= low_byte(1U << i % 8);
    }
  }

  [[nodiscard]] ConstBytes symbols() const { return std::span(symbols_).first(count_); }
  [[nodiscard]] std::size_t octad_count() const { return (count_ + 7) / 8; }
  [[nodiscard]] const Octad& octad(std::size_t index) const { return octads_[index]; }

 private:
  /// No count can overflow its byte.
  static constexpr std::size_t kRuns = 36;
  static constexpr std::size_t kRunBytes = 7;
  static constexpr std::size_t kSampleSize = kRuns * kRunBytes;

  /// Lists the symbols that were seen twice or more, roughly by their counts, and returns how many.
  std::size_t list_common(const std::array<std::uint8_t, kAlphabetSize>& counts) {
    std::size_t found = 0;
    std::array<std::uint64_t, 4> listed{};
    for (const unsigned least : {9U, 5U, 3U, 2U}) {
      for (std::size_t word = 0; word < listed.size(); ++word) {
        std::uint64_t marks = 0;
        for (std::size_t half = 0; half < 2; ++half) {
          const Vector part = load_vector(&counts[64 * word + 32 * half]);
          marks |= mask_of(_mm256_adds_epu8(part, repeat(128 - least))) << 32 * half;
        }
        for (std::uint64_t fresh = marks & ~std::exchange(listed[word], marks);
             fresh != 0 && found < symbols_.size(); fresh &= fresh - 1) {
          symbols_[found++] = low_byte(64 * word + _tzcnt_u64(fresh));
        }
      }
    }
    return found;
  }

  std::array<std::uint8_t, 8 * kMostOctads> symbols_;
  std::size_t count_ = 0;
  std::array<Octad, kMostOctads> octads_;
};

/// Counts how often each of a byte's eight bits is set. Every bit of a vector has a binary counter,
/// whose digits are in `digits_`, and only what overflows those is gathered (Harley and Seal).
class BitCounter {
 public:
  static constexpr std::size_t kDigits = 4;
  static constexpr std::size_t kVectorsAtOnce = 1U << kDigits;

  HUFF_INLINE void add(const Octets* vectors) { gather(carry_of<kDigits>(vectors), kDigits); }

  HUFF_INLINE std::array<std::uint32_t, 8> finish() {
    for (std::size_t digit = 0; digit < kDigits; ++digit) gather(digits_.vectors[digit], digit);
    return totals_;
  }

 private:
  /// Adds 2^Digits vectors to so many digits, and returns what overflows.
  template <std::size_t Digits>
  HUFF_INLINE Octets carry_of(const Octets* vectors) {
    if constexpr (Digits == 0) {
      return *vectors;
    } else {
      const Octets a = carry_of<Digits - 1>(vectors);
      const Octets b = carry_of<Digits - 1>(vectors + (1U << (Digits - 1)));
      Octets& digit = digits_.vectors[Digits - 1];
      const Octets carry = (a & b) | ((a ^ b) & digit);
      digit ^= a ^ b;
      return carry;
    }
  }

  HUFF_INLINE void gather(Octets bits, std::size_t digit) {
#pragma GCC unroll 8
    for (std::size_t i = 1; i <= 8; ++i, bits += bits) {
      totals_[8 - i] += static_cast<std::uint32_t>(count_of(mask_of(as_vector(bits))) << digit);
    }
  }

  Batch<kDigits> digits_{};
  std::array<std::uint32_t, 8> totals_{};
};

inline constexpr std::size_t kCountStep = BitCounter::kVectorsAtOnce * kVectorSize;

/// Takes whole steps.
template <std::size_t Octads>
Histogram count_favourites(const Favourites& favourites, ConstBytes bytes) {
  Batch<Octads> by_low;
  Batch<Octads> by_high;
  for (std::size_t o = 0; o < Octads; ++o) {
    by_low.vectors[o] = as_octets(load_row(favourites.octad(o).by_low_nibble));
    by_high.vectors[o] = as_octets(load_row(favourites.octad(o).by_high_nibble));
  }
  std::array<BitCounter, Octads> counters;
  Histogram counts{};
  constexpr std::size_t kSlabSize = 16 * kCountStep;
  std::array<std::uint8_t, kLaneSlack + kSlabSize> room;
  while (!bytes.empty()) {
    std::uint8_t* others = room.data() + room.size();
    for (ConstBytes slab = take_up_to(bytes, kSlabSize); !slab.empty();) {
      const std::uint8_t* step = take_front(slab, kCountStep).data();
      std::array<Batch<BitCounter::kVectorsAtOnce>, Octads> bits;
      // Unrolled by Clang, this loop runs out of registers.
#pragma GCC unroll 1
      for (std::size_t v = 0; v < BitCounter::kVectorsAtOnce; ++v) {
        const Octets symbols = load_as(step + v * kVectorSize);
        Octets any{};
#pragma GCC unroll 4
        for (std::size_t o = 0; o < Octads; ++o) {
          any |= bits[o].vectors[v] = as_octets(
              _mm256_shuffle_epi8(as_vector(by_low.vectors[o]), as_vector(symbols & 15)) &
              _mm256_shuffle_epi8(as_vector(by_high.vectors[o]), as_vector(symbols >> 4)));
        }
        prepend(mask_of(as_vector(as_octets(any == 0))), as_vector(symbols), others);
      }
      for (std::size_t o = 0; o < Octads; ++o) counters[o].add(bits[o].vectors);
    }
#pragma GCC unroll 8
    for (; others < room.data() + room.size(); ++others) ++counts[*others];
  }
  ConstBytes symbols = favourites.symbols();
  for (BitCounter& counter : counters) {
    const std::array<std::uint32_t, 8> totals = counter.finish();
    const ConstBytes eight = take_up_to(symbols, 8);
    for (std::size_t j = 0; j < eight.size(); ++j) counts[eight[j]] = totals[j];
  }
  return counts;
}

inline Histogram count(ConstBytes bytes) {
  constexpr std::size_t kWorthASample = 3 * kKiB;
  if (bytes.size() < kWorthASample) return portable::count(bytes);
  const Favourites favourites(bytes);
  if (favourites.octad_count() == 0) return portable::count(bytes);
  constexpr std::array kByOctads{count_favourites<1>, count_favourites<2>, count_favourites<3>,
                                 count_favourites<4>};
  Histogram counts = kByOctads[favourites.octad_count() - 1](
      favourites, take_front(bytes, bytes.size() - bytes.size() % kCountStep));
  for (const std::uint8_t byte : bytes) ++counts[byte];
  return counts;
}
