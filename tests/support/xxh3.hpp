#pragma once

#include <cstdint>
#include <span>

namespace reference {

/// Straight from xxHash's scalar code, and not through the product's kernels.
std::uint64_t hash(std::span<const std::uint8_t> bytes, std::uint64_t seed);

}  // namespace reference
