// What the libFuzzer targets share.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdio>
#include <cstdlib>

#include "support/coding.hpp"
#include "support/kernels.hpp"

namespace huff::test {

inline void check(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "check failed: %s\n", what);
  std::abort();
}

/// All that this CPU can run, the emulated one included.
inline const std::vector<const core::Kernel*>& usable_kernels() {
  static const auto kKernels = [] {
    std::vector<const core::Kernel*> kernels;
    for (const std::string& name : kernel_names()) {
      if (const core::Kernel* kernel = find_kernel(name)) kernels.push_back(kernel);
    }
    return kernels;
  }();
  return kKernels;
}

/// Applies a few of the input's edits: flips, removals and copies.
inline void damage(FuzzedDataProvider& input, Data& bytes) {
  for (int edits = input.ConsumeIntegralInRange(0, 4); edits > 0 && !bytes.empty(); --edits) {
    const auto at = input.ConsumeIntegralInRange<std::size_t>(0, bytes.size() - 1);
    const auto end = input.ConsumeIntegralInRange<std::size_t>(at, bytes.size());
    switch (input.ConsumeIntegralInRange(0, 3)) {
      case 0: bytes = join({slice(bytes, 0, at), slice(bytes, end)}); break;
      case 1: bytes = join({slice(bytes, 0, end), slice(bytes, at)}); break;
      default: bytes[at] ^= input.ConsumeIntegral<std::uint8_t>();
    }
  }
}

}  // namespace huff::test
