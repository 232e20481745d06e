// XXH3-64, once for each instruction set. A file can compile xxHash for only one of them.
#pragma once

// Among these are all that xxhash.h includes, which must not first be read in a target region.
#include <cassert>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace huff::core {

std::uint64_t checksum_baseline(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed);
std::uint64_t checksum_avx2(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed);
std::uint64_t checksum_avx512(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed);

}  // namespace huff::core
