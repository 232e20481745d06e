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

/// Compressing gathers the marked ones of eight lanes at the end of those eight, ready to go in
/// front of a stream:
///
///   low_half[lanes 1 and 3]       ? ? ? ? ? ? 1 3
///   high_half[lanes 8 and 10]     ? ? ? ? ? ? 8 10
struct CompressShuffles {
  using Entry = std::array<std::uint8_t, 8>;
  alignas(64) std::array<Entry, 256> low_half;
  alignas(64) std::array<Entry, 256> high_half;
};

inline constexpr CompressShuffles kCompress = [] {
  CompressShuffles tables{};
  for (unsigned mask = 0; mask < 256; ++mask) {
    unsigned place = 8;
    for (unsigned lane = 8; lane-- > 0;) {
      if ((mask >> lane & 1) == 0) continue;
      tables.low_half[mask][--place] = low_byte(lane);
      tables.high_half[mask][place] = low_byte(8 + lane);
    }
  }
  return tables;
}();

}  // namespace huff::core
