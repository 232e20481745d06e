// Byte shuffles that stand in for AVX-512's expand and compress, eight lanes at a time. Each table
// is indexed by a mask of lanes. Index 0x80 or more makes a zero, on x86 and on ARM.
#pragma once

#include <array>

#include "base/bytes.hpp"

namespace huff::core {

/// Expanding deals consecutive bytes out to the marked lanes. The shuffle for 16 lanes is the sum
/// of an entry for each half (`-` is 0x80):
///
///   low_half[lanes 1 and 3]      - 0 - 1 - - - -   2 2 2 2 2 2 2 2    2 bytes are used up
///   high_half[lanes 8 and 10]    0 0 0 0 0 0 0 0   0 - 1 - - - - -
struct ExpandShuffles {
  using Table = std::array<std::array<std::uint8_t, 16>, 256>;
  alignas(64) Table low_half;
  alignas(64) Table high_half;
};

inline constexpr ExpandShuffles kExpand = [] {
  ExpandShuffles tables{};
  for (unsigned mask = 0; mask < 256; ++mask) {
    std::uint8_t used = 0;
    for (unsigned lane = 0; lane < 8; ++lane) {
      const std::uint8_t index = (mask >> lane & 1) != 0 ? used++ : std::uint8_t{0x80};
      tables.low_half[mask][lane] = tables.high_half[mask][8 + lane] = index;
      tables.low_half[mask][8 + lane] = low_byte(std::popcount(mask));
    }
  }
  return tables;
}();

/// Compressing gathers the marked lanes at the end of 16 bytes, ready to go in front of a stream.
/// The shuffle is again the sum of two halves. Each is 16 bytes of a table whose entries are eight
/// indexes and eight zeros, taken from where they slide the indexes into place:
///
///   low_half(lanes 1 and 3, 2)    ? ? ? ? ? ? ? ? ? ? ? ? 1 3 0 0     2 lanes are in the high half
///   high_half(lanes 8 and 10)     0 0 0 0 0 0 0 0 0 0 0 0 0 0 8 10
class CompressShuffles {
 public:
  constexpr CompressShuffles() {
    for (unsigned mask = 0; mask < 256; ++mask) {
      unsigned position = 16 * (mask + 1);
      for (unsigned lane = 8; lane-- > 0;) {
        if ((mask >> lane & 1) == 0) continue;
        low_[--position] = low_byte(lane);
        high_[position] = low_byte(8 + lane);
      }
    }
  }

  [[nodiscard]] const std::uint8_t* low_half(std::size_t mask, std::size_t high_count) const {
    return &low_[16 * mask + high_count];
  }
  [[nodiscard]] const std::uint8_t* high_half(std::size_t mask) const { return &high_[16 * mask]; }

 private:
  alignas(64) std::array<std::uint8_t, 16 * 256 + 8> low_{};
  alignas(64) std::array<std::uint8_t, 16 * 256 + 8> high_{};
};

inline constexpr CompressShuffles kCompress;

}  // namespace huff::core
