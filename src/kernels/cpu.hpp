// Which kernels an x86-64 CPU can run. The CPU itself is asked, since what __builtin_cpu_supports
// knows depends on the toolchain's runtime library, and Zig's reports nothing.
#pragma once

#include <cstdint>

namespace huff::core {

/// Each has all that those before it have.
enum class X86Level { baseline, avx2, avx512 };

/// What the `cpuid` and `xgetbv` instructions say. A word that the CPU does not have is 0.
struct X86Report {
  std::uint32_t leaf1_ecx = 0;
  std::uint32_t leaf7_ebx = 0;
  std::uint32_t leaf7_ecx = 0;
  std::uint32_t saved_state = 0;  ///< XCR0: the registers that the system keeps for each thread
};

X86Level x86_level(const X86Report& report);

/// This CPU's. Defined for x86-64 only.
X86Level x86_level();

}  // namespace huff::core
