// The kernels of kernels/planes.hpp.

alignas(64) inline constexpr std::array<std::uint8_t, 2 * kKiB> kZeros{};

template <class Element, Transform kTransform>
class VectorPlanes {
  using Scalar = ScalarPlanes<Element, kTransform>;
  static constexpr std::size_t kWidth = sizeof(Element);
  static constexpr std::size_t kLag = lag_of(kTransform);
  static constexpr std::size_t kPerVector = kVectorSize / kWidth;
  static constexpr unsigned kTopBit = 8 * kWidth - 1;
  /// AVX2 needs two instructions for a shuffle that crosses groups, so it transposes within them.
  static constexpr bool kIsByGroup = kGroups == 2 && kWidth > 1;

  using Elements = typename VectorOf<Element>::Type;
  /// One step's elements, which make one vector of each plane.
  using Step = Batch<kWidth>;
  static constexpr std::make_index_sequence<kPerVector> kEachElement{};

  /// Moves the even bytes to the first half of the batch and the odd ones to the second. That
  /// rotates each byte's position right by one bit, so log2(width) rounds turn (element, plane)
  /// into (plane, element).
  template <std::size_t... I>
  HUFF_INLINE static Step unzip(const Step& in, std::index_sequence<I...> /*each byte*/) {
    Step out = in;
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
  HUFF_INLINE static Step zip(const Step& in, std::index_sequence<I...> /*each byte*/) {
    Step out = in;
    for (std::size_t v = 0; v < kWidth / 2; ++v) {
      const Octets a = in.vectors[v];
      const Octets b = in.vectors[kWidth / 2 + v];
      out.vectors[2 * v] = __builtin_shufflevector(a, b, (I / 2 + I % 2 * kVectorSize)...);
      out.vectors[2 * v + 1] =
          __builtin_shufflevector(a, b, ((I + kVectorSize) / 2 + I % 2 * kVectorSize)...);
    }
    return out;
  }

  /// Puts the first groups of all the vectors before their second groups.
  template <std::size_t... I>
  HUFF_INLINE static Step regroup(const Step& in, std::index_sequence<I...> /*each byte*/) {
    Step out = in;
    for (std::size_t v = 0; v < kWidth / 2; ++v) {
      const Octets a = in.vectors[2 * v];
      const Octets b = in.vectors[2 * v + 1];
      out.vectors[v] = __builtin_shufflevector(a, b, (I + I / kGroupSize * kGroupSize)...);
      out.vectors[kWidth / 2 + v] =
          __builtin_shufflevector(a, b, (I + (I / kGroupSize + 1) * kGroupSize)...);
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

  HUFF_INLINE static Elements load_elements(const std::uint8_t* from) {
    return reinterpret_cast<Elements>(kIsByGroup ? load_groups(from, kGroupSize * kWidth)
                                                 : load_vector(from));
  }

  HUFF_INLINE static Elements forward(const std::uint8_t* from) {
    const Elements value = load_elements(from);
    if constexpr (kTransform == Transform::none) return value;
    if constexpr (kTransform == Transform::rotate) return value << 1 | value >> kTopBit;
    const Elements difference = value - load_elements(from - kLag * kWidth);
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

  HUFF_INLINE static void split_step(const std::uint8_t* elements, std::uint8_t* planes,
                                     std::size_t plane_size) {
    Step batch;
    for (std::size_t v = 0; v < kWidth; ++v) {
      batch.vectors[v] = as_octets(forward(elements + v * (kIsByGroup ? kGroupSize : kVectorSize)));
    }
    if constexpr (kIsByGroup) {
      batch = to_planes<kWidth>(batch, kEachByte);
    } else {
      for (std::size_t round = 1; round < kWidth; round *= 2) batch = unzip(batch, kEachByte);
    }
    for (std::size_t p = 0; p < kWidth; ++p) store_all(planes + p * plane_size, batch.vectors[p]);
  }

  static void split(ConstBytes elements, Bytes planes) {
    const std::size_t count = elements.size() / kWidth;
    // The first elements are scalar, since their differences would load from before the start.
    const std::size_t first = count < kLag + kVectorSize ? count : kLag;
    Scalar::split_range(elements, planes, 0, first);
    for (std::size_t next = first; next < count; next += kVectorSize) {
      const std::size_t i = std::min(next, count - kVectorSize);  // the last step may overlap
      split_step(&elements[i * kWidth], &planes[i], count);
    }
  }

  HUFF_INLINE static void join_step(Step batch, Elements& base, std::uint8_t* elements) {
    if constexpr (kIsByGroup) {
      batch = regroup(to_records(batch), kEachByte);
    } else {
      for (std::size_t round = 1; round < kWidth; round *= 2) batch = zip(batch, kEachByte);
    }
    for (std::size_t v = 0; v < kWidth; ++v) {
      store_all(elements + v * kVectorSize,
                backward(reinterpret_cast<Elements>(batch.vectors[v]), base));
    }
  }

  /// In tiles, so that one tile of zeros can stand for every plane that is a run.
  static void join(std::span<const PlaneSource> planes, Bytes elements) {
    const std::size_t count = elements.size() / kWidth;
    const std::size_t whole = count - count % kVectorSize;
    Step addends;
    for (std::size_t p = 0; p < kWidth; ++p) addends.vectors[p] = filled(planes[p].addend);
    Elements base{};
    for (std::size_t first = 0; first < whole; first += kZeros.size()) {
      std::array<const std::uint8_t*, kWidth> sources;
      for (std::size_t p = 0; p < kWidth; ++p) {
        sources[p] = planes[p].bytes != nullptr ? planes[p].bytes + first : kZeros.data();
      }
      const std::size_t size = std::min(kZeros.size(), whole - first);
      for (std::size_t i = 0; i < size; i += kVectorSize) {
        Step batch;
        for (std::size_t p = 0; p < kWidth; ++p) {
          batch.vectors[p] = load_as(sources[p] + i) + addends.vectors[p];
        }
        join_step(batch, base, &elements[(first + i) * kWidth]);
      }
    }
    if (whole < count) Scalar::join_from(planes, elements, whole);
  }

 public:
  static constexpr PlaneKernel kValue{split, join};
};
