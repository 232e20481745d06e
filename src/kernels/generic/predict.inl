// The prediction kernels of kernels/records.hpp. Every predictor is up to two differences in turn,
// at a lag of 1 or of a row. So undoing one is a running sum, or adding the row above.

/// A predictor's difference at each place, as low + 256 * high.
struct Difference {
  Octets low;
  Octets high;
};

/// A comparison gives -1 where it holds, which here is the borrow.
HUFF_INLINE Difference minus(Octets a, Octets b) { return {a - b, as_octets(a < b)}; }

HUFF_INLINE Difference minus(const Difference& a, const Difference& b) {
  const Difference lows = minus(a.low, b.low);
  return {lows.low, lows.high + a.high - b.high};
}

template <Predictor kPredictor>
HUFF_INLINE Difference difference_at(const std::uint8_t* at, std::size_t row) {
  if constexpr (kPredictor == Predictor::none) {
    return {load_as(at), Octets{}};
  } else if constexpr (kPredictor == Predictor::left || kPredictor == Predictor::up) {
    return minus(load_as(at), load_as(at - (kPredictor == Predictor::up ? row : 1)));
  } else {
    const std::uint8_t* before = at - (kPredictor == Predictor::gradient ? row : 1);
    return minus(difference_at<Predictor::left>(at, row),
                 difference_at<Predictor::left>(before, row));
  }
}

/// What the link adds to a plane's own difference.
template <Predictor kPredictor, Link kLink>
HUFF_INLINE Octets linked(const std::uint8_t* source, std::size_t row) {
  if constexpr (kLink == Link::none) {
    return Octets{};
  } else if constexpr (kLink == Link::channel) {
    return -difference_at<kPredictor>(source, row).low;
  } else {
    // Rounding to nearest adds 1 where the low byte is 128 or more.
    const Difference lower = difference_at<kPredictor>(source, row);
    return lower.high - as_octets(reinterpret_cast<SignedOctets>(lower.low) < 0);
  }
}

/// Sums a stream of bytes, a vector at a time.
class RunningSum {
 public:
  HUFF_INLINE explicit RunningSum(int start) : total_(filled(low_byte(start))) {}

  /// By doubling: a b c d, then a ab bc cd, then a ab abc abcd. Shifts do this within 8 bytes. From
  /// there on, the last sum of each part is added to all of the next.
  HUFF_INLINE Octets add(Octets bytes) {
#pragma GCC unroll 3
    for (unsigned bits = 8; bits < 64; bits *= 2) {
      bytes += as_octets(reinterpret_cast<Words>(bytes) << bits);
    }
    bytes += repeat_in_group<7>(bytes, kEachByte) & second_halves(kEachWord);
    const Octets own = repeat_in_group<15>(bytes, kEachByte);
    // A group needs the total of all before it. Since the same group of the last vector, that has
    // grown by as many groups as a vector has.
    Octets growth = last_own_;
    if constexpr (kGroups > 1) growth += later_by_groups<1>(last_own_, own, kEachWord);
    if constexpr (kGroups > 2) growth += later_by_groups<2>(last_own_, own, kEachWord);
    if constexpr (kGroups > 3) growth += later_by_groups<3>(last_own_, own, kEachWord);
    last_own_ = own;
    // This one addition is all that the next vector waits for.
    total_ += growth;
    bytes += total_;
    return bytes;
  }

 private:
  using Words = VectorOf<std::uint64_t>::Type;
  static constexpr std::size_t kWords = 2 * kGroups;
  static constexpr std::make_index_sequence<kWords> kEachWord{};

  template <std::size_t Place, std::size_t... I>
  HUFF_INLINE static Octets repeat_in_group(Octets bytes, std::index_sequence<I...> /*each*/) {
    return __builtin_shufflevector(bytes, bytes, (I - I % kGroupSize + Place)...);
  }
  template <std::size_t... I>
  HUFF_INLINE static Octets second_halves(std::index_sequence<I...> /*each*/) {
    return as_octets(Words{(I % 2 * UINT64_MAX)...});
  }
  template <std::size_t Groups, std::size_t... I>
  HUFF_INLINE static Octets later_by_groups(Octets before, Octets bytes,
                                            std::index_sequence<I...> /*each*/) {
    return as_octets(__builtin_shufflevector(reinterpret_cast<Words>(before),
                                             reinterpret_cast<Words>(bytes),
                                             (kWords + I - 2 * Groups)...));
  }

  Octets total_;       // for each group of the last vector: of all the bytes before that group
  Octets last_own_{};  // and of its own
};

template <Predictor kPredictor, Link kLink>
struct PredictionLoops {
  static void subtract(std::size_t row, const std::uint8_t* source, const std::uint8_t* plane,
                       Bytes residuals) {
    const std::size_t size = residuals.size();
#pragma GCC unroll 2
    for (std::size_t i = 0; i < size; i += kVectorSize) {
      store_all(&residuals[i], difference_at<kPredictor>(plane + i, row).low +
                                   linked<kPredictor, kLink>(source + i, row));
    }
  }

  /// Takes the link out of the residuals, which leaves the plane's own differences.
  static void unlink(std::size_t row, const std::uint8_t* source, const std::uint8_t* residuals,
                     Bytes differences) {
    const std::size_t size = differences.size();
#pragma GCC unroll 2
    for (std::size_t i = 0; i < size; i += kVectorSize) {
      store_all(&differences[i],
                load_as(residuals + i) - linked<kPredictor, kLink>(source + i, row));
    }
  }
};

/// Undoes a difference at a lag of 1, from `start`, and then one at a lag of a row.
template <bool kSums, bool kAddsRow>
void accumulate(int start, std::size_t row, const std::uint8_t* differences, Bytes plane) {
  RunningSum sum(start);
  const std::size_t size = plane.size();
#pragma GCC unroll 2
  for (std::size_t i = 0; i < size; i += kVectorSize) {
    Octets bytes = load_as(differences + i);
    if constexpr (kSums) bytes = sum.add(bytes);
    if constexpr (kAddsRow) bytes += load_as(&plane[i] - row);
    store_all(&plane[i], bytes);
  }
}

struct RuleLoops {
  using Loop = void (*)(std::size_t row, const std::uint8_t* source, const std::uint8_t* input,
                        Bytes output);
  Loop subtract;
  Loop unlink;
};

template <Predictor kPredictor, Link kLink>
inline constexpr RuleLoops kRuleLoops{PredictionLoops<kPredictor, kLink>::subtract,
                                      PredictionLoops<kPredictor, kLink>::unlink};

/// The two carries differ only in their source.
template <Predictor kPredictor>
inline constexpr std::array kLoopsByLink{
    kRuleLoops<kPredictor, Link::none>, kRuleLoops<kPredictor, Link::carry_from_before>,
    kRuleLoops<kPredictor, Link::carry_from_before>, kRuleLoops<kPredictor, Link::channel>};

inline const RuleLoops& loops_for(PlaneRule rule) {
  static constexpr std::array kLoops{kLoopsByLink<Predictor::none>, kLoopsByLink<Predictor::left>,
                                     kLoopsByLink<Predictor::slope>, kLoopsByLink<Predictor::up>,
                                     kLoopsByLink<Predictor::gradient>};
  return kLoops[static_cast<std::size_t>(rule.predictor)][static_cast<std::size_t>(rule.link)];
}

inline void subtract(const Prediction& how, const std::uint8_t* plane, Bytes residuals) {
  loops_for(how.rule).subtract(how.row, how.source, plane, residuals);
}

// In separate passes, since a CPU overlaps short chains of instructions better than one long one.
inline void restore(const Prediction& how, const std::uint8_t* residuals, Bytes plane) {
  if (how.rule.link != Link::none || how.rule.predictor == Predictor::none) {
    loops_for(how.rule).unlink(how.row, how.source, residuals, plane);
    residuals = plane.data();
  }
  // The sums go on from where the history leaves them.
  const std::uint8_t* last = plane.data() - 1;
  switch (how.rule.predictor) {
    case Predictor::none: return;
    case Predictor::left: return accumulate<true, false>(*last, 0, residuals, plane);
    case Predictor::slope:
      accumulate<true, false>(*last - *(last - 1), 0, residuals, plane);
      return accumulate<true, false>(*last, 0, plane.data(), plane);
    case Predictor::up: return accumulate<false, true>(0, how.row, residuals, plane);
    case Predictor::gradient:
      return accumulate<true, true>(*last - *(last - how.row), how.row, residuals, plane);
  }
}
