#include "code/estimate.hpp"

#include <algorithm>

#include "base/bytes.hpp"

namespace huff::core {
namespace {

constexpr unsigned kFractionBits = 20;
constexpr unsigned kTableBits = 12;
constexpr std::uint32_t kTableEnd = 1U << kTableBits;

/// Squaring a number in [1, 2) doubles its logarithm, which brings up one more bit of it.
constexpr std::uint32_t fixed_log2(std::uint32_t value) {
  std::uint32_t result = bits_for(value) - 1;
  std::uint64_t mantissa = std::uint64_t{value} << (30 - result);
  for (unsigned bit = 0; bit < kFractionBits; ++bit) {
    mantissa = mantissa * mantissa >> 30;
    const auto carry = static_cast<std::uint32_t>(mantissa >> 31);
    mantissa >>= carry;
    result = result << 1 | carry;
  }
  return result;
}

constexpr auto kLog2 = [] {
  std::array<std::uint32_t, kTableEnd + 1> table{};
  for (std::uint32_t value = 1; value <= kTableEnd; ++value) table[value] = fixed_log2(value);
  return table;
}();

/// n * log2(n) in fixed point.
std::uint64_t n_log2_n(std::uint32_t n) {
  if (n < kTableEnd) [[likely]] {
    return std::uint64_t{n} * kLog2[n];
  }
  // Interpolate: the result is multiplied by up to a million and compared with a table's 400 bits.
  const unsigned shift = bits_for(n) - kTableBits;
  const std::uint32_t top = n >> shift;
  const std::uint32_t between = (kLog2[top + 1] - kLog2[top]) * (n - (top << shift)) >> shift;
  return std::uint64_t{n} * (kLog2[top] + between + (shift << kFractionBits));
}

}  // namespace

CodeEstimate estimate_code(const Histogram& counts) {
  // Two loops, so that the compiler can vectorise the first.
  std::uint32_t total = 0;
  std::int32_t signed_largest = 0;  // SSE2 compares signed numbers only
  unsigned symbol_count = 0;
  for (const std::uint32_t count : counts) {
    total += count;
    signed_largest = std::max(signed_largest, static_cast<std::int32_t>(count));
    symbol_count += count != 0 ? 1U : 0U;
  }
  if (symbol_count < 2) return {0, symbol_count};
  std::uint64_t sum = 0;
#pragma GCC unroll 4
  for (const std::uint32_t count : counts) sum += n_log2_n(count);

  // A symbol with over 2/5 of the count gets a one-bit code (Johnsen, 1980). Then every symbol
  // pays that bit, and the others their entropy among themselves as well.
  const auto largest = static_cast<std::uint32_t>(signed_largest);
  std::uint64_t bits = 0;
  if (5 * largest > 2 * total) {
    bits = total;
    total -= largest;
    sum -= n_log2_n(largest);
  }
  return {bits + ((std::max(n_log2_n(total), sum) - sum) >> kFractionBits), symbol_count};
}

}  // namespace huff::core
