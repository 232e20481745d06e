// The lane steps of kernels/lanes.cpp, 64 lanes at a time.
//
// There is no instruction that shifts each byte by its own count, but there is one that multiplies
// bytes as polynomials over GF(2), modulo x^8 + x^4 + x^3 + x + 1. Multiplying by x^n shifts left
// by n if no bit falls off the top, and multiplying by its inverse x^-n shifts right if none falls
// off the bottom. So each shift first masks off the bits that would leave the byte.

/// x^exponent in that field, for -8 to 8.
constexpr std::uint8_t power_of_x(int exponent) {
  constexpr unsigned kModulus = 0x11b;
  unsigned power = 1;
  for (; exponent > 0; --exponent) power = (power << 1) ^ (power >> 7) * kModulus;
  for (; exponent < 0; ++exponent) power = (power ^ (power & 1) * kModulus) >> 1;
  return low_byte(power);
}

/// Tables by code length n, repeated for each 16 lanes as _mm512_shuffle_epi8 needs.
struct ShiftTables {
  using Table = std::array<std::uint8_t, sizeof(Vector)>;
  Table low_n, all_but_high_n;                             // masks
  Table left_n, right_n, left_8_minus_n, right_8_minus_n;  // factors
};

inline constexpr ShiftTables kShift = [] {
  ShiftTables tables{};
  for (std::size_t at = 0; at < sizeof(Vector); ++at) {
    const int n = static_cast<int>(at % 16);
    if (n > 8) continue;
    tables.low_n[at] = low_byte((1 << n) - 1);
    tables.all_but_high_n[at] = low_byte(0xff >> n);
    tables.left_n[at] = power_of_x(n);
    tables.right_n[at] = power_of_x(-n);
    tables.left_8_minus_n[at] = power_of_x(8 - n);
    tables.right_8_minus_n[at] = power_of_x(n - 8);
  }
  return tables;
}();

HUFF_INLINE Vector by_length(const ShiftTables::Table& table, Vector length) {
  return _mm512_shuffle_epi8(load_vector(table.data()), length);
}

/// Code lengths by window. Codes of 8 bits come in pairs, so the top 7 bits decide.
class LengthTable {
 public:
  HUFF_INLINE explicit LengthTable(const Tier::Table& table)
      : low_(even_bytes(table.data())), high_(even_bytes(&table[128])) {}

  [[nodiscard]] HUFF_INLINE Vector look_up(Vector window) const {
    // The word shift moves a neighbour's bit into bit 7, which the look-up ignores.
    return _mm512_permutex2var_epi8(low_, _mm512_srli_epi16(window, 1), high_);
  }

 private:
  HUFF_INLINE static Vector even_bytes(const std::uint8_t* from) {
    std::array<std::uint8_t, sizeof(Vector)> even;
    for (std::size_t i = 0; i < even.size(); ++i) even[i] = low_byte(2 * i);
    return _mm512_permutex2var_epi8(load_vector(from), load_vector(even.data()),
                                    load_vector(from + sizeof(Vector)));
  }

  Vector low_, high_;
};

HUFF_INLINE Vector escape_window_of(const Tier& tier) {
  return _mm512_set1_epi8(static_cast<char>(tier.escape_window()));
}

template <bool HasEscape>
class EncodeStep {
 public:
  HUFF_INLINE explicit EncodeStep(const EncodeTables& tables)
      : window_of_symbol_(tables.window_of_symbol),
        length_of_window_(tables.length_of_window),
        escape_window_(escape_window_of(tables.tier)) {}

  //   for n = 3     window     reserve
  //   before        abcdefgh   ij100000
  //   after         CCCabcde   fghij100     C is the code
  HUFF_INLINE void encode(LaneVector& lanes, Vector symbols, EncodeCursor& cursor) const {
    const Vector code = window_of_symbol_.look_up(symbols);
    const Vector n = length_of_window_.look_up(code);
    if constexpr (HasEscape) {
      prepend(_mm512_cmpge_epu8_mask(code, escape_window_), symbols, cursor.escaped);
    }

    const Vector low_n = by_length(kShift.low_n, n);
    const Mask full = _mm512_test_epi8_mask(lanes.reserve, low_n);
    prepend(full, lanes.window, cursor.stream);
    const Vector window = _mm512_mask_mov_epi8(lanes.window, full, lanes.reserve);
    const Vector reserve = _mm512_mask_mov_epi8(lanes.reserve, full, _mm512_setzero_si512());

    const Vector right_n = by_length(kShift.right_n, n);
    const Vector stays = _mm512_gf2p8mul_epi8(_mm512_andnot_si512(low_n, window), right_n);
    const Vector crosses =
        _mm512_gf2p8mul_epi8(_mm512_and_si512(low_n, window), by_length(kShift.left_8_minus_n, n));
    lanes.window = _mm512_or_si512(code, stays);
    lanes.reserve = _mm512_or_si512(crosses, _mm512_gf2p8mul_epi8(reserve, right_n));
  }

 private:
  ByteTable window_of_symbol_;
  LengthTable length_of_window_;
  Vector escape_window_;
};

template <bool HasEscape>
class DecodeStep {
 public:
  HUFF_INLINE explicit DecodeStep(const DecodeTables& tables)
      : symbol_of_window_(tables.symbol_of_window),
        length_of_window_(tables.length_of_window),
        escape_window_(escape_window_of(tables.tier)) {}

  //   for n = 3     window     reserve
  //   before        CCCabcde   fghij100
  //   after         abcdefgh   ij100000
  HUFF_INLINE Vector decode(LaneVector& lanes, DecodeCursor& cursor) const {
    const Vector window = lanes.window;
    const Vector n = length_of_window_.look_up(window);
    const Vector stay = by_length(kShift.all_but_high_n, n);
    const Vector left_n = by_length(kShift.left_n, n);

    // Tested before the shift, so that the mask is ready when the shifted bytes are.
    const Mask empty = _mm512_testn_epi8_mask(lanes.reserve, stay);
    const Vector crosses = _mm512_gf2p8mul_epi8(_mm512_andnot_si512(stay, lanes.reserve),
                                                by_length(kShift.right_8_minus_n, n));
    const Vector rest =
        _mm512_or_si512(_mm512_gf2p8mul_epi8(_mm512_and_si512(stay, window), left_n), crosses);
    const Vector reserve = _mm512_gf2p8mul_epi8(_mm512_and_si512(stay, lanes.reserve), left_n);
    lanes.reserve = _mm512_mask_mov_epi8(reserve, empty, rest);
    lanes.window = expand(rest, empty, cursor.stream);

    const Vector symbols = symbol_of_window_.look_up(window);
    if constexpr (!HasEscape) return symbols;
    return expand(symbols, _mm512_cmpge_epu8_mask(window, escape_window_), cursor.escaped);
  }

 private:
  ByteTable symbol_of_window_;
  LengthTable length_of_window_;
  Vector escape_window_;
};
