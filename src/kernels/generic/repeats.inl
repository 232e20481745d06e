// The kernels of kernels/repeats.hpp. They take a word of a mask at a time.

/// For each byte of a mask and each of its bits: how many are set up to that one.
inline constexpr auto kMarksUpTo = [] {
  std::array<std::array<std::uint8_t, 8>, 256> counts{};
  for (unsigned marks = 0; marks < counts.size(); ++marks) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      counts[marks][bit] = low_byte(std::popcount(marks & ((2U << bit) - 1)));
    }
  }
  return counts;
}();

/// Marks which of a word of values differ from the others. Compilers turn the first loop into
/// comparisons of vectors, packed down to a byte for each.
template <class Value>
HUFF_INLINE std::uint64_t mark_word(const std::uint8_t* values, const std::uint8_t* others) {
  std::array<std::uint8_t, kMaskWordBits> differs;
#pragma GCC unroll 1
  for (std::size_t i = 0; i < kMaskWordBits; ++i) {
    differs[i] = load<Value>(values + i * sizeof(Value)) != load<Value>(others + i * sizeof(Value))
                     ? 0xff
                     : 0;
  }
  std::uint64_t marks = 0;
  for (std::size_t i = 0; i < kMaskWordBits; i += kVectorSize) {
    marks |= std::uint64_t{differences(load_vector(&differs[i]), as_vector(Octets{}))} << i;
  }
  return marks;
}

template <class Value>
class RepeatsOf {
  static constexpr std::size_t kWidth = sizeof(Value);
  static constexpr std::size_t kWordBytes = kMaskWordBits * kWidth;

  HUFF_INLINE static Value value_at(const std::uint8_t* values, std::size_t index) {
    return load<Value>(values + index * kWidth);
  }

  /// The marks of one vector of bytes within a word.
  HUFF_INLINE static Mask part_of(std::uint64_t marks, std::size_t first) {
    return static_cast<Mask>(marks >> first & UINT64_MAX >> (kMaskWordBits - kVectorSize));
  }

  static void mark(ConstBytes values, std::size_t lag, std::uint8_t* mask) {
    const std::size_t count = values.size() / kWidth;
    for (std::size_t first = 0; first < count; first += kMaskWordBits) {
      std::uint64_t marks = 0;
      if (first >= lag && first + kMaskWordBits <= count) {
        marks = mark_word<Value>(&values[first * kWidth], &values[(first - lag) * kWidth]);
      } else {
        const std::size_t end = std::min(count, first + kMaskWordBits);
        for (std::size_t i = first; i < end; ++i) {
          const bool differs =
              i < lag || value_at(values.data(), i) != value_at(values.data(), i - lag);
          marks |= std::uint64_t{differs ? 1U : 0U} << (i - first);
        }
      }
      store(mask + first / 8, marks);
    }
  }

  static std::size_t list_differing(ConstBytes values, const std::uint8_t* others,
                                    std::uint8_t* places) {
    const std::size_t count = values.size() / kWidth;
    std::size_t listed = 0;
    std::size_t first = 0;
    for (; first + kMaskWordBits <= count; first += kMaskWordBits) {
      for (std::uint64_t marks = mark_word<Value>(&values[first * kWidth], others + first * kWidth);
           marks != 0; marks &= marks - 1) {
        places[listed++] = low_byte(first + lowest_mark(marks));
      }
    }
    for (; first < count; ++first) {
      if (value_at(values.data(), first) != value_at(others, first))
        places[listed++] = low_byte(first);
    }
    return listed;
  }

  /// From the last word to the first, since that is how vectors of bytes are packed.
  static void keep(const std::uint8_t* mask, ConstBytes values, Bytes kept) {
    const std::size_t count = values.size() / kWidth;
    std::uint8_t* front = kept.data() + kept.size();
    for (std::size_t word = (count + kMaskWordBits - 1) / kMaskWordBits; word-- > 0;) {
      const std::size_t first = word * kMaskWordBits;
      std::uint64_t marks = mask_word(mask, first, count);
      if (kWidth == 1 && marks != 0 && first + kMaskWordBits <= count) {
        for (std::size_t i = kMaskWordBits; i > 0;) {
          i -= kVectorSize;
          prepend(part_of(marks, i), load_vector(&values[first + i]), front);
        }
        continue;
      }
      front -= static_cast<std::size_t>(std::popcount(marks)) * kWidth;
      for (std::uint8_t* to = front; marks != 0; marks &= marks - 1, to += kWidth) {
        store(to, value_at(values.data(), first + lowest_mark(marks)));
      }
    }
  }

  /// Bytes repeat where their difference is 0. So the kept ones' differences are dealt out to the
  /// marked places, and summed. `last` is the kept byte that was used last.
  HUFF_INLINE static void repeat_bytes(std::uint64_t marks, const std::uint8_t* last,
                                       std::uint8_t* bytes) {
    std::array<std::uint8_t, kMaskWordBits + kSparseSlack> steps{};
    for (std::size_t i = 0; i < kMaskWordBits; i += kVectorSize) {
      store_all(&steps[i], load_as(last + i + 1) - load_as(last + i));
    }
    const std::uint8_t* next = steps.data();
    RunningSum sum(*last);
    for (std::size_t i = 0; i < kMaskWordBits; i += kVectorSize) {
      store_all(bytes + i,
                sum.add(as_octets(expand(as_vector(Octets{}), part_of(marks, i), next))));
    }
  }

  static void restore_before(const std::uint8_t* mask, const std::uint8_t* kept, Bytes values) {
    const std::uint8_t* last = kept - kWidth;
    for (; values.size() >= kWordBytes; mask += sizeof(std::uint64_t)) {
      std::uint8_t* const to = take_front(values, kWordBytes).data();
      const auto marks = load<std::uint64_t>(mask);
      if (marks == 0) {
        const auto same = typename VectorOf<Value>::Type{} + load<Value>(last);
        for (std::size_t at = 0; at < kWordBytes; at += kVectorSize) store_all(to + at, same);
      } else if constexpr (kWidth == 1) {
        repeat_bytes(marks, last, to);
        last += std::popcount(marks);
      } else {
        // No branch, since the marks are hard to predict.
        for (std::size_t byte = 0; byte < sizeof marks; ++byte) {
          const std::array<std::uint8_t, 8>& counts = kMarksUpTo[mask[byte]];
#pragma GCC unroll 8
          for (std::size_t i = 0; i < 8; ++i) {
            store(to + (8 * byte + i) * kWidth, value_at(last, counts[i]));
          }
          last += counts[7] * kWidth;
        }
      }
    }
    for (std::size_t i = 0; i < values.size() / kWidth; ++i) {
      last += mask_bit(mask, i) * kWidth;
      store(&values[i * kWidth], load<Value>(last));
    }
  }

  /// Gives the values whose bit is set in the above mask.
  class Others {
   public:
    HUFF_INLINE Others(const std::uint8_t* before_mask, const std::uint8_t* kept)
        : mask_(before_mask), kept_(kept) {}

    /// How long a row must be for fill_word, which copies from above before it puts these in.
    [[nodiscard]] HUFF_INLINE std::size_t least_row(std::uint64_t marks) const {
      return marks == 0 || deals_by_vector() ? kVectorSize / kWidth : kMaskWordBits;
    }

    /// Fills a word of values.
    HUFF_INLINE void fill_word(std::uint64_t marks, const std::uint8_t* above, std::uint8_t* to) {
      if (deals_by_vector()) {
        for (std::size_t i = 0; i < kMaskWordBits; i += kVectorSize) {
          store_vector(to + i, expand(load_vector(above + i), part_of(marks, i), kept_));
        }
        return;
      }
      for (std::size_t at = 0; at < kWordBytes; at += kVectorSize) {
        store_all(to + at, load_as(above + at));
      }
      for (; marks != 0; marks &= marks - 1) {
        std::uint8_t* const place = to + lowest_mark(marks) * kWidth;
        store(place, next(load<Value>(place - kWidth)));
      }
    }

    /// The same for a row of any length, value by value. The marks are hard to predict, so no
    /// branch depends on them.
    HUFF_INLINE void step_through_word(std::uint64_t marks, const std::uint8_t* above,
                                       std::uint8_t* to) {
      auto value = load<Value>(to - kWidth);
      const bool has_before = mask_ != nullptr && marks != 0;
#pragma GCC unroll 2
      for (std::size_t i = 0; i < kMaskWordBits; ++i, marks >>= 1) {
        const std::size_t is_marked = marks & 1;
        // An unmarked value looks at the first bit, since the next one may be past the mask's end.
        const std::size_t is_new =
            has_before ? mask_bit(mask_, used_ * is_marked) & is_marked : is_marked;
        const Value repeated = value_at(above, i);
        value = chosen(is_new, load<Value>(kept_),
                       has_before ? chosen(is_marked, value, repeated) : repeated);
        store(to + i * kWidth, value);
        used_ += is_marked;
        kept_ += is_new * kWidth;
      }
    }

    HUFF_INLINE Value next(Value before) {
      const std::size_t is_new = mask_ == nullptr ? 1 : mask_bit(mask_, used_++);
      const Value value = chosen(is_new, load<Value>(kept_), before);
      kept_ += is_new * kWidth;
      return value;
    }

   private:
    HUFF_INLINE static Value chosen(std::size_t bit, Value if_set, Value if_clear) {
      const auto choice = static_cast<Value>(0 - bit);
      return static_cast<Value>((if_set & choice) | (if_clear & ~choice));
    }
    [[nodiscard]] HUFF_INLINE bool deals_by_vector() const {
      return kWidth == 1 && mask_ == nullptr;
    }

    const std::uint8_t* mask_;
    const std::uint8_t* kept_;
    std::size_t used_ = 0;
  };

  static void restore(RepeatMasks masks, const std::uint8_t* kept, Bytes values) {
    if (masks.above == nullptr) return restore_before(masks.before, kept, values);
    const std::size_t count = values.size() / kWidth;
    Others others(masks.before, kept);
    for (std::size_t first = 0; first < count; first += kMaskWordBits) {
      if (first >= masks.row && first + kMaskWordBits <= count) {
        const std::uint64_t marks = mask_word(masks.above, first, count);
        std::uint8_t* const word = &values[first * kWidth];
        if (masks.row >= others.least_row(marks)) {
          others.fill_word(marks, word - masks.row * kWidth, word);
        } else {
          others.step_through_word(marks, word - masks.row * kWidth, word);
        }
        continue;
      }
      // The first row has zeros above it, and the last word can be short.
      for (std::size_t i = first; i < std::min(count, first + kMaskWordBits); ++i) {
        const Value before = i == 0 ? Value{} : value_at(values.data(), i - 1);
        const Value above = i < masks.row ? Value{} : value_at(values.data(), i - masks.row);
        store(&values[i * kWidth], mask_bit(masks.above, i) != 0 ? others.next(before) : above);
      }
    }
  }

 public:
  static constexpr RepeatLoops kLoops{mark, list_differing, keep, restore};
};

inline std::size_t count_marks(const std::uint8_t* mask, std::size_t size) {
  std::size_t count = 0;
  const std::size_t whole = size - size % kMaskWordBits;
#pragma GCC unroll 4
  for (std::size_t at = 0; at < whole / 8; at += sizeof(std::uint64_t)) {
    count += static_cast<std::size_t>(std::popcount(load<std::uint64_t>(mask + at)));
  }
  if (whole < size) count += static_cast<std::size_t>(std::popcount(mask_word(mask, whole, size)));
  return count;
}

inline constexpr RepeatKernel kRepeatKernel{
    {RepeatsOf<std::uint8_t>::kLoops, RepeatsOf<std::uint16_t>::kLoops,
     RepeatsOf<std::uint32_t>::kLoops, RepeatsOf<std::uint64_t>::kLoops},
    count_marks};
