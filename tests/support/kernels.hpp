// Coding with a chosen kernel, between guard pages.
#pragma once

#include <variant>

#include "kernels/kernel.hpp"
#include "support/guarded.hpp"
#include "support/samples.hpp"

namespace huff::test {

/// Every kernel of this CPU family. "avx512_emulated" is the AVX-512 source on SIMDe's plain C
/// versions of the intrinsics, so that its logic is tested on every x86 machine.
std::vector<std::string> kernel_names();

/// Null if this CPU lacks it.
const core::Kernel* find_kernel(const std::string& name);

/// The output has exactly the bound.
Data encode_with(const core::Kernel& kernel, const Data& original,
                 const EncodeOptions& options = {}, Guarded::Side side = Guarded::Side::after);

using Decoded = std::variant<Data, Status>;
Decoded decode_with(const core::Kernel& kernel, const Data& archive, std::size_t capacity,
                    Guarded::Side side = Guarded::Side::after);

}  // namespace huff::test
