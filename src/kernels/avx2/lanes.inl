// The lane steps of kernels/lanes.cpp, 32 lanes at a time. AVX2 cannot shift bytes or words by
// separate counts, so lanes are widened to 16 bits and multiplied by powers of two.

/// A code's class is its length, or this for the escape, whatever its length.
inline constexpr unsigned kEscapeClass = kWindowBits + 1;

/// A table with entry(length) for each class.
template <class Entry>
Row by_class(const Tier& tier, const Entry& entry) {
  Row row{};
  for (unsigned length = 1; length <= kWindowBits; ++length) row[length] = low_byte(entry(length));
  row[kEscapeClass] = row[tier.escape_length()];
  return row;
}

HUFF_INLINE Vector look_up(Vector row, Vector index) { return _mm256_shuffle_epi8(row, index); }

/// Finds the class of the code that owns a window, with one shuffle and not 16. Among the windows
/// with one high nibble, the class rises only where the codes of 5, 6, 7 or 8 bits end. So it is
/// the number of those ends that a window is past, plus something that the nibble gives.
class ClassFinder {
 public:
  HUFF_INLINE ClassFinder(const Tier& tier, const Tier::Table& length_of_window) {
    for (unsigned i = 0; i < kEnds; ++i) {
      lasts_.vectors[i] = filled(low_byte(tier.window_end(kWindowBits - i) - 1));
    }
    Row firsts;
    Row classes;
    for (unsigned nibble = 0; nibble < firsts.size(); ++nibble) {
      const unsigned window = firsts[nibble] = low_byte(16 * nibble);
      classes[nibble] = window < tier.escape_window() ? length_of_window[window] : kEscapeClass;
    }
    by_nibble_ = _mm256_add_epi8(load_row(classes), minus_passed(load_row(firsts)));
  }

  [[nodiscard]] HUFF_INLINE Vector classes(Vector window) const {
    return _mm256_sub_epi8(look_up(by_nibble_, as_vector(as_octets(window) >> 4)),
                           minus_passed(window));
  }

  HUFF_INLINE static Mask escapes(Vector classes) {
    return mask_of(as_vector(as_octets(classes) + (128 - kEscapeClass)));
  }

 private:
  static constexpr unsigned kEnds = 4;

  /// AVX2 compares with a sign. That is wrong by the same for a whole nibble, so by_nibble_ mends
  /// it.
  [[nodiscard]] HUFF_INLINE Vector minus_passed(Vector window) const {
    Octets sum{};
    for (const Octets last : lasts_.vectors) {
      sum += as_octets(_mm256_cmpgt_epi8(window, as_vector(last)));
    }
    return opaque(as_vector(sum));
  }

  Batch<kEnds> lasts_;
  Vector by_nibble_;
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
  const Vector low_then_high =
      opaque(load_row({0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15}));
  const Vector first = _mm256_shuffle_epi8(words.first, low_then_high);
  const Vector second = _mm256_shuffle_epi8(words.second, low_then_high);
  return {_mm256_unpackhi_epi64(first, second), _mm256_unpacklo_epi64(first, second)};
}

/// The windows of the shortest range of symbols that has all the direct ones. The range can wrap
/// round, as for small differences of either sign. Windows are xored with the escape's, so that the
/// 0 which a table gives outside its rows means the escape.
class SymbolRange {
 public:
  explicit SymbolRange(const EncodeTables& tables) {
    std::uint64_t unused = 0;  // a bit for each four symbols
    for (std::size_t at = 0; at < kAlphabetSize; at += kVectorSize) {
      const Vector windows = _mm256_xor_si256(load_vector(&tables.window_of_symbol[at]),
                                              repeat(tables.tier.escape_window()));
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

 private:
  std::array<std::uint8_t, std::size_t{2} * kAlphabetSize> twice_;
  std::size_t first_ = 0;
  std::size_t size_ = kAlphabetSize;
};

template <bool HasEscape, unsigned Rows>
class EncodeStep {
 public:
  HUFF_INLINE EncodeStep(const EncodeTables& tables, const SymbolRange& range)
      : finder_(tables.tier, tables.length_of_window),
        escape_window_(repeat(tables.tier.escape_window())),
        first_symbol_(repeat(static_cast<unsigned>(range.first()))),
        pushed_out_(load_row(by_class(tables.tier, [](unsigned n) { return (1U << n) - 1; }))),
        factor_(load_row(by_class(tables.tier, [](unsigned n) { return 256U >> n; }))),
        window_of_symbol_(range.windows()) {}

  HUFF_INLINE void encode(LaneVector& lanes, Vector symbols, EncodeCursor& cursor) const {
    const Vector zero = _mm256_setzero_si256();
    const Vector found = window_of_symbol_.look_up(_mm256_sub_epi8(symbols, first_symbol_));
    const Vector code = HasEscape ? found ^ escape_window_ : found;
    const Vector classes = finder_.classes(code);
    if constexpr (HasEscape) prepend(ClassFinder::escapes(classes), symbols, cursor.escaped);

    const Vector has_room = _mm256_cmpeq_epi8(lanes.reserve & look_up(pushed_out_, classes), zero);
    prepend(mask_of(has_room) ^ UINT32_MAX, lanes.window, cursor.stream);
    const Words kept =
        widen(_mm256_blendv_epi8(lanes.reserve, lanes.window, has_room), lanes.reserve & has_room);

    // lane >> length is the high half of lane * 2^(16 - length).
    lanes = narrow(product_high(kept, widen(look_up(factor_, classes), zero)));
    lanes.window |= code;
  }

 private:
  ClassFinder finder_;
  Vector escape_window_;
  Vector first_symbol_;
  Vector pushed_out_;
  Vector factor_;
  RowTable<Rows> window_of_symbol_;
};

/// Looks symbols up by rank, which needs far fewer rows than by window. Rows must cover the ranks.
template <bool HasEscape, unsigned Rows>
class DecodeStep {
 public:
  HUFF_INLINE explicit DecodeStep(const DecodeTables& tables)
      : finder_(tables.tier, tables.length_of_window),
        factor_high_(load_row(by_class(tables.tier, [](unsigned n) { return 1U << n >> 8; }))),
        factor_low_(load_row(by_class(tables.tier, [](unsigned n) { return 1U << n; }))),
        code_minus_rank_(load_row(code_minus_rank(tables.tier))),
        symbol_of_rank_(symbols_by_rank(tables.tier).data()) {}

  HUFF_INLINE Vector decode(LaneVector& lanes, DecodeCursor& cursor) const {
    const Vector classes = finder_.classes(lanes.window);

    // The low half of lane * 2^length is what stays, and the high half is the code.
    const Words factor = widen(look_up(factor_high_, classes), look_up(factor_low_, classes));
    const Words words = widen(lanes.window, lanes.reserve);
    const LaneVector rest = narrow(product_low(words, factor));
    const Vector empty = _mm256_cmpeq_epi8(rest.reserve, _mm256_setzero_si256());
    const Vector moved = rest.window & empty;
    lanes = {(rest.window ^ moved) | expand(mask_of(empty), cursor.stream), rest.reserve | moved};

    const Words code = product_high(words, factor);
    const Vector symbols = symbol_of_rank_.look_up(_mm256_sub_epi8(
        _mm256_packus_epi16(code.first, code.second), look_up(code_minus_rank_, classes)));
    if constexpr (!HasEscape) return symbols;
    return expand(symbols, ClassFinder::escapes(classes), cursor.escaped);
  }

 private:
  static Tier::Table symbols_by_rank(const Tier& tier) {
    Tier::Table table{};
    std::memcpy(table.data(), tier.direct_symbols().data(), tier.direct_symbols().size());
    return table;
  }

  /// Codes of one length are consecutive, and so are their ranks.
  static Row code_minus_rank(const Tier& tier) {
    unsigned rank = 0;
    return by_class(tier, [&](unsigned length) {
      const unsigned first_code = tier.window_end(length - 1) >> (kWindowBits - length);
      const unsigned count = (tier.window_end(length) >> (kWindowBits - length)) - first_code;
      return first_code - std::exchange(rank, rank + count);
    });
  }

  ClassFinder finder_;
  Vector factor_high_;
  Vector factor_low_;
  Vector code_minus_rank_;
  RowTable<Rows> symbol_of_rank_;
};

// Each loop costs build time. A step that minds escapes does for a tier without them too, and one
// with more rows for fewer. So only the common kinds of tier have loops of their own.

template <bool HasEscape, unsigned Rows>
void encode_by(const EncodeTables& tables, const SymbolRange& range, Lanes& lanes,
               ConstBytes symbols, EncodeCursor& cursor) {
  encode_with_step(EncodeStep<HasEscape, Rows>(tables, range), lanes, symbols, cursor);
}

template <bool HasEscape, unsigned Rows>
void decode_by(const DecodeTables& tables, Lanes& lanes, Bytes symbols, DecodeCursor& cursor) {
  decode_with_step(DecodeStep<HasEscape, Rows>(tables), lanes, symbols, cursor);
}

inline void encode_lanes(const EncodeTables& tables, Lanes& lanes, ConstBytes symbols,
                         EncodeCursor& cursor) {
  constexpr std::array kByEighth{encode_by<true, 2>,  encode_by<true, 4>,  encode_by<true, 6>,
                                 encode_by<true, 8>,  encode_by<true, 10>, encode_by<true, 12>,
                                 encode_by<true, 16>, encode_by<true, 16>};
  const SymbolRange range(tables);
  auto encode = kByEighth[(range.size() - 1) / 32];
  if (!tables.tier.has_escape()) {
    if (range.size() <= 32) encode = encode_by<false, 2>;
    if (range.size() > 192) encode = encode_by<false, 16>;
  }
  encode(tables, range, lanes, symbols, cursor);
}

inline void decode_lanes(const DecodeTables& tables, Lanes& lanes, Bytes symbols,
                         DecodeCursor& cursor) {
  constexpr std::array kByEighth{decode_by<true, 2>,  decode_by<true, 4>,  decode_by<true, 6>,
                                 decode_by<true, 8>,  decode_by<true, 12>, decode_by<true, 12>,
                                 decode_by<true, 16>, decode_by<true, 16>};
  // A tier has a direct symbol: the escape owns at most half of the windows.
  const std::size_t rows = (tables.tier.direct_symbols().size() + 15) / 16;
  auto decode = kByEighth[(rows - 1) / 2];
  if (rows == 1) decode = decode_by<true, 1>;
  if (rows == 3) decode = decode_by<true, 3>;
  if (!tables.tier.has_escape()) {
    if (rows <= 2) decode = decode_by<false, 2>;
    if (rows > 12) decode = decode_by<false, 16>;
  }
  decode(tables, lanes, symbols, cursor);
}
