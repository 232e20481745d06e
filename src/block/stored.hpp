// Stored bytes are written with a constant added. An archive does not compress, so one inside
// another is stored; as a plain copy, its blocks would pass for the outer one's during recovery.
// Adding, unlike xor, does not cancel in an archive of an archive of an archive.
#pragma once

#include "base/bytes.hpp"

namespace huff::core {

inline constexpr std::uint8_t kStoredBias = 0x55;

inline void copy_adding(ConstBytes from, std::uint8_t* __restrict to, std::uint8_t addend) {
#pragma GCC unroll 4
  for (std::size_t i = 0; i < from.size(); ++i) to[i] = low_byte(from[i] + addend);
}

}  // namespace huff::core
