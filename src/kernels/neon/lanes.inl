// The lane steps of kernels/lanes.cpp, 16 lanes at a time. NEON shifts each byte by its own count,
// left if it is positive and right if it is negative, and gives 0 for a shift by 8.

/// Finds the length of the code that owns a window, with a table of two registers and not eight.
/// Among the windows with the same top 5 bits, a direct code's length rises only where the codes of
/// 6 or 7 bits end. So it is the number of those ends that a window is past, plus something that
/// the 5 bits give.
class LengthFinder {
 public:
  HUFF_INLINE LengthFinder(const Tier& tier, const Tier::Table& length_of_window)
      : last_of_6_(filled(low_byte(tier.window_end(6) - 1))),
        last_of_7_(filled(low_byte(tier.window_end(7) - 1))),
        escape_window_(filled(low_byte(tier.escape_window()))),
        escape_length_(filled(low_byte(tier.escape_length()))) {
    for (std::size_t half = 0; half < 2; ++half) {
      Vector firsts{};
      Vector lengths{};
      for (std::size_t i = 0; i < kVectorSize; ++i) {
        firsts[i] = low_byte(128 * half + 8 * i);
        lengths[i] = length_of_window[firsts[i]];
      }
      by_top_bits_.val[half] = vaddq_u8(lengths, minus_passed(firsts));
    }
  }

  /// Needs a tier with an escape.
  [[nodiscard]] HUFF_INLINE Vector escapes(Vector window) const {
    return vcgeq_u8(window, escape_window_);
  }

  template <bool HasEscape>
  [[nodiscard]] HUFF_INLINE int8x16_t lengths(Vector window) const {
    const Vector direct =
        vsubq_u8(vqtbl2q_u8(by_top_bits_, vshrq_n_u8(window, 3)), minus_passed(window));
    return vreinterpretq_s8_u8(HasEscape ? vbslq_u8(escapes(window), escape_length_, direct)
                                         : direct);
  }

 private:
  [[nodiscard]] HUFF_INLINE Vector minus_passed(Vector window) const {
    return vaddq_u8(vcgtq_u8(window, last_of_6_), vcgtq_u8(window, last_of_7_));
  }

  Vector last_of_6_;
  Vector last_of_7_;
  Vector escape_window_;
  Vector escape_length_;
  uint8x16x2_t by_top_bits_;
};

template <bool HasEscape>
class EncodeStep {
 public:
  HUFF_INLINE explicit EncodeStep(const EncodeTables& tables)
      : window_of_symbol_(tables.window_of_symbol), finder_(tables.tier, tables.length_of_window) {}

  HUFF_INLINE void encode(LaneVector& lanes, Vector symbols, EncodeCursor& cursor) const {
    const Vector code = window_of_symbol_.look_up(symbols);
    const int8x16_t n = finder_.lengths<HasEscape>(code);
    const int8x16_t left_8_minus_n = vsubq_s8(vdupq_n_s8(8), n);
    const Vector pushed_out = vshlq_u8(lanes.reserve, left_8_minus_n);
    const Vector full = vtstq_u8(pushed_out, pushed_out);
    const auto [fulls, escapes] = masks_of(full, HasEscape ? finder_.escapes(code) : full);
    if constexpr (HasEscape) prepend(escapes, symbols, cursor.escaped);
    prepend(fulls, lanes.window, cursor.stream);

    const Vector window = vbslq_u8(full, lanes.reserve, lanes.window);
    const Vector reserve = vbicq_u8(lanes.reserve, full);

    const int8x16_t right_n = vnegq_s8(n);
    lanes.window = vorrq_u8(code, vshlq_u8(window, right_n));
    lanes.reserve = vorrq_u8(vshlq_u8(window, left_8_minus_n), vshlq_u8(reserve, right_n));
  }

 private:
  ByteTable window_of_symbol_;
  LengthFinder finder_;
};

template <bool HasEscape>
class DecodeStep {
 public:
  HUFF_INLINE explicit DecodeStep(const DecodeTables& tables)
      : symbol_of_window_(tables.symbol_of_window), finder_(tables.tier, tables.length_of_window) {}

  HUFF_INLINE Vector decode(LaneVector& lanes, DecodeCursor& cursor) const {
    const Vector window = lanes.window;
    const int8x16_t n = finder_.lengths<HasEscape>(window);
    const Vector crosses = vshlq_u8(lanes.reserve, vsubq_s8(n, vdupq_n_s8(8)));
    const Vector rest = vorrq_u8(vshlq_u8(window, n), crosses);
    const Vector reserve = vshlq_u8(lanes.reserve, n);
    const Vector empty = vceqzq_u8(reserve);
    const auto [empties, escapes] = masks_of(empty, HasEscape ? finder_.escapes(window) : empty);
    lanes.reserve = vbslq_u8(empty, rest, reserve);
    lanes.window = expand(rest, empties, cursor.stream);

    const Vector symbols = symbol_of_window_.look_up(window);
    if constexpr (!HasEscape) return symbols;
    return expand(symbols, escapes, cursor.escaped);
  }

 private:
  ByteTable symbol_of_window_;
  LengthFinder finder_;
};
