// XXH3-64, once for each instruction set: checksum.cpp is compiled with each one's flags.
#pragma once

#include <cstddef>
#include <cstdint>

namespace huff::core {

std::uint64_t checksum_baseline(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed);
std::uint64_t checksum_avx2(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed);
std::uint64_t checksum_avx512(const std::uint8_t* bytes, std::size_t size, std::uint64_t seed);

}  // namespace huff::core
