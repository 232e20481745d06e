// The lane steps of kernels/lanes.cpp for any CPU, 16 lanes at a time. This uses the compiler's
// generic vectors, and only operations that even SSE2 has: shifts by separate counts are 16-bit
// multiplications, and tables are looked up one lane at a time.

inline Vector last_direct_window(const Tier& tier) {
  return Vector{} + low_byte(tier.escape_window() - 1);
}

template <bool HasEscape>
class EncodeStep {
 public:
  explicit EncodeStep(const EncodeTables& tables) : last_direct_(last_direct_window(tables.tier)) {
    for (std::size_t symbol = 0; symbol < entries_.size(); ++symbol) {
      const unsigned code = tables.window_of_symbol[symbol];
      entries_[symbol] =
          static_cast<std::uint16_t>(code << 8 | 256U >> tables.length_of_window[code]);
    }
  }

  HUFF_INLINE void encode(LaneVector& lanes, Vector symbols, EncodeCursor& cursor) const {
    const Wide entries = look_up(entries_, symbols);
    if constexpr (HasEscape) {
      prepend(as_bytes(high_bytes(entries) > last_direct_), symbols, cursor.escaped);
    }

    // A byte times 2^(8 - length) is that byte at the top of a word, shifted right by the length.
    const Wide windows = widen(Vector{}, lanes.window);
    const Wide reserves = widen(Vector{}, lanes.reserve);
    Wide pushed;
    Wide full;
    for (std::size_t half = 0; half < 2; ++half) {
      const Words factor = entries.halves[half] & 0xff;
      const Words reserve = reserves.halves[half] * factor;
      const auto has_room = reinterpret_cast<Words>((reserve & 0xff) == 0);
      const Words shifted = has_room != 0 ? windows.halves[half] * factor | reserve >> 8 : reserve;
      pushed.halves[half] = shifted | (entries.halves[half] ^ factor);
      full.halves[half] = ~has_room;
    }
    prepend(high_bytes(full), lanes.window, cursor.stream);
    lanes = {high_bytes(pushed), low_bytes(pushed)};
  }

 private:
  WordTable entries_;  // by symbol: the code, and 2^(8 - length)
  Vector last_direct_;
};

template <bool HasEscape>
class DecodeStep {
 public:
  explicit DecodeStep(const DecodeTables& tables) : last_direct_(last_direct_window(tables.tier)) {
    for (std::size_t window = 0; window < entries_.size(); ++window) {
      const unsigned symbol =
          window < tables.tier.escape_window() ? tables.symbol_of_window[window] : 0;
      entries_[window] =
          static_cast<std::uint16_t>(0x80U << tables.length_of_window[window] | symbol);
    }
  }

  HUFF_INLINE Vector decode(LaneVector& lanes, DecodeCursor& cursor) const {
    const Vector window = lanes.window;
    const Wide entries = look_up(entries_, window);
    Wide rest = widen(window, lanes.reserve);
    for (std::size_t half = 0; half < 2; ++half) {
      rest.halves[half] *= entries.halves[half] >> 8 << 1;
    }

    const Vector high = high_bytes(rest);
    const Vector low = low_bytes(rest);
    const Vector empty = as_bytes(low == 0);
    lanes.reserve = low | (high & empty);
    lanes.window = (high & ~empty) | expand(empty, cursor.stream);

    if constexpr (!HasEscape) return low_bytes(entries);
    return low_bytes(entries) | expand(as_bytes(window > last_direct_), cursor.escaped);
  }

 private:
  WordTable entries_;  // by window: 2^(length - 1), and the symbol or 0
  Vector last_direct_;
};
