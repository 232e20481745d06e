// The kernels of kernels/sparse.hpp.

/// Stretches of this size without a value are passed over. For a shorter one, the mispredicted
/// branches would cost more than that saves.
inline constexpr std::size_t kStretchSize = 256;
inline constexpr std::size_t kStretchMaskSize = kStretchSize / 8;
inline constexpr std::size_t kVectorMaskSize = kVectorSize / 8;

HUFF_INLINE void split_stretch(const std::uint8_t* bytes, Vector common, std::uint8_t* mask,
                               std::uint8_t*& values) {
  Octets any{};
#pragma GCC unroll 16
  for (std::size_t at = 0; at < kStretchSize; at += kVectorSize) {
    any |= load_as(bytes + at) ^ as_octets(common);
  }
  if (differences(as_vector(any), as_vector(Octets{})) == 0) {
    __builtin_memset(mask, 0, kStretchMaskSize);
    return;
  }
#pragma GCC unroll 8
  for (std::size_t i = 1; i <= kStretchSize / kVectorSize; ++i) {
    const std::size_t at = kStretchSize - i * kVectorSize;
    const Vector own = load_vector(bytes + at);
    const Mask marks = differences(own, common);
    __builtin_memcpy(mask + at / 8, &marks, kVectorMaskSize);
    prepend(marks, own, values);
  }
}

inline std::uint8_t* split_sparse(ConstBytes bytes, std::uint8_t common, std::uint8_t* mask,
                                  std::uint8_t* values) {
  const Vector commons = as_vector(filled(common));
  std::size_t at = bytes.size() - bytes.size() % kStretchSize;
  if (at < bytes.size()) {
    std::array<std::uint8_t, kStretchSize> last;
    last.fill(common);
    std::memcpy(last.data(), &bytes[at], bytes.size() - at);
    split_stretch(last.data(), commons, mask + at / 8, values);
  }
  while (at > 0) {
    at -= kStretchSize;
    split_stretch(&bytes[at], commons, mask + at / 8, values);
  }
  return values;
}

HUFF_INLINE void join_stretch(const std::uint8_t* mask, const std::uint8_t*& values, Vector common,
                              std::uint8_t* bytes) {
  std::uint64_t any = 0;
  for (std::size_t at = 0; at < kStretchMaskSize; at += 8) any |= load<std::uint64_t>(mask + at);
  if (any == 0) {
#pragma GCC unroll 16
    for (std::size_t at = 0; at < kStretchSize; at += kVectorSize) store_vector(bytes + at, common);
    return;
  }
#pragma GCC unroll 8
  for (std::size_t at = 0; at < kStretchSize; at += kVectorSize) {
    Mask marks = 0;
    __builtin_memcpy(&marks, mask + at / 8, kVectorMaskSize);
    store_vector(bytes + at, expand(common, marks, values));
  }
}

inline const std::uint8_t* join_sparse(const std::uint8_t* mask, const std::uint8_t* values,
                                       std::uint8_t common, Bytes bytes) {
  const Vector commons = as_vector(filled(common));
  for (; bytes.size() >= kStretchSize; mask += kStretchMaskSize) {
    join_stretch(mask, values, commons, take_front(bytes, kStretchSize).data());
  }
  if (!bytes.empty()) {
    std::array<std::uint8_t, kStretchMaskSize> last_mask{};
    std::memcpy(last_mask.data(), mask, mask_size(bytes.size()));
    std::array<std::uint8_t, kStretchSize> last;
    join_stretch(last_mask.data(), values, commons, last.data());
    std::memcpy(bytes.data(), last.data(), bytes.size());
  }
  return values;
}

inline constexpr SparseKernel kSparseKernel{split_sparse, join_sparse};
