#include "kernels/cpu.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <map>

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace huff::test {
namespace {

using core::X86Level;
using core::X86Report;

/// The level that remains when each bit of one word is missing, where that is not the highest.
std::map<int, X86Level> levels_without_each_bit(std::uint32_t X86Report::*word) {
  std::map<int, X86Level> levels;
  for (int bit = 0; bit < 32; ++bit) {
    X86Report report{~0U, ~0U, ~0U, ~0U};
    report.*word &= ~(1U << bit);
    if (const X86Level level = x86_level(report); level != X86Level::avx512) levels[bit] = level;
  }
  return levels;
}

TEST(Cpu, AKernelNeedsItsRegistersToBeSaved) {
  using enum X86Level;
  const std::map<int, X86Level> expected{
      {1, baseline}, {2, baseline}, {5, avx2}, {6, avx2}, {7, avx2}};
  EXPECT_EQ(levels_without_each_bit(&X86Report::saved_state), expected);
  EXPECT_EQ(x86_level(X86Report{}), baseline);
}

#ifdef __x86_64__
// The compiler's header is a second source for the places of the bits.
constexpr int place_of(unsigned mask) { return std::countr_zero(mask); }

TEST(Cpu, AKernelNeedsEachOfItsInstructionSets) {
  using enum X86Level;
  using Levels = std::map<int, X86Level>;
  EXPECT_EQ(levels_without_each_bit(&X86Report::leaf1_ecx),
            (Levels{{place_of(bit_POPCNT), baseline}, {place_of(bit_AVX), baseline}}));
  EXPECT_EQ(levels_without_each_bit(&X86Report::leaf7_ebx),
            (Levels{{place_of(bit_BMI), baseline},
                    {place_of(bit_AVX2), baseline},
                    {place_of(bit_BMI2), baseline},
                    {place_of(bit_AVX512F), avx2},
                    {place_of(bit_AVX512BW), avx2},
                    {place_of(bit_AVX512VL), avx2}}));
  EXPECT_EQ(levels_without_each_bit(&X86Report::leaf7_ecx),
            (Levels{{place_of(bit_AVX512VBMI), avx2},
                    {place_of(bit_AVX512VBMI2), avx2},
                    {place_of(bit_GFNI), avx2},
                    {place_of(bit_AVX512VPOPCNTDQ), avx2}}));
}
#endif

}  // namespace
}  // namespace huff::test
