// Decimals need the default floating-point mode, which the caller may not have.
#include <cfenv>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "support/arrays.hpp"
#include "support/kernel_test.hpp"

namespace huff::test {
namespace {

HUFF_FOR_EACH_KERNEL(FloatMode);

/// The control register, with flush-to-zero and the exception masks that <cfenv> does not show.
std::uint64_t control_bits() {
#if defined(__x86_64__)
  return _mm_getcsr();
#elif defined(__aarch64__)
  std::uint64_t bits = 0;
  asm volatile("mrs %0, fpcr" : "=r"(bits));
  return bits;
#else
  return 0;
#endif
}

void flush_subnormals_and_trap() {
#if defined(__x86_64__)
  constexpr unsigned kFlushBits = 0x8040;
  constexpr unsigned kExceptionMasks = 0x1f80;
  _mm_setcsr((_mm_getcsr() | kFlushBits) & ~kExceptionMasks);
#elif defined(__aarch64__)
  asm volatile("msr fpcr, %0" : : "r"(control_bits() | 1U << 24));
#endif
}

void check_mode(const core::Kernel& kernel, const Data& original, int rounding, bool is_harsh) {
  const Data expected = encode_with(kernel, original);
  std::fenv_t saved;
  std::fegetenv(&saved);
  std::fesetround(rounding);
  std::feclearexcept(FE_ALL_EXCEPT);
  if (is_harsh) flush_subnormals_and_trap();
  const std::uint64_t control = control_bits();

  const Data archive = encode_with(kernel, original);
  const Decoded restored = decode_with(kernel, expected, original.size());
  const bool is_as_it_was = control_bits() == control && std::fegetround() == rounding &&
                            std::fetestexcept(FE_ALL_EXCEPT) == 0;
  std::fesetenv(&saved);
  EXPECT_TRUE(is_as_it_was);
  EXPECT_TRUE(archive == expected);
  EXPECT_TRUE(restored == Decoded(original));
}

TEST_P(FloatMode, ChangesNoByteAndIsLeftAsItWas) {
  for (const unsigned width : {4U, 8U}) {
    const Data original = decimals_with_oddities(5001, width);
    ASSERT_LT(encode_with(kernel(), original).size(), 5001 * 1.2) << "they are coded as decimals";
    for (const int rounding : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
      for (const bool is_harsh : {false, true}) check_mode(kernel(), original, rounding, is_harsh);
    }
  }
}

}  // namespace
}  // namespace huff::test
