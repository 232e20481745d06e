// Weights are whole numbers of one small unit, so that 0.1 + 0.2 ties with 0.3.
#pragma once

#include <string>

#include "code/tree.hpp"

namespace huff::teach {

using core::Weight;

/// Leaves room in a Weight to multiply a sum by the average length of its Huffman code.
inline constexpr Weight kMaxScaledSum = Weight{1} << 120;
inline constexpr unsigned kMaxDecimals = 36;
/// For messages.
inline constexpr const char* kSumLimit = "it must be below 2^64, and have at most 36 digits in all";

/// a * b, or just over kMaxScaledSum if it is more than that.
Weight capped_product(Weight a, Weight b);
/// value * 10^power, capped in the same way.
Weight scaled(Weight value, std::int64_t power);
Weight common_divisor(Weight a, Weight b);

/// 1 / (divisor * 10^decimals)
struct Unit {
  unsigned decimals = 0;
  Weight divisor = 1;  ///< the least common denominator of the weights that are fractions

  /// The number 1, in this unit.
  [[nodiscard]] Weight one() const { return scaled(divisor, decimals); }
  /// Whether this sum of weights, and the unit itself, are within the limits.
  [[nodiscard]] bool allows(Weight sum) const;

  /// For programs: exact, or cut after 17 significant digits if it would never end.
  [[nodiscard]] std::string decimal(Weight weight) const;
  /// For people: the same, but as a fraction if the unit is one such as 1/3.
  [[nodiscard]] std::string shown(Weight weight) const;
};

}  // namespace huff::teach
