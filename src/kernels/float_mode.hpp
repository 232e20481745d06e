// The format's arithmetic: IEEE 754, with each step rounded once, to the float's own width. A build
// that computed otherwise would write archives that no other could read, so it is refused here.
#pragma once

// These come before the standard headers, which may be missing for such a target.
#if __SIZEOF_POINTER__ != 8 || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "huff needs a 64-bit little-endian target"
#endif

// Method 16 differs from 0 only for half floats.
#if (__FLT_EVAL_METHOD__ != 0 && __FLT_EVAL_METHOD__ != 16) || \
    (defined(__x86_64__) && !defined(__SSE2_MATH__))
#error "huff needs floats without excess precision: on x86, compile it with -msse2 -mfpmath=sse"
#endif

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0)
#error "huff needs IEEE arithmetic: compile it with -fno-fast-math -fno-single-precision-constant"
#endif

// Clang has no macros for the other parts of -ffast-math, but they make `except` an error, on the
// targets where it knows that pragma.
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wignored-pragmas"
#pragma float_control(except, on, push)  // huff needs IEEE arithmetic: use -fno-fast-math
#pragma float_control(pop)
#pragma clang diagnostic pop
#endif

#include <cfenv>
#include <cstdint>
#include <limits>

namespace huff::core {

static_assert(std::numeric_limits<float>::is_iec559 && std::numeric_limits<float>::digits == 24 &&
                  std::numeric_limits<double>::is_iec559 &&
                  std::numeric_limits<double>::digits == 53,
              "huff needs IEEE arithmetic, with floats of 32 and 64 bits");

/// For a scope: rounding to nearest, subnormals as they are, and no traps. Afterwards the caller
/// has its own mode again, and its exception flags. A compiler may move arithmetic past either end,
/// so keep that behind a call that is not inlined.
///
/// The registers are set directly where we know them, since <cfenv> would need libm at link time.
class DefaultFloatMode {
 public:
  DefaultFloatMode() : before_(get()) { set_default(); }
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;
  ~DefaultFloatMode() { set(before_); }

 private:
#if defined(__x86_64__)
  using Mode = std::uint32_t;  // MXCSR
  static Mode get() {
    Mode mode = 0;
    asm volatile("stmxcsr %0" : "=m"(mode) : : "memory");
    return mode;
  }
  static void set(Mode mode) { asm volatile("ldmxcsr %0" : : "m"(mode) : "memory"); }
  static void set_default() { set(0x1f80); }  // just the six bits that mask exceptions
#elif defined(__aarch64__)
  // Line ends part the instructions, since a semicolon starts a comment for Apple's assembler.
  struct Mode {
    std::uint64_t control;
    std::uint64_t status;
  };
  static Mode get() {
    Mode mode{};
    asm volatile("mrs %0, fpcr\n mrs %1, fpsr"
                 : "=r"(mode.control), "=r"(mode.status)
                 :
                 : "memory");
    return mode;
  }
  static void set(Mode mode) {
    asm volatile("msr fpcr, %0\n msr fpsr, %1" : : "r"(mode.control), "r"(mode.status) : "memory");
  }
  static void set_default() { set({}); }
#else
  using Mode = std::fenv_t;
  static Mode get() {
    Mode mode;
    std::fegetenv(&mode);
    return mode;
  }
  static void set(const Mode& mode) { std::fesetenv(&mode); }
  static void set_default() { std::fesetenv(FE_DFL_ENV); }
#endif

  Mode before_;
};

}  // namespace huff::core
