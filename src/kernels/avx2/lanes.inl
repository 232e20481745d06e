// The lane steps of kernels/lanes.cpp, 32 lanes at a time. AVX2 cannot shift bytes or words by
// separate counts, so lanes are widened to 16 bits and multiplied by powers of two.

/// Finds the length of the code that owns a window, with one shuffle and not 16. Codes of up to
/// four bits show in the high nibble. Longer ones start from 5, plus 1 for each end that they pass.
template <bool HasEscape>
class LengthFinder {
 public:
  HUFF_INLINE explicit LengthFinder(const Tier& tier)
      : last_of_5_(last_window(tier, 5)),
        last_of_6_(last_window(tier, 6)),
        last_of_7_(last_window(tier, 7)),
        last_direct_(last_window(tier, 8)),
        escape_length_(repeat(tier.escape_length())) {
    Row by_nibble;
    unsigned length = 1;
    for (unsigned nibble = 0; nibble < by_nibble.size(); ++nibble) {
      while (length < 8 && tier.window_end(length) <= (length < 5 ? 16 * nibble : 0)) ++length;
      by_nibble[nibble] = low_byte(length);
    }
    by_nibble_ = load_row(by_nibble);
  }

  [[nodiscard]] HUFF_INLINE Vector escapes(Vector window) const {
    return is_past(window, last_direct_);
  }

  [[nodiscard]] HUFF_INLINE Vector lengths(Vector window) const {
    const Vector nibble = _mm256_and_si256(_mm256_srli_epi16(window, 4), repeat(0x0f));
    const Vector minus_passed =
        _mm256_add_epi8(_mm256_add_epi8(is_past(window, last_of_5_), is_past(window, last_of_6_)),
                        is_past(window, last_of_7_));
    const Vector length = _mm256_sub_epi8(_mm256_shuffle_epi8(by_nibble_, nibble), minus_passed);
    return HasEscape ? _mm256_blendv_epi8(length, escape_length_, escapes(window)) : length;
  }

 private:
  // The comparison is signed, so both sides have their top bit flipped. An end of 0 wraps to a
  // last window that nothing is past; by_nibble has counted it already.
  HUFF_INLINE static Vector last_window(const Tier& tier, unsigned length) {
    return repeat((tier.window_end(length) - 1) ^ 0x80);
  }
  HUFF_INLINE static Vector is_past(Vector window, Vector last) {
    return _mm256_cmpgt_epi8(_mm256_xor_si256(window, repeat(0x80)), last);
  }

  Vector by_nibble_;
  Vector last_of_5_, last_of_6_, last_of_7_, last_direct_;
  Vector escape_length_;
};

/// 32 words, in the order in which AVX2 unpacks and packs bytes.
struct Words {
  Vector first;
  Vector second;
};

HUFF_INLINE Words widen(Vector high, Vector low) {
  return {_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)};
}

HUFF_INLINE Words product_low(Words a, Words b) {
  return {_mm256_mullo_epi16(a.first, b.first), _mm256_mullo_epi16(a.second, b.second)};
}

HUFF_INLINE Words product_high(Words a, Words b) {
  return {_mm256_mulhi_epu16(a.first, b.first), _mm256_mulhi_epu16(a.second, b.second)};
}

HUFF_INLINE LaneVector narrow(Words words) {
  const Vector low_then_high = load_row({0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15});
  const Vector first = _mm256_shuffle_epi8(words.first, low_then_high);
  const Vector second = _mm256_shuffle_epi8(words.second, low_then_high);
  return {_mm256_unpackhi_epi64(first, second), _mm256_unpacklo_epi64(first, second)};
}

HUFF_INLINE Vector by_length(const Row& row, Vector length) {
  return _mm256_shuffle_epi8(load_row(row), length);
}

/// The windows of the shortest range of symbols that has all the direct ones. The range can wrap
/// round, as for small differences of either sign. Windows are xored with the escape's, so that the
/// 0 which a table gives outside its rows means the escape.
class SymbolRange {
 public:
  explicit SymbolRange(const EncodeTables& tables) : tier(tables.tier) {
    std::uint64_t unused = 0;  // a bit for each four symbols
    for (std::size_t at = 0; at < kAlphabetSize; at += kVectorSize) {
      const Vector windows =
          _mm256_xor_si256(load_vector(&tables.window_of_symbol[at]), repeat(tier.escape_window()));
      store_vector(&twice_[at], windows);
      store_vector(&twice_[kAlphabetSize + at], windows);
      const Vector zeros = _mm256_cmpeq_epi32(windows, _mm256_setzero_si256());
      unused |= static_cast<std::uint64_t>(_mm256_movemask_ps(_mm256_castsi256_ps(zeros)))
                << at / 4;
    }
    // Each step leaves the bits that end a gap of one more. A tier has a symbol that is not 0 here.
    for (std::uint64_t ends = unused; ends != 0; ends &= std::rotl(ends, 1)) {
      first_ = 4 * (_tzcnt_u64(ends) + 1) % kAlphabetSize;
      size_ -= 4;
    }
  }

  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const std::uint8_t* windows() const { return &twice_[first_]; }

  const Tier& tier;

 private:
  std::array<std::uint8_t, std::size_t{2} * kAlphabetSize> twice_;
  std::size_t first_ = 0;
  std::size_t size_ = kAlphabetSize;
};

template <bool HasEscape, unsigned Rows>
class EncodeStep {
 public:
  HUFF_INLINE explicit EncodeStep(const SymbolRange& range)
      : finder_(range.tier),
        escape_window_(repeat(range.tier.escape_window())),
        first_symbol_(repeat(static_cast<unsigned>(range.first()))),
        window_of_symbol_(range.windows()) {}

  HUFF_INLINE void encode(LaneVector& lanes, Vector symbols, EncodeCursor& cursor) const {
    const Vector zero = _mm256_setzero_si256();
    const Vector found = window_of_symbol_.look_up(_mm256_sub_epi8(symbols, first_symbol_));
    const Vector code = HasEscape ? _mm256_xor_si256(found, escape_window_) : found;
    const Vector length = finder_.lengths(code);
    if constexpr (HasEscape) prepend(mask_of(finder_.escapes(code)), symbols, cursor.escaped);

    const Vector pushed_out = by_length({0, 1, 3, 7, 15, 31, 63, 127, 255}, length);
    const Vector has_room = _mm256_cmpeq_epi8(_mm256_and_si256(lanes.reserve, pushed_out), zero);
    prepend(mask_of(has_room) ^ UINT32_MAX, lanes.window, cursor.stream);
    const Words kept = widen(_mm256_blendv_epi8(lanes.reserve, lanes.window, has_room),
                             _mm256_and_si256(lanes.reserve, has_room));

    // lane >> length is the high half of lane * 2^(16 - length).
    const Words factor = widen(by_length({0, 128, 64, 32, 16, 8, 4, 2, 1}, length), zero);
    lanes = narrow(product_high(kept, factor));
    lanes.window = _mm256_or_si256(lanes.window, code);
  }

 private:
  LengthFinder<HasEscape> finder_;
  Vector escape_window_;
  Vector first_symbol_;
  RowTable<Rows> window_of_symbol_;
};

/// Looks symbols up by rank, which needs far fewer rows than by window. Rows must cover the ranks.
template <bool HasEscape, unsigned Rows>
class DecodeStep {
 public:
  HUFF_INLINE explicit DecodeStep(const DecodeTables& tables)
      : finder_(tables.tier),
        symbol_of_rank_(symbols_by_rank(tables.tier).data()),
        code_minus_rank_(load_row(code_minus_rank(tables.tier))) {}

  HUFF_INLINE Vector decode(LaneVector& lanes, DecodeCursor& cursor) const {
    const Vector window = lanes.window;
    const Vector length = finder_.lengths(window);

    // The low half of lane * 2^length is what stays, and the high half is the code.
    const Words factor = widen(by_length({0, 0, 0, 0, 0, 0, 0, 0, 1}, length),
                               by_length({1, 2, 4, 8, 16, 32, 64, 128, 0}, length));
    const Words words = widen(window, lanes.reserve);
    const LaneVector rest = narrow(product_low(words, factor));
    const Vector empty = _mm256_cmpeq_epi8(rest.reserve, _mm256_setzero_si256());
    lanes.window = _mm256_or_si256(_mm256_andnot_si256(empty, rest.window),
                                   expand(mask_of(empty), cursor.stream));
    lanes.reserve = _mm256_blendv_epi8(rest.reserve, rest.window, empty);

    const Words code = product_high(words, factor);
    const Vector symbols =
        symbol_of_rank_.look_up(_mm256_sub_epi8(_mm256_packus_epi16(code.first, code.second),
                                                _mm256_shuffle_epi8(code_minus_rank_, length)));
    if constexpr (!HasEscape) return symbols;
    const Vector escapes = finder_.escapes(window);
    return _mm256_blendv_epi8(symbols, expand(mask_of(escapes), cursor.escaped), escapes);
  }

 private:
  static Tier::Table symbols_by_rank(const Tier& tier) {
    Tier::Table table{};
    std::memcpy(table.data(), tier.direct_symbols().data(), tier.direct_symbols().size());
    return table;
  }

  /// Codes of one length are consecutive, and so are their ranks.
  static Row code_minus_rank(const Tier& tier) {
    Row row{};
    unsigned rank = 0;
    for (unsigned length = 1; length <= kWindowBits; ++length) {
      const unsigned first_code = tier.window_end(length - 1) >> (kWindowBits - length);
      row[length] = low_byte(first_code - rank);
      rank += (tier.window_end(length) >> (kWindowBits - length)) - first_code;
    }
    return row;
  }

  LengthFinder<HasEscape> finder_;
  RowTable<Rows> symbol_of_rank_;
  Vector code_minus_rank_;
};

template <unsigned Rows>
constexpr auto kEncodeRows =
    encode_with<EncodeStep<true, Rows>, EncodeStep<false, Rows>, SymbolRange>;
template <unsigned Rows>
constexpr auto kDecodeRows = decode_with<DecodeStep<true, Rows>, DecodeStep<false, Rows>>;

inline void encode_lanes(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                         EncodeCursor& cursor) {
  constexpr std::array kByEighth{kEncodeRows<2>,  kEncodeRows<4>,  kEncodeRows<6>,
                                 kEncodeRows<8>,  kEncodeRows<12>, kEncodeRows<12>,
                                 kEncodeRows<16>, kEncodeRows<16>};
  const SymbolRange range(tables);
  kByEighth[(range.size() - 1) / 32](range, lanes, symbols, cursor);
}

inline void decode_lanes(const DecodeTables& tables, Lanes& lanes, Bytes symbols,
                         DecodeCursor& cursor) {
  constexpr std::array kByEighth{kDecodeRows<2>,  kDecodeRows<4>,  kDecodeRows<6>,
                                 kDecodeRows<8>,  kDecodeRows<12>, kDecodeRows<12>,
                                 kDecodeRows<16>, kDecodeRows<16>};
  // A tier has a direct symbol: the escape owns at most half of the windows.
  kByEighth[(tables.tier.direct_symbols().size() - 1) / 32](tables, lanes, symbols, cursor);
}
