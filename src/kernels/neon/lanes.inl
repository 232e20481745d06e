// The lane steps of kernels/lanes.cpp, 16 lanes at a time. NEON shifts each byte by its own count,
// left if it is positive and right if it is negative, and gives 0 for a shift by 8.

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
