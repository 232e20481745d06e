#include "kernels/portable/portable.hpp"

namespace huff::core::portable {

Histogram count(ConstBytes bytes) {
  // An increment must wait for the last one of the same counter, so neighbours count in separate
  // tables. The padding keeps a symbol's counters off addresses 4 KiB apart, which CPUs confuse.
  constexpr std::size_t kTables = 8;
  constexpr std::size_t kWorthTables = 2 * kKiB;
  Histogram counts{};
  if (bytes.size() >= kWorthTables) {
    std::array<std::array<std::uint32_t, kAlphabetSize + 16>, kTables> tables{};
    while (bytes.size() >= 2 * kTables) {
      const ConstBytes batch = take_front(bytes, 2 * kTables);
#pragma GCC unroll 16
      for (std::size_t i = 0; i < 2 * kTables; ++i) ++tables[i % kTables][batch[i]];
    }
    for (unsigned symbol = 0; symbol < kAlphabetSize; ++symbol) {
      for (const auto& table : tables) counts[symbol] += table[symbol];
    }
  }
  for (const std::uint8_t byte : bytes) ++counts[byte];
  return counts;
}

}  // namespace huff::core::portable
