// The kernels of kernels/decimals.hpp. `Bits` is the unsigned integer as wide as `Float`.

template <class Float, class Bits, bool IsBigEndian>
class DecimalLoops {
  static constexpr std::size_t kWidth = sizeof(Float);
  static constexpr std::size_t kCount = kVectorSize / kWidth;
  static constexpr Bits kSignBit = Bits{1} << (8 * kWidth - 1);
  using Floats = typename VectorOf<Float>::Type;
  using Words = typename VectorOf<Bits>::Type;
  using Integers = typename VectorOf<std::int32_t, kCount>::Type;

  /// Between the file's byte order and ours.
  template <std::size_t... I>
  HUFF_INLINE static Octets reorder(Octets bytes, std::index_sequence<I...> /*each*/) {
    return __builtin_shufflevector(bytes, bytes, (IsBigEndian ? I ^ (kWidth - 1) : I)...);
  }

  /// Element by element, which compilers turn into one instruction. GCC 12 makes three or more of
  /// __builtin_convertvector where the sizes differ.
  template <class To, class Element, class From, std::size_t... I>
  HUFF_INLINE static To convert(From from, std::index_sequence<I...> /*each*/) {
    return To{static_cast<Element>(from[I])...};
  }

  HUFF_INLINE static Words quotients(Integers integers, Float scale) {
    return reinterpret_cast<Words>(
        convert<Floats, Float>(integers, std::make_index_sequence<kCount>()) / scale);
  }

  /// The nearest integers, or 0 for what is too large or not a number.
  HUFF_INLINE static Integers nearest(Floats scaled) {
    constexpr Float kLimit = 2147483520;  // the last float32 below 2^31
    // With a whole half, an odd float32 from 2^23 up would be rounded on to the next even one.
    constexpr auto kNearlyHalf = std::bit_cast<Bits>(Float{0.5}) - 1;
    const auto bits = reinterpret_cast<Words>(scaled);
    const auto fits = reinterpret_cast<Words>(reinterpret_cast<Floats>(bits & ~kSignBit) < kLimit);
    const Floats away = reinterpret_cast<Floats>(bits & fits) +
                        reinterpret_cast<Floats>((bits & kSignBit) | kNearlyHalf);
    return __builtin_convertvector(away, Integers);
  }

  /// Converts floats `first` to `first + kCount`, and returns false if their fixes do not fit.
  HUFF_INLINE static bool split_vector(const std::uint8_t* floats, Float scale,
                                       std::uint8_t* integers, std::size_t first, Fixes& fixes) {
    const auto bits = reinterpret_cast<Words>(reorder(load_as(floats), kEachByte));
    const Integers rounded = nearest(reinterpret_cast<Floats>(bits) * scale);
    store_all(integers, rounded);
    const Words missed = bits - quotients(rounded, scale);
    auto marks = static_cast<std::uint64_t>(
        differences(as_vector(as_octets(missed == 0)), as_vector(filled(0xff))));
    if (marks == 0) [[likely]] {
      return true;
    }
    const Words zigzagged = missed << 1 ^ -(missed >> (8 * kWidth - 1));
    for (marks &= UINT64_MAX / ((1U << kWidth) - 1); marks != 0; marks &= marks - 1) {
      if (fixes.values.size() < kWidth) return false;
      const std::size_t i = static_cast<std::size_t>(std::countr_zero(marks)) / kWidth;
      store<Bits>(take_front(fixes.values, kWidth).data(), zigzagged[i]);
      fixes.mask[(first + i) / 8] |= low_byte(1U << (first + i) % 8);
    }
    return true;
  }

  HUFF_INLINE static Octets join_vector(const std::uint8_t* integers, Float scale) {
    return reorder(as_octets(quotients(load_as<Integers>(integers), scale)), kEachByte);
  }

 public:
  static std::optional<std::size_t> to_integers(DecimalFormat format, ConstBytes floats,
                                                std::uint8_t* integers, Fixes fixes) {
    const auto scale = static_cast<Float>(kPowersOfTen[format.places]);
    const std::size_t room = fixes.values.size();
    const std::size_t count = floats.size() / kWidth;
    std::size_t i = 0;
    for (; i + kCount <= count; i += kCount) {
      if (!split_vector(&floats[i * kWidth], scale, integers + i * kIntegerSize, i, fixes)) {
        return std::nullopt;
      }
    }
    if (i < count) {
      std::array<std::uint8_t, kVectorSize> last{};  // a zero has no fix
      std::memcpy(last.data(), &floats[i * kWidth], (count - i) * kWidth);
      if (!split_vector(last.data(), scale, last.data(), i, fixes)) return std::nullopt;
      std::memcpy(integers + i * kIntegerSize, last.data(), (count - i) * kIntegerSize);
    }
    return (room - fixes.values.size()) / kWidth;
  }

  static void to_floats(DecimalFormat format, const std::uint8_t* integers, Bytes floats) {
    const auto scale = static_cast<Float>(kPowersOfTen[format.places]);
    for (; floats.size() >= kVectorSize; integers += sizeof(Integers)) {
      store_all(take_front(floats, kVectorSize).data(), join_vector(integers, scale));
    }
    if (floats.empty()) return;
    std::array<std::uint8_t, kVectorSize> last{};
    std::memcpy(last.data(), integers, floats.size() / kWidth * kIntegerSize);
    store_all(last.data(), join_vector(last.data(), scale));
    std::memcpy(floats.data(), last.data(), floats.size());
  }
};

template <class Loops>
inline constexpr DecimalKernel kDecimalLoops{Loops::to_integers, Loops::to_floats};

inline const DecimalKernel& loops_for(DecimalFormat format) {
  static constexpr std::array kLoops{kDecimalLoops<DecimalLoops<float, std::uint32_t, false>>,
                                     kDecimalLoops<DecimalLoops<float, std::uint32_t, true>>,
                                     kDecimalLoops<DecimalLoops<double, std::uint64_t, false>>,
                                     kDecimalLoops<DecimalLoops<double, std::uint64_t, true>>};
  return kLoops[format.width / 8 * 2 + (format.is_big_endian ? 1 : 0)];
}

inline std::optional<std::size_t> to_integers(DecimalFormat format, ConstBytes floats,
                                              std::uint8_t* integers, Fixes fixes) {
  return loops_for(format).to_integers(format, floats, integers, fixes);
}

inline void to_floats(DecimalFormat format, const std::uint8_t* integers, Bytes floats) {
  loops_for(format).to_floats(format, integers, floats);
}

inline constexpr DecimalKernel kDecimalKernel{to_integers, to_floats};
