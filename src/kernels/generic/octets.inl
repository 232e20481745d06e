// The kernel's Vector as bytes that C++'s operators work on.

inline constexpr std::size_t kVectorSize = sizeof(Vector);
/// Shuffles are cheapest when no byte leaves its group.
inline constexpr std::size_t kGroupSize = 16;
inline constexpr std::size_t kGroups = kVectorSize / kGroupSize;

/// `Count` elements. It is a struct because GCC drops the attribute from an alias template.
template <class Element, std::size_t Count = kVectorSize / sizeof(Element)>
struct VectorOf {
  // NOLINTNEXTLINE(modernize-use-using)
  typedef Element Type __attribute__((vector_size(Count * sizeof(Element))));
};
using Octets = VectorOf<std::uint8_t>::Type;
using SignedOctets = VectorOf<std::int8_t>::Type;

/// Several vectors that stay in registers.
template <std::size_t Count>
struct Batch {
  Octets vectors[Count];  // NOLINT(modernize-avoid-c-arrays): std::array drops the attribute too
};

inline constexpr std::make_index_sequence<kVectorSize> kEachByte{};

template <class V = Octets>
HUFF_INLINE V load_as(const std::uint8_t* from) {
  V vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class V>
HUFF_INLINE void store_all(std::uint8_t* to, V vector) {
  __builtin_memcpy(to, &vector, sizeof vector);
}

template <class V>
HUFF_INLINE Octets as_octets(V vector) {
  return reinterpret_cast<Octets>(vector);
}

HUFF_INLINE Vector as_vector(Octets bytes) { return reinterpret_cast<Vector>(bytes); }
HUFF_INLINE Octets filled(std::uint8_t byte) { return Octets{} + byte; }

HUFF_INLINE Octets at_most(Octets bytes, std::uint8_t limit) {
  const Octets limits = filled(limit);
  return bytes < limits ? bytes : limits;
}
