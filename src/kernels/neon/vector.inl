// Vectors of 16 bytes, with expand and compress made of table look-ups.

using Vector = uint8x16_t;
struct LaneVector {
  Vector window;
  Vector reserve;
};

HUFF_INLINE Vector load_vector(const std::uint8_t* from) { return vld1q_u8(from); }
HUFF_INLINE void store_vector(std::uint8_t* to, Vector bytes) { vst1q_u8(to, bytes); }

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

/// The masks of two vectors, whose lanes are each 0 or 0xff. Three pairwise additions sum each
/// eight bytes of both, and one move brings all of that out of the vector unit.
HUFF_INLINE std::array<Mask, 2> masks_of(Vector first, Vector second) {
  const Vector lane_bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
  Vector sums = vpaddq_u8(vandq_u8(first, lane_bits), vandq_u8(second, lane_bits));
  sums = vpaddq_u8(sums, sums);
  Mask both = vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
  asm("" : "+r"(both));  // or GCC 12 takes the vector apart on the stack
  return {both & 0xffff, both >> 16};
}

HUFF_INLINE Mask mask_of(Vector marks) { return masks_of(marks, marks)[0]; }

/// How many of eight lanes are marked. Only the vector unit can count bits, and it is the busy one.
inline constexpr auto kMarkCounts = [] {
  std::array<std::uint8_t, 256> counts{};
  for (unsigned mask = 0; mask < 256; ++mask) counts[mask] = low_byte(std::popcount(mask));
  return counts;
}();

HUFF_INLINE Vector magnitudes(Vector bytes) {
  return vreinterpretq_u8_s8(vabsq_s8(vreinterpretq_s8_u8(bytes)));
}

HUFF_INLINE Mask differences(Vector a, Vector b) { return mask_of(vmvnq_u8(vceqq_u8(a, b))); }

/// Deals the next bytes of `stream` out to the marked lanes of `into`. Reads 16.
HUFF_INLINE Vector expand(Vector into, Mask mask, const std::uint8_t*& stream) {
  const Mask low = mask & 0xff;
  const Mask high = mask >> 8;
  const Vector shuffle = vaddq_u8(load_vector(kExpand.low_half[low].data()),
                                  load_vector(kExpand.high_half[high].data()));
  const Vector bytes = load_vector(stream);
  stream += kMarkCounts[low] + kMarkCounts[high];
  return vqtbx1q_u8(into, bytes, shuffle);
}

/// Puts the marked lanes in front of `stream`, and scribbles on up to 16 bytes before them.
HUFF_INLINE void prepend(Mask mask, Vector bytes, std::uint8_t*& stream) {
  const Mask low = mask & 0xff;
  const Mask high = mask >> 8;
  vst1_u8(stream - 8, vqtbl1_u8(bytes, vld1_u8(kCompress.high_half[high].data())));
  stream -= kMarkCounts[high];
  vst1_u8(stream - 8, vqtbl1_u8(bytes, vld1_u8(kCompress.low_half[low].data())));
  stream -= kMarkCounts[low];
}

/// A table of 256 bytes. A look-up in a quarter gives 0 for an index past its 64. The form that
/// leaves such lanes alone would need no `or`, but takes longer than both on Neoverse.
class ByteTable {
 public:
  HUFF_INLINE explicit ByteTable(const Tier::Table& table)
      : quarters_{vld1q_u8_x4(table.data()), vld1q_u8_x4(&table[64]), vld1q_u8_x4(&table[128]),
                  vld1q_u8_x4(&table[192])} {}

  [[nodiscard]] HUFF_INLINE Vector look_up(Vector index) const {
    Vector result = vqtbl4q_u8(quarters_[0], index);
    for (std::size_t quarter = 1; quarter < quarters_.size(); ++quarter) {
      index = vsubq_u8(index, vdupq_n_u8(64));
      result = vorrq_u8(result, vqtbl4q_u8(quarters_[quarter], index));
    }
    return result;
  }

 private:
  std::array<uint8x16x4_t, 4> quarters_;
};
