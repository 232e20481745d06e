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

/// The largest count below `limit`. Signed, since SSE2 cannot compare unsigned numbers.
std::uint32_t largest_below(const Histogram& counts, std::uint32_t limit) {
  std::int32_t largest = 0;
  for (const std::uint32_t count : counts) {
    const auto value = static_cast<std::int32_t>(count);
    largest = std::max(
        largest, value & -static_cast<std::int32_t>(value < static_cast<std::int32_t>(limit)));
  }
  return static_cast<std::uint32_t>(largest);
}

}  // namespace

CodeEstimate estimate_code(const Histogram& counts) {
  // Two loops, so that the compiler can vectorise the first.
  std::uint32_t total = 0;
  std::uint32_t all_bits = 0;
  unsigned symbol_count = 0;
  for (const std::uint32_t count : counts) {
    total += count;
    all_bits |= count;
    symbol_count += count != 0 ? 1U : 0U;
  }
  if (symbol_count < 2) return {0, symbol_count, 0};
  std::uint64_t sum = 0;
#pragma GCC unroll 4
  for (const std::uint32_t count : counts) sum += n_log2_n(count);

  // A symbol with over 2/5 of the count gets a one-bit code. Then every symbol pays that bit, and
  // the others have a code among themselves, in which the same can happen again.
  std::uint64_t bits = 0;
  std::uint32_t outliers = total;
  std::uint32_t largest = all_bits + 1;
  for (unsigned left = symbol_count; left > 1 && 5 * largest > 2 * total; --left) {
    largest = largest_below(counts, largest);
    if (5 * largest <= 2 * total) break;
    bits += total;
    total -= largest;
    if (left == symbol_count) outliers = total;
    sum -= n_log2_n(largest);
  }
  return {bits + ((std::max(n_log2_n(total), sum) - sum) >> kFractionBits), symbol_count, outliers};
}

}  // namespace huff::core
