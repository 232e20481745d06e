// The plane kernels, for every vector width. Include this inside a target region and an unnamed
// namespace, after <utility> and after defining `Vector`. It is written in the vector extensions
// of GCC and Clang, which turn each shuffle into the target's own instructions.

template <class Element, Transform kTransform>
class VectorPlanes {
  using Scalar = ScalarPlanes<Element, kTransform>;
  static constexpr std::size_t kWidth = sizeof(Element);
  static constexpr std::size_t kLag = lag_of(kTransform);
  static constexpr std::size_t kSize = sizeof(Vector);
  static constexpr std::size_t kPerVector = kSize / kWidth;
  static constexpr unsigned kTopBit = 8 * kWidth - 1;

  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias of a dependent type
  typedef Element Elements __attribute__((vector_size(sizeof(Vector))));
  using Octets = std::uint8_t __attribute__((vector_size(sizeof(Vector))));
  /// One step's kSize elements, which make one vector of each plane.
  struct Batch {
    Octets vectors[kWidth];  // NOLINT(modernize-avoid-c-arrays): std::array drops the attribute too
  };
  static constexpr std::make_index_sequence<kSize> kEachByte{};
  static constexpr std::make_index_sequence<kPerVector> kEachElement{};

  template <class V>
  HUFF_INLINE static V load_as(const std::uint8_t* from) {
    V vector;
    __builtin_memcpy(&vector, from, kSize);
    return vector;
  }

  /// Moves the even bytes to the first half of the batch and the odd ones to the second. That
  /// rotates each byte's position right by one bit, so log2(width) rounds turn (element, plane)
  /// into (plane, element).
  template <std::size_t... I>
  HUFF_INLINE static Batch unzip(const Batch& in, std::index_sequence<I...> /*each byte*/) {
    Batch out = in;
    for (std::size_t v = 0; v < kWidth / 2; ++v) {
      const Octets a = in.vectors[2 * v];
      const Octets b = in.vectors[2 * v + 1];
      out.vectors[v] = __builtin_shufflevector(a, b, (2 * I)...);
      out.vectors[kWidth / 2 + v] = __builtin_shufflevector(a, b, (2 * I + 1)...);
    }
    return out;
  }

  /// Undoes unzip.
  template <std::size_t... I>
  HUFF_INLINE static Batch zip(const Batch& in, std::index_sequence<I...> /*each byte*/) {
    Batch out = in;
    for (std::size_t v = 0; v < kWidth / 2; ++v) {
      const Octets a = in.vectors[v];
      const Octets b = in.vectors[kWidth / 2 + v];
      out.vectors[2 * v] = __builtin_shufflevector(a, b, (I / 2 + I % 2 * kSize)...);
      out.vectors[2 * v + 1] = __builtin_shufflevector(a, b, ((I + kSize) / 2 + I % 2 * kSize)...);
    }
    return out;
  }

  /// Running sums by doubling: a b c d, then a ab bc cd, then a ab abc abcd. Starting at a
  /// distance of 2 keeps two interleaved channels apart.
  template <std::size_t Distance, std::size_t... I>
  HUFF_INLINE static Elements running_sums(Elements v, std::index_sequence<I...> each) {
    if constexpr (Distance >= kPerVector) {
      return v;
    } else {
      v += __builtin_shufflevector(Elements{}, v, (kPerVector + I - Distance)...);
      return running_sums<2 * Distance>(v, each);
    }
  }

  /// The last element of each channel, in all of that channel's positions.
  template <std::size_t... I>
  HUFF_INLINE static Elements repeat_last(Elements v, std::index_sequence<I...> /*each element*/) {
    return __builtin_shufflevector(v, v, (kPerVector - kLag + I % kLag)...);
  }

  HUFF_INLINE static Elements forward(const std::uint8_t* from) {
    const auto value = load_as<Elements>(from);
    if constexpr (kTransform == Transform::none) return value;
    if constexpr (kTransform == Transform::rotate) return value << 1 | value >> kTopBit;
    const Elements difference = value - load_as<Elements>(from - kLag * kWidth);
    return difference << 1 ^ -(difference >> kTopBit);
  }

  HUFF_INLINE static Elements backward(Elements value, Elements& base) {
    if constexpr (kTransform == Transform::none) {
      return value;
    } else if constexpr (kTransform == Transform::rotate) {
      return value >> 1 | value << kTopBit;
    } else {
      // Only the addition to `base` depends on the vector before.
      const Elements sums = running_sums<kLag>(value >> 1 ^ -(value & 1), kEachElement);
      const Elements result = base + sums;
      base += repeat_last(sums, kEachElement);
      return result;
    }
  }

  static void split(ConstBytes elements, Bytes planes) {
    const std::size_t count = elements.size() / kWidth;
    // The first batch is scalar, since a difference there would load from before the start.
    std::size_t i = count < kSize ? count : kSize;
    Scalar::split_range(elements, planes, 0, i);
    for (; i + kSize <= count; i += kSize) {
      Batch batch;
      for (std::size_t v = 0; v < kWidth; ++v) {
        batch.vectors[v] = reinterpret_cast<Octets>(forward(&elements[i * kWidth + v * kSize]));
      }
      for (std::size_t round = 1; round < kWidth; round *= 2) batch = unzip(batch, kEachByte);
      for (std::size_t p = 0; p < kWidth; ++p) {
        const Octets plane = batch.vectors[p];
        __builtin_memcpy(&planes[p * count + i], &plane, kSize);
      }
    }
    Scalar::split_range(elements, planes, i, count);
  }

  static void join(ConstBytes planes, Bytes elements) {
    const std::size_t count = elements.size() / kWidth;
    Elements base{};
    std::size_t i = 0;
    for (; i + kSize <= count; i += kSize) {
      Batch batch;
      for (std::size_t p = 0; p < kWidth; ++p) {
        batch.vectors[p] = load_as<Octets>(&planes[p * count + i]);
      }
      for (std::size_t round = 1; round < kWidth; round *= 2) batch = zip(batch, kEachByte);
      for (std::size_t v = 0; v < kWidth; ++v) {
        const Elements value = backward(reinterpret_cast<Elements>(batch.vectors[v]), base);
        __builtin_memcpy(&elements[i * kWidth + v * kSize], &value, kSize);
      }
    }
    if (i < count) Scalar::join_from(planes, elements, i);
  }

 public:
  static constexpr PlaneKernel kValue{split, join};
};
