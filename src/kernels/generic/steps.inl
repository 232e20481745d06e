// The kernels of kernels/steps.hpp. Each stage is a plain loop over a tile in the nearest cache.
// Its count is fixed, so compilers turn it into vectors with no remainder to care for.

template <class Value>
class StepsOf {
  static constexpr std::size_t kWidth = sizeof(Value);
  static constexpr unsigned kBits = 8 * kWidth;
  static constexpr std::size_t kCount = 1024 / kWidth;
  using Tile = std::array<Value, kCount>;
  /// C++ would multiply narrow values as signed ints, which can overflow.
  using Factor = std::common_type_t<Value, unsigned>;

  /// The integers of a loop table, by the logarithm of their width. None is wider than a value.
  template <class Integer>
  using Fitting = std::conditional_t<sizeof(Integer) <= kWidth, Integer, Value>;

  /// Knowing that the size is small, GCC would copy with a string instruction, which starts slowly.
  HUFF_INLINE static void copy(void* to, const void* from, std::size_t size) {
    asm("" : "+r"(size));
    std::memcpy(to, from, size);
  }

  template <std::size_t... I>
  HUFF_INLINE static void swap_bytes(std::uint8_t* tile, std::index_sequence<I...> /*each*/) {
#pragma GCC unroll 1
    for (std::size_t at = 0; at < sizeof(Tile); at += kVectorSize) {
      const Octets bytes = load_as(tile + at);
      store_all(tile + at, __builtin_shufflevector(bytes, bytes, (I ^ (kWidth - 1))...));
    }
  }

  /// Only AVX-512 converts 64-bit integers. But a float64 with 32 bits as the end of its mantissa
  /// is those plus a constant, exactly. The last addition is then the one that rounds.
  HUFF_INLINE static auto as_float(Value number) {
    if constexpr (kWidth == 4) {
      return static_cast<float>(static_cast<std::int32_t>(number));
    } else {
      const Value raised = number ^ Value { 1 } << 63;  // by 2^63, which makes it unsigned
      const auto low = std::bit_cast<double>((raised & UINT32_MAX) | std::bit_cast<Value>(0x1p52));
      const auto high = std::bit_cast<double>(raised >> 32 | std::bit_cast<Value>(0x1p84));
      return (high - (0x1p84 + 0x1p63 + 0x1p52)) + low;
    }
  }

  /// The nearest integer, or `otherwise` for what is too large or not a number.
  template <class Float>
  HUFF_INLINE static Value nearest(Float scaled, Value otherwise) {
    using Signed = std::make_signed_t<Value>;
    constexpr Value kSignBit = Value{1} << (kBits - 1);
    constexpr auto kLimit = std::bit_cast<Signed>(Float{kWidth == 4 ? 0x1p30 : 0x1p51});
    const auto bits = std::bit_cast<Value>(scaled);
    const Value fits = static_cast<Signed>(bits & ~kSignBit) < kLimit ? ~Value{0} : 0;
    const auto safe = std::bit_cast<Float>(bits & fits);
    Value rounded = 0;
    if constexpr (kWidth == 4) {
      constexpr Value kNearlyHalf = std::bit_cast<Value>(0.5F) - 1;  // decimals.inl says why
      rounded = static_cast<Value>(
          static_cast<Signed>(safe + std::bit_cast<Float>((bits & kSignBit) | kNearlyHalf)));
    } else {
      // In a sum this large, the mantissa's last bit is worth 1.
      rounded = std::bit_cast<Value>(safe + 0x1.8p52) - std::bit_cast<Value>(0x1.8p52);
    }
    return (rounded & fits) | (otherwise & ~fits);
  }

  template <class Integer>
  static void spread(const Steps& steps, const std::uint8_t* __restrict integers,
                     std::uint8_t* __restrict values) {
    const auto base = static_cast<Value>(steps.base);
    const auto step = static_cast<Factor>(steps.step);
    // Few CPUs multiply vectors of 64 bits in one instruction, and most steps do not need that.
    if constexpr (kWidth == 8) {
      if (step == 1 || (sizeof(Integer) <= 4 && step <= UINT32_MAX)) {
#pragma GCC unroll 1
        for (std::size_t i = 0; i < kCount; ++i) {
          const auto k = static_cast<Value>(load<Integer>(integers + i * sizeof(Integer)));
          store(values + i * kWidth,
                base + (sizeof(Integer) == 8 ? k : k * static_cast<std::uint32_t>(step)));
        }
        return;
      }
    }
#pragma GCC unroll 1
    for (std::size_t i = 0; i < kCount; ++i) {
      const auto k = static_cast<Factor>(load<Integer>(integers + i * sizeof(Integer)));
      store(values + i * kWidth, static_cast<Value>(base + step * k));
    }
  }

  /// Makes a tile of values in our own byte order.
  static void make(const Steps& steps, const std::uint8_t* integers, std::uint8_t* values) {
    constexpr std::array kSpread{spread<std::uint8_t>, spread<Fitting<std::uint16_t>>,
                                 spread<Fitting<std::uint32_t>>, spread<Value>};
    kSpread[bits_for(steps.integer_width) - 1](steps, integers, values);
    if constexpr (kWidth >= 4) {
      if (!steps.places) return;
      const auto scale = static_cast<decltype(as_float(0))>(power_of_ten(*steps.places));
#pragma GCC unroll 1
      for (std::size_t i = 0; i < kCount; ++i) {
        store(values + i * kWidth, as_float(load<Value>(values + i * kWidth)) / scale);
      }
    }
  }

  static void to_values(const Steps& steps, const std::uint8_t* integers, Bytes values) {
    alignas(64) std::array<std::uint8_t, sizeof(Tile)> own{};  // the values may overwrite theirs
    alignas(64) std::array<std::uint8_t, sizeof(Tile)> last;
    for (; !values.empty(); integers += kCount * steps.integer_width) {
      const Bytes part = take_up_to(values, sizeof(Tile));
      copy(own.data(), integers, part.size() / kWidth * steps.integer_width);
      std::uint8_t* const tile = part.size() == sizeof(Tile) ? part.data() : last.data();
      make(steps, own.data(), tile);
      if (steps.is_big_endian) swap_bytes(tile, kEachByte);
      if (tile == last.data()) copy(part.data(), tile, part.size());
    }
  }

  /// Divides without a division. Modulo 2^bits, an odd number has an inverse, and multiplying by
  /// that divides its multiples exactly. Rotating right takes out the step's factors of 2. Every
  /// number that is no multiple of the step comes out above the largest quotient that there can be
  /// (Granlund and Montgomery, 1994).
  class Divider {
   public:
    explicit Divider(const Steps& steps)
        : base_(static_cast<Value>(steps.base)),
          twos_(static_cast<unsigned>(std::countr_zero(steps.step))),
          inverse_(static_cast<Factor>(steps.step >> twos_)),
          largest_(static_cast<Value>(std::min((UINT64_MAX >> (64 - kBits)) / steps.step,
                                               UINT64_MAX >> (64 - 8 * steps.integer_width)))) {
      // An odd number is its own inverse in 3 bits, and each of Newton's steps doubles the bits.
      const Factor odd = inverse_;
      for (unsigned bits = 3; bits < kBits; bits *= 2) inverse_ *= 2 - odd * inverse_;
    }

    /// A number that is off the grid gets 0. Returns whether there was none.
    template <class Integer>
    static bool divide(Divider own, const Tile& numbers, std::uint8_t* __restrict integers) {
      Value missed = 0;
#pragma GCC unroll 1
      for (std::size_t i = 0; i < kCount; ++i) {
        const auto product =
            static_cast<Value>(static_cast<Factor>(numbers[i] - own.base_) * own.inverse_);
        const auto k = static_cast<Value>(product >> own.twos_ | product << (-own.twos_ % kBits));
        const auto is_off = static_cast<Value>(k > own.largest_ ? -1 : 0);
        missed |= is_off;
        store(integers + i * sizeof(Integer), static_cast<Integer>(k & ~is_off));
      }
      return missed == 0;
    }

   private:
    Value base_;
    unsigned twos_;
    Factor inverse_;
    Value largest_;
  };

  /// Fills a tile of integers, and returns whether they are known to need no fix.
  static bool find_integers(const Steps& steps, const Divider& divider, const Tile& values,
                            std::uint8_t* integers) {
    Tile numbers;
    if constexpr (kWidth >= 4) {
      using Float = decltype(as_float(0));
      const auto scale = static_cast<Float>(power_of_ten(steps.places.value_or(0)));
      const auto base = static_cast<Value>(steps.base);
      if (steps.places) {
#pragma GCC unroll 1
        for (std::size_t i = 0; i < kCount; ++i) {
          numbers[i] = nearest(std::bit_cast<Float>(values[i]) * scale, base);
        }
      }
    }
    constexpr std::array kDivide{
        Divider::template divide<std::uint8_t>, Divider::template divide<Fitting<std::uint16_t>>,
        Divider::template divide<Fitting<std::uint32_t>>, Divider::template divide<Value>};
    const bool is_on_grid = kDivide[bits_for(steps.integer_width) - 1](
        divider, steps.places ? numbers : values, integers);
    return is_on_grid && !steps.places;
  }

  /// For a tile that starts at value `first`. Returns false if its fixes do not fit.
  static bool put_fixes(const Tile& values, const Tile& made, std::size_t first, std::size_t count,
                        Fixes& fixes) {
    for (std::size_t word = 0; word < count; word += kMaskWordBits) {
      std::uint64_t marks = mark_word<Value>(reinterpret_cast<const std::uint8_t*>(&values[word]),
                                             reinterpret_cast<const std::uint8_t*>(&made[word]));
      for (; marks != 0 && word + lowest_mark(marks) < count; marks &= marks - 1) {
        if (fixes.values.size() < kWidth) return false;
        const std::size_t i = word + lowest_mark(marks);
        store(take_front(fixes.values, kWidth).data(),
              ScalarPlanes<Value, Transform::delta>::forward(values[i], made[i]));
        fixes.mask[(first + i) / 8] |= low_byte(1U << (first + i) % 8);
      }
    }
    return true;
  }

  /// The input is read once, into a tile, so the results agree even if it changes meanwhile.
  static std::optional<std::size_t> to_integers(const Steps& steps, ConstBytes input,
                                                std::uint8_t* integers, Fixes fixes) {
    const Divider divider(steps);
    const std::size_t room = fixes.values.size();
    alignas(64) Tile values{};
    alignas(64) Tile made;
    std::array<std::uint8_t, sizeof(Tile)> found;
    for (std::size_t first = 0; !input.empty(); first += kCount) {
      const ConstBytes part = take_up_to(input, sizeof(Tile));
      const std::size_t count = part.size() / kWidth;
      copy(values.data(), part.data(), part.size());
      if (steps.is_big_endian)
        swap_bytes(reinterpret_cast<std::uint8_t*>(values.data()), kEachByte);
      const bool is_exact = find_integers(steps, divider, values, found.data());
      copy(integers + first * steps.integer_width, found.data(), count * steps.integer_width);
      if (is_exact) continue;
      make(steps, found.data(), reinterpret_cast<std::uint8_t*>(made.data()));
      if (std::memcmp(made.data(), values.data(), part.size()) == 0) continue;
      if (!put_fixes(values, made, first, count, fixes)) return std::nullopt;
    }
    return (room - fixes.values.size()) / kWidth;
  }

 public:
  static constexpr StepKernel kLoops{to_integers, to_values};
};

inline const StepKernel& loops_for(const Steps& steps) {
  static constexpr std::array kLoops{StepsOf<std::uint8_t>::kLoops, StepsOf<std::uint16_t>::kLoops,
                                     StepsOf<std::uint32_t>::kLoops,
                                     StepsOf<std::uint64_t>::kLoops};
  return kLoops[bits_for(steps.width) - 1];
}

inline std::optional<std::size_t> to_steps(const Steps& steps, ConstBytes values,
                                           std::uint8_t* integers, Fixes fixes) {
  return loops_for(steps).to_integers(steps, values, integers, fixes);
}

inline void from_steps(const Steps& steps, const std::uint8_t* integers, Bytes values) {
  loops_for(steps).to_values(steps, integers, values);
}

inline constexpr StepKernel kStepKernel{to_steps, from_steps};
