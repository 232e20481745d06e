#include "kernels/kernel.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/fail.hpp"
#include "kernels/cpu.hpp"

namespace huff::core {
namespace {

struct Choice {
  std::string_view name;
  const Kernel* kernel;  // null if this CPU cannot run it
};

/// Fastest first.
std::array<Choice, 4> choices() {
  const Kernel* avx512 = nullptr;
  const Kernel* avx2 = nullptr;
  const Kernel* neon = nullptr;
#if defined(__x86_64__)
  const X86Level level = x86_level();
  if (level >= X86Level::avx2) avx2 = &kAvx2Kernel;
  if (level >= X86Level::avx512) avx512 = &kAvx512Kernel;
#elif defined(__aarch64__)
  neon = &kNeonKernel;
#endif
  return {{{"avx512", avx512}, {"avx2", avx2}, {"neon", neon}, {"portable", &kPortableKernel}}};
}

}  // namespace

const Kernel& kernel_named(std::string_view name) {
  for (const Choice& choice : choices()) {
    if (choice.name != name) continue;
    if (choice.kernel == nullptr) fail(Status::kernel, "this CPU lacks " + std::string(name));
    return *choice.kernel;
  }
  std::string detail = "unknown kernel '" + std::string(name) + "'; the names are";
  for (const Choice& choice : choices()) detail.append(" ").append(choice.name);
  fail(Status::kernel, detail);
}

const Kernel& select_kernel() {
  const char* forced = std::getenv("HUFF_KERNEL");
  if (forced != nullptr && *forced != '\0') return kernel_named(forced);
  const auto all = choices();
  return *std::ranges::find_if(all, [](const Choice& c) { return c.kernel != nullptr; })->kernel;
}

}  // namespace huff::core
