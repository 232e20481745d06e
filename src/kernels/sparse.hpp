// The kernels for sparse segments, which take the commonest byte out of the way:
//
//   bytes    7 7 3 7 7 7 9 7
//   mask     0 0 1 0 0 0 1 0     a bit for each byte, lowest bit first
//   values   3 9
#pragma once

#include "base/bytes.hpp"

namespace huff::core {

/// How far a kernel may scribble after a mask and before values, or read after values.
inline constexpr std::size_t kSparseSlack = 64;

constexpr std::size_t mask_size(std::size_t bits) { return (bits + 7) / 8; }

struct SparseKernel {
  /// Writes the mask, padded with zeros, and values that end at `values_end`. Returns their start.
  std::uint8_t* (*split)(ConstBytes bytes, std::uint8_t common, std::uint8_t* mask,
                         std::uint8_t* values_end);

  /// Takes a value for each set bit of the mask, padding included, and returns the next one.
  const std::uint8_t* (*join)(const std::uint8_t* mask, const std::uint8_t* values,
                              std::uint8_t common, Bytes bytes);
};

}  // namespace huff::core
