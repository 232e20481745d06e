// Generic vectors of 16 bytes, with expand and compress made of shifts and masks.

using Vector = std::uint8_t __attribute__((vector_size(16)));
using Words = std::uint16_t __attribute__((vector_size(16)));
using Eights = std::uint64_t __attribute__((vector_size(16)));
struct LaneVector {
  Vector window;
  Vector reserve;
};

/// A word for each of 16 lanes.
struct Wide {
  Words halves[2];  // NOLINT(modernize-avoid-c-arrays): std::array drops the vector attribute
};

HUFF_INLINE Vector load_vector(const std::uint8_t* from) { return load<Vector>(from); }
HUFF_INLINE void store_vector(std::uint8_t* to, Vector bytes) { store(to, bytes); }

/// A vector is one group.
HUFF_INLINE Vector load_groups(const std::uint8_t* from, std::size_t /*stride*/) {
  return load_vector(from);
}
template <std::size_t Group>
HUFF_INLINE void store_group(std::uint8_t* to, Vector bytes) {
  store_vector(to, bytes);
}

/// A bit for each lane.
using Mask = std::size_t;

template <class V>
HUFF_INLINE Vector as_bytes(V vector) {
  return reinterpret_cast<Vector>(vector);
}

HUFF_INLINE Wide widen(Vector high, Vector low) {
  return {{reinterpret_cast<Words>(__builtin_shufflevector(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4,
                                                           20, 5, 21, 6, 22, 7, 23)),
           reinterpret_cast<Words>(__builtin_shufflevector(low, high, 8, 24, 9, 25, 10, 26, 11, 27,
                                                           12, 28, 13, 29, 14, 30, 15, 31))}};
}

HUFF_INLINE Vector low_bytes(const Wide& words) {
  return __builtin_shufflevector(as_bytes(words.halves[0]), as_bytes(words.halves[1]), 0, 2, 4, 6,
                                 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}

HUFF_INLINE Vector high_bytes(const Wide& words) {
  return __builtin_shufflevector(as_bytes(words.halves[0]), as_bytes(words.halves[1]), 1, 3, 5, 7,
                                 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
}

using WordTable = std::array<std::uint16_t, 256>;

HUFF_INLINE Wide look_up(const WordTable& table, Vector indexes) {
  // Loading each index from memory is the quickest way to get it. The empty statement stops the
  // compiler from extracting them from the register, for which SSE2 has no instruction.
  auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(Vector)>>(indexes);
  asm("" : "+m"(bytes));
  Wide found{};
#pragma GCC unroll 16
  for (std::size_t lane = 0; lane < bytes.size(); ++lane) {
    found.halves[lane / 8][lane % 8] = table[bytes[lane]];
  }
  return found;
}

/// Moves bytes up within eight lanes, each by its own distance, in hops of 4, 2 and 1 lanes:
///
///   expand to lanes 1, 2, 7    a b c . . . . .     distances 1, 1, 5
///   hop 4                      a b . . . . c .
///   hop 1                      . a b . . . . c
///
/// Bytes never collide if those that spread out hop far first, and those that close up hop near
/// first (Warren, Hacker's Delight, chapter 7).
class Hops {
 public:
  using Sizes = std::array<unsigned, 3>;

  /// Plans the move of the byte in lane `from` to lane `to`.
  constexpr void add(const Sizes& sizes, unsigned from, unsigned to) {
    for (unsigned hop = 0, at = from; hop < sizes.size(); ++hop) {
      if (((to - from) & sizes[hop]) == 0) continue;
      at += sizes[hop];
      landings_[hop] |= std::uint64_t{0xff} << 8 * at;
    }
    ++count_;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Lanes where nothing was planned to arrive hold leftovers.
  HUFF_INLINE static Eights apply(const Sizes& sizes, const Hops& low, const Hops& high,
                                  Eights bytes) {
#pragma GCC unroll 3
    for (std::size_t hop = 0; hop < sizes.size(); ++hop) {
      bytes ^= (bytes ^ bytes << 8 * sizes[hop]) & Eights{low.landings_[hop], high.landings_[hop]};
    }
    return bytes;
  }

 private:
  std::array<std::uint64_t, 3> landings_{};  // for each hop, the bytes where one lands
  std::size_t count_ = 0;
};

inline constexpr Hops::Sizes kFarFirst{4, 2, 1};
inline constexpr Hops::Sizes kNearFirst{1, 2, 4};

/// By a mask of eight lanes.
struct HopTables {
  std::array<Hops, 256> expand;
  std::array<Hops, 256> compress;  // to the top end
};

alignas(64) inline constexpr HopTables kHops = [] {
  HopTables tables;
  for (unsigned mask = 0; mask < 256; ++mask) {
    const auto unmarked = static_cast<unsigned>(8 - std::popcount(mask));
    for (unsigned lane = 0, rank = 0; lane < 8; ++lane) {
      if ((mask >> lane & 1) == 0) continue;
      tables.expand[mask].add(kFarFirst, rank, lane);
      tables.compress[mask].add(kNearFirst, lane, unmarked + rank++);
    }
  }
  return tables;
}();

/// One half's marks, each 0 or 0xff, as eight bits. The product adds lane i's at bit 56 + i.
HUFF_INLINE std::size_t mask_of(Vector marks, int half) {
  return static_cast<std::size_t>(reinterpret_cast<Eights>(marks & 1)[half] * 0x0102040810204080 >>
                                  56);
}

HUFF_INLINE Vector magnitudes(Vector bytes) {
  const Vector negated = -bytes;
  return bytes < negated ? bytes : negated;
}

HUFF_INLINE Mask differences(Vector a, Vector b) {
  const Vector marks = as_bytes(a != b);
  return mask_of(marks, 1) << 8 | mask_of(marks, 0);
}

/// Deals the next bytes of `stream` out to the planned lanes. Reads 16 at most.
HUFF_INLINE Vector deal(const Hops& low, const Hops& high, const std::uint8_t*& stream) {
  const Eights bytes{load<std::uint64_t>(stream), load<std::uint64_t>(stream + low.count())};
  stream += low.count() + high.count();
  return as_bytes(Hops::apply(kFarFirst, low, high, bytes));
}

/// Deals to the marked lanes; the others get 0.
HUFF_INLINE Vector expand(Vector marks, const std::uint8_t*& stream) {
  return deal(kHops.expand[mask_of(marks, 0)], kHops.expand[mask_of(marks, 1)], stream) & marks;
}

/// Deals to the marked lanes of `into`.
HUFF_INLINE Vector expand(Vector into, Mask mask, const std::uint8_t*& stream) {
  constexpr std::uint64_t kEachLane = 0x0101010101010101;
  const Eights own_bits =
      Eights{(mask & 0xff) * kEachLane, (mask >> 8) * kEachLane} & 0x8040201008040201;
  const Vector dealt = deal(kHops.expand[mask & 0xff], kHops.expand[mask >> 8], stream);
  return as_bytes(own_bits) == 0 ? into : dealt;
}

/// Puts the planned lanes in front of `stream`, and scribbles on up to 8 bytes before them.
HUFF_INLINE void prepend(const Hops& low, const Hops& high, Vector bytes, std::uint8_t*& stream) {
  const Eights packed = Hops::apply(kNearFirst, low, high, reinterpret_cast<Eights>(bytes));
  store<std::uint64_t>(stream - 8, packed[1]);
  store<std::uint64_t>(stream - 8 - high.count(), packed[0]);
  stream -= low.count() + high.count();
}

HUFF_INLINE void prepend(Vector marks, Vector bytes, std::uint8_t*& stream) {
  prepend(kHops.compress[mask_of(marks, 0)], kHops.compress[mask_of(marks, 1)], bytes, stream);
}

HUFF_INLINE void prepend(Mask mask, Vector bytes, std::uint8_t*& stream) {
  prepend(kHops.compress[mask & 0xff], kHops.compress[mask >> 8], bytes, stream);
}
