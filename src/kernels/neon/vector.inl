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

/// The marked lanes of each half, as a bit mask and as a number.
struct Marks {
  /// Each lane of `marks` is 0 or 0xff.
  HUFF_INLINE explicit Marks(Vector marks) {
    // Three pairwise additions sum each eight bytes, so that one move brings all four results out
    // of the vector unit.
    const Vector lane_bits = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    Vector sums = vpaddq_u8(vandq_u8(marks, lane_bits), vshrq_n_u8(marks, 7));
    sums = vpaddq_u8(sums, sums);
    const std::uint32_t bytes = vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
    low_mask = bytes & 0xff;
    high_mask = bytes >> 8 & 0xff;
    low_count = bytes >> 16 & 0xff;
    high_count = bytes >> 24;
  }

  HUFF_INLINE explicit Marks(Mask mask)
      : low_mask(mask & 0xff),
        high_mask(mask >> 8 & 0xff),
        low_count(kExpand.low_half[low_mask][8]),
        high_count(kExpand.low_half[high_mask][8]) {}

  unsigned low_mask, high_mask, low_count, high_count;
};

HUFF_INLINE Vector magnitudes(Vector bytes) {
  return vreinterpretq_u8_s8(vabsq_s8(vreinterpretq_s8_u8(bytes)));
}

HUFF_INLINE Mask differences(Vector a, Vector b) {
  const Marks marks(vmvnq_u8(vceqq_u8(a, b)));
  return marks.high_mask << 8 | marks.low_mask;
}

/// Deals the next bytes of `stream` out to the marked lanes of `into`. Reads 16.
template <class VectorOrMask>
HUFF_INLINE Vector expand(Vector into, VectorOrMask marked, const std::uint8_t*& stream) {
  const Marks marks(marked);
  const Vector shuffle = vaddq_u8(load_vector(kExpand.low_half[marks.low_mask].data()),
                                  load_vector(kExpand.high_half[marks.high_mask].data()));
  const Vector bytes = load_vector(stream);
  stream += marks.low_count + marks.high_count;
  return vqtbx1q_u8(into, bytes, shuffle);
}

/// Puts the marked lanes in front of `stream`, and scribbles on up to 16 bytes before them.
template <class VectorOrMask>
HUFF_INLINE void prepend(VectorOrMask marked, Vector bytes, std::uint8_t*& stream) {
  const Marks marks(marked);
  const Vector packed =
      vqtbl1q_u8(bytes, vcombine_u8(vld1_u8(kCompress.low_half[marks.low_mask].data()),
                                    vld1_u8(kCompress.high_half[marks.high_mask].data())));
  vst1_u8(stream - 8, vget_high_u8(packed));
  stream -= marks.high_count;
  vst1_u8(stream - 8, vget_low_u8(packed));
  stream -= marks.low_count;
}

/// A table of 64 * Quarters bytes. A look-up leaves alone the lanes whose index is past its 64.
template <std::size_t Quarters>
class ByteTable {
 public:
  /// Takes every entry of `table`, or every second one if there are two quarters.
  HUFF_INLINE explicit ByteTable(const Tier::Table& table) {
    for (std::size_t row = 0; row < 4 * Quarters; ++row) {
      quarters_[row / 4].val[row % 4] = Quarters == 4
                                            ? load_vector(&table[16 * row])
                                            : vld2q_u8(&table[32 * row % kWindows]).val[0];
    }
  }

  [[nodiscard]] HUFF_INLINE Vector look_up(Vector index) const {
    Vector result = vqtbl4q_u8(quarters_[0], index);
    for (std::size_t quarter = 1; quarter < Quarters; ++quarter) {
      index = vsubq_u8(index, vdupq_n_u8(64));
      result = vqtbx4q_u8(result, quarters_[quarter], index);
    }
    return result;
  }

 private:
  std::array<uint8x16x4_t, Quarters> quarters_;
};
