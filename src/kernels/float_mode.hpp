#pragma once

#include <cfenv>
#include <cstdint>

#ifdef __FAST_MATH__
#error "huff's decimals need IEEE arithmetic: compile it with -fno-fast-math"
#endif

namespace huff::core {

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
  struct Mode {
    std::uint64_t control;
    std::uint64_t status;
  };
  static Mode get() {
    Mode mode{};
    asm volatile("mrs %0, fpcr; mrs %1, fpsr" : "=r"(mode.control), "=r"(mode.status) : : "memory");
    return mode;
  }
  static void set(Mode mode) {
    asm volatile("msr fpcr, %0; msr fpsr, %1" : : "r"(mode.control), "r"(mode.status) : "memory");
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
