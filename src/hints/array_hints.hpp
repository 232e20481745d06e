// From an array's type and shape to the encoder's hints, for the Python package and HDF5 alike.
//
// A hint replaces one of the encoder's searches, and a shape can hide a layout that the search
// would find: a flat array may hold interleaved channels, and a long row a whole picture. So hints
// go only where the encoder does not search, or where the shape leaves little doubt.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <iterator>
#include <numeric>
#include <span>
#include <vector>

namespace huff::hints {

/// In bytes. 0 leaves the search to the encoder.
struct Hints {
  std::uint64_t record_size = 0;
  std::uint64_t row_size = 0;
};

// What the encoder does by itself; see src/plan/shapes.
constexpr std::uint64_t kLevelWithoutRecords = 1;  ///< it guesses only a width
constexpr std::uint64_t kMinSearchedSize = 2 << 10;
constexpr std::uint64_t kMinThoroughSize = 128 << 10;
constexpr std::uint64_t kWidestNumber = 8;
constexpr std::uint64_t kMaxRecordSize = 256;
constexpr std::uint64_t kMinRow = 64;  ///< in records; a shorter one is tried as a record

constexpr std::uint64_t kMaxChannels = 4;

/// In elements, or 0. `axes` has none of length 1, and `size` is the array's in bytes.
inline std::uint64_t row_length(std::span<const std::uint64_t> axes, std::uint64_t size) {
  if (axes.size() < 2) return 0;
  std::uint64_t channels = 1;
  if (axes.size() > 2 && axes.back() <= kMaxChannels) {
    channels = axes.back();
    axes = axes.first(axes.size() - 1);
  } else if (axes.size() > 2 && (axes.back() < kMinRow || size >= kMinThoroughSize)) {
    return 0;  // in a volume, the plane before may predict better than the row before
  }
  const bool could_hold_a_picture = axes.back() >= kMinRow * kMinRow;
  return could_hold_a_picture ? 0 : axes.back() * channels;
}

/// For an array in C order.
inline Hints for_array(std::uint64_t element_size, std::span<const std::uint64_t> shape,
                       std::uint64_t level) {
  std::vector<std::uint64_t> axes;
  std::ranges::copy_if(shape, std::back_inserter(axes), [](auto length) { return length != 1; });
  const std::uint64_t size =
      std::accumulate(axes.begin(), axes.end(), element_size, std::multiplies<>());
  const std::uint64_t width = std::gcd(element_size, kWidestNumber);
  if (level == kLevelWithoutRecords || size < kMinSearchedSize) {
    return {.record_size = width > 1 ? width : 0};
  }
  // The search finds a number's width anyway.
  const bool is_record = element_size != width && element_size <= kMaxRecordSize;
  return {.record_size = is_record ? element_size : 0,
          .row_size = element_size * row_length(axes, size)};
}

}  // namespace huff::hints
