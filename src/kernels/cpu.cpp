#include "kernels/cpu.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif
#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

#include <array>
#include <atomic>
#include <cstdio>

namespace huff::core {
namespace {

constexpr std::uint32_t cpu_bit(int place) { return std::uint32_t{1} << place; }

// The instructions are those that target.hpp lets the compiler use.
constexpr X86Report kNeededForAvx2{
    .leaf1_ecx = cpu_bit(23) | cpu_bit(28),             // POPCNT, AVX
    .leaf7_ebx = cpu_bit(3) | cpu_bit(5) | cpu_bit(8),  // BMI1, AVX2, BMI2
    .saved_state = cpu_bit(1) | cpu_bit(2),             // both halves of the 256-bit registers
};
constexpr X86Report kAlsoNeededForAvx512{
    .leaf7_ebx = cpu_bit(16) | cpu_bit(30) | cpu_bit(31),  // F, BW, VL
    .leaf7_ecx =
        cpu_bit(1) | cpu_bit(6) | cpu_bit(8) | cpu_bit(14),  // VBMI, VBMI2, GFNI, VPOPCNTDQ
    .saved_state = cpu_bit(5) | cpu_bit(6) | cpu_bit(7),  // masks, upper halves, 16 more registers
};

bool has_all(const X86Report& report, const X86Report& needed) {
  return ((needed.leaf1_ecx & ~report.leaf1_ecx) | (needed.leaf7_ebx & ~report.leaf7_ebx) |
          (needed.leaf7_ecx & ~report.leaf7_ecx) | (needed.saved_state & ~report.saved_state)) == 0;
}

#ifdef __x86_64__
#ifdef __APPLE__
/// macOS starts to save a thread's AVX-512 registers when it first uses one, so XCR0 does not tell.
/// Before Darwin 21.3 (macOS 12.2), it could lose the mask registers on return from a signal.
bool macos_saves_avx512() {
  int enabled = 0;
  std::size_t size = sizeof enabled;
  if (sysctlbyname("hw.optional.avx512f", &enabled, &size, nullptr, 0) != 0) return false;
  std::array<char, 64> release{};
  size = release.size() - 1;
  std::array<int, 2> version{};
  return enabled != 0 && sysctlbyname("kern.osrelease", release.data(), &size, nullptr, 0) == 0 &&
         std::sscanf(release.data(), "%d.%d", &version[0], &version[1]) == 2 &&
         version >= std::array{21, 3};
}
#endif

X86Report ask_cpu() {
  X86Report report;
  std::uint32_t eax = 0;
  std::uint32_t ebx = 0;
  std::uint32_t edx = 0;
  // These leave the words alone if the CPU has no such leaf.
  __get_cpuid(1, &eax, &ebx, &report.leaf1_ecx, &edx);
  __get_cpuid_count(7, 0, &eax, &report.leaf7_ebx, &report.leaf7_ecx, &edx);
  constexpr std::uint32_t kHasXgetbv = cpu_bit(27);  // OSXSAVE
  if ((report.leaf1_ecx & kHasXgetbv) != 0) {
    asm volatile("xgetbv" : "=a"(report.saved_state), "=d"(edx) : "c"(0));
  }
#ifdef __APPLE__
  report.saved_state &= ~kAlsoNeededForAvx512.saved_state;
  if (macos_saves_avx512()) report.saved_state |= kAlsoNeededForAvx512.saved_state;
#endif
  return report;
}
#endif

}  // namespace

X86Level x86_level(const X86Report& report) {
  if (!has_all(report, kNeededForAvx2)) return X86Level::baseline;
  return has_all(report, kAlsoNeededForAvx512) ? X86Level::avx512 : X86Level::avx2;
}

#ifdef __x86_64__
X86Level x86_level() {
  // In a virtual machine, each `cpuid` takes longer than coding a small input. There is no lock, as
  // a forked child could find one held. Threads that ask at once get the same answer.
  constinit static std::atomic<int> known = -1;
  if (known.load(std::memory_order_relaxed) < 0) {
    known.store(static_cast<int>(x86_level(ask_cpu())), std::memory_order_relaxed);
  }
  return static_cast<X86Level>(known.load(std::memory_order_relaxed));
}
#endif

}  // namespace huff::core
