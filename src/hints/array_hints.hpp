// From an array's type and shape to the encoder's hints, for the Python package and HDF5 alike.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <span>
#include <vector>

namespace huff::hints {

/// In bytes. 0 leaves the search to the encoder.
struct Hints {
  std::uint64_t record_size = 0;
  std::uint64_t row_size = 0;
};

constexpr std::uint64_t kMaxRecordSize = 256;

/// Whether a last axis looks like the channels of a pixel or frame, and not like the width of a
/// tile. Each channel gets codes of its own, which pays only if there are many records.
constexpr bool holds_channels(std::uint64_t length, std::uint64_t length_before) {
  return length <= 4 || (length <= 64 && length_before >= 16 * length);
}

/// For an array in C order.
inline Hints for_array(std::uint64_t element_size, std::span<const std::uint64_t> shape) {
  std::vector<std::uint64_t> axes;
  std::ranges::copy_if(shape, std::back_inserter(axes), [](auto length) { return length > 1; });
  // A run of plain bytes may hold anything, such as a whole file.
  if (element_size > kMaxRecordSize || (element_size == 1 && axes.size() < 2)) return {};

  Hints hints{.record_size = element_size};
  if (axes.size() >= 2 && holds_channels(axes.back(), axes[axes.size() - 2]) &&
      element_size * axes.back() <= kMaxRecordSize) {
    hints.record_size *= axes.back();
    axes.pop_back();
  }
  if (axes.size() >= 2) hints.row_size = hints.record_size * axes.back();
  return hints;
}

}  // namespace huff::hints
