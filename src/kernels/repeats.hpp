// The kernels that take out the values which equal a neighbour, and put them back. In rows of 4:
//
//   values        5 5 7 7   5 9 9 7
//   above mask    1 1 1 1   0 1 1 0     0 where a value equals the one above
//   before mask   1 0 1 0     1 0       among the rest, 0 where it equals the one before
//   kept          5   7       9
//
// A mask has its lowest bit first, and is read and written in whole words of 8 bytes.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/planes.hpp"

namespace huff::core {

inline constexpr std::size_t kMaskWordBits = 64;

/// Bits `first` to `first + 63` of a mask of `size` bits. `first` is a multiple of 64.
inline std::uint64_t mask_word(const std::uint8_t* mask, std::size_t first, std::size_t size) {
  const auto word = load<std::uint64_t>(mask + first / 8);
  return size - first >= kMaskWordBits ? word : word & ((std::uint64_t{1} << (size - first)) - 1);
}

inline std::size_t mask_bit(const std::uint8_t* mask, std::size_t index) {
  return std::size_t{mask[index / 8]} >> index % 8 & 1;
}

/// The place of the lowest bit that is set.
inline std::size_t lowest_mark(std::uint64_t marks) {
  return static_cast<std::size_t>(std::countr_zero(marks));
}

/// One of the two masks may be null.
struct RepeatMasks {
  const std::uint8_t* above;
  std::size_t row;  ///< in values
  const std::uint8_t* before;
};

/// For values of one width.
struct RepeatLoops {
  /// Sets the bit of each value that differs from the one `lag` before it, or has none there.
  void (*mark)(ConstBytes values, std::size_t lag, std::uint8_t* mask);
  /// Lists the places of those among at most 256 values that differ from the other at the same
  /// place. Returns how many there are.
  std::size_t (*list_differing)(ConstBytes values, const std::uint8_t* others,
                                std::uint8_t* places);
  /// Fills `kept` with the marked values, and scribbles on up to kSparseSlack before it.
  void (*keep)(const std::uint8_t* mask, ConstBytes values, Bytes kept);
  /// `kept` has a value for each set bit of the last mask, a zero value before those, and
  /// 2 * kSparseSlack after them that can be read.
  void (*restore)(RepeatMasks masks, const std::uint8_t* kept, Bytes values);
};

struct RepeatKernel {
  std::array<RepeatLoops, kWidths.size()> by_width;
  std::size_t (*count_marks)(const std::uint8_t* mask, std::size_t size);

  [[nodiscard]] const RepeatLoops& at(std::size_t width) const {
    return by_width[bits_for(width) - 1];
  }
};

}  // namespace huff::core
