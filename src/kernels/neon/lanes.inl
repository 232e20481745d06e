// The lane steps of kernels/lanes.cpp, 16 lanes at a time. NEON shifts each byte by its own count,
// left if it is positive and right if it is negative, and gives 0 for a shift by 8.

using Vector = uint8x16_t;
struct LaneVector {
  Vector window;
  Vector reserve;
};

HUFF_INLINE Vector load_vector(const std::uint8_t* from) { return vld1q_u8(from); }
HUFF_INLINE void store_vector(std::uint8_t* to, Vector bytes) { vst1q_u8(to, bytes); }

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

  unsigned low_mask, high_mask, low_count, high_count;
};

/// Deals the next bytes of `stream` out to the marked lanes of `into`. Reads 16.
HUFF_INLINE Vector expand(Vector into, Vector marked, const std::uint8_t*& stream) {
  const Marks marks(marked);
  const Vector shuffle = vaddq_u8(load_vector(kExpand.low_half[marks.low_mask].data()),
                                  load_vector(kExpand.high_half[marks.high_mask].data()));
  const Vector bytes = load_vector(stream);
  stream += marks.low_count + marks.high_count;
  return vqtbx1q_u8(into, bytes, shuffle);
}

/// Puts the marked lanes in front of `stream`, and scribbles on up to 16 bytes before them.
HUFF_INLINE void prepend(Vector marked, Vector bytes, std::uint8_t*& stream) {
  const Marks marks(marked);
  const Vector shuffle = vorrq_u8(load_vector(kCompress.low_half(marks.low_mask, marks.high_count)),
                                  load_vector(kCompress.high_half(marks.high_mask)));
  store_vector(stream - 16, vqtbl1q_u8(bytes, shuffle));
  stream -= marks.low_count + marks.high_count;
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

/// Codes of 8 bits come in pairs, so a window's top 7 bits decide its length.
HUFF_INLINE int8x16_t length_of(const ByteTable<2>& lengths, Vector window) {
  return vreinterpretq_s8_u8(lengths.look_up(vshrq_n_u8(window, 1)));
}

template <bool HasEscape>
class EncodeStep {
 public:
  HUFF_INLINE explicit EncodeStep(const EncodeTables& tables)
      : window_of_symbol_(tables.window_of_symbol),
        lengths_(tables.length_of_window),
        escape_window_(vdupq_n_u8(low_byte(tables.tier.escape_window()))) {}

  HUFF_INLINE void encode(LaneVector& lanes, Vector symbols, EncodeCursor& cursor) const {
    const Vector code = window_of_symbol_.look_up(symbols);
    const int8x16_t n = length_of(lengths_, code);
    if constexpr (HasEscape) prepend(vcgeq_u8(code, escape_window_), symbols, cursor.escaped);

    const int8x16_t left_8_minus_n = vsubq_s8(vdupq_n_s8(8), n);
    const Vector pushed_out = vshlq_u8(lanes.reserve, left_8_minus_n);
    const Vector full = vtstq_u8(pushed_out, pushed_out);
    prepend(full, lanes.window, cursor.stream);
    const Vector window = vbslq_u8(full, lanes.reserve, lanes.window);
    const Vector reserve = vbicq_u8(lanes.reserve, full);

    const int8x16_t right_n = vnegq_s8(n);
    lanes.window = vorrq_u8(code, vshlq_u8(window, right_n));
    lanes.reserve = vorrq_u8(vshlq_u8(window, left_8_minus_n), vshlq_u8(reserve, right_n));
  }

 private:
  ByteTable<4> window_of_symbol_;
  ByteTable<2> lengths_;
  Vector escape_window_;
};

template <bool HasEscape>
class DecodeStep {
 public:
  HUFF_INLINE explicit DecodeStep(const DecodeTables& tables)
      : symbol_of_window_(tables.symbol_of_window),
        lengths_(tables.length_of_window),
        escape_window_(vdupq_n_u8(low_byte(tables.tier.escape_window()))) {}

  HUFF_INLINE Vector decode(LaneVector& lanes, DecodeCursor& cursor) const {
    const Vector window = lanes.window;
    const int8x16_t n = length_of(lengths_, window);
    const Vector crosses = vshlq_u8(lanes.reserve, vsubq_s8(n, vdupq_n_s8(8)));
    const Vector rest = vorrq_u8(vshlq_u8(window, n), crosses);
    const Vector reserve = vshlq_u8(lanes.reserve, n);
    const Vector empty = vceqzq_u8(reserve);
    lanes.reserve = vbslq_u8(empty, rest, reserve);
    lanes.window = expand(rest, empty, cursor.stream);

    const Vector symbols = symbol_of_window_.look_up(window);
    if constexpr (!HasEscape) return symbols;
    return expand(symbols, vcgeq_u8(window, escape_window_), cursor.escaped);
  }

 private:
  ByteTable<4> symbol_of_window_;
  ByteTable<2> lengths_;
  Vector escape_window_;
};
