#include "plan/blocks/texture.hpp"

#include <algorithm>

namespace huff::core {

Texture texture_of(std::span<const std::uint8_t, kTextureWindow> window) {
  using Sixteen = std::uint8_t __attribute__((vector_size(16)));
  constexpr std::uint8_t kFar = 15;
  // Each sum has 16 terms of at most 15. A comparison gives -1.
  Sixteen zeros{};
  Sixteen equals{};
  Sixteen distances{};
  Sixteen levels{};
  Sixteen binaries{};
  for (std::size_t at = 8; at < window.size(); at += sizeof(Sixteen)) {
    const auto bytes = load<Sixteen>(&window[at]);
    const Sixteen rise = bytes - load<Sixteen>(&window[at - 8]);
    const Sixteen fall = -rise;
    const Sixteen step = rise < fall ? rise : fall;
    const Sixteen far = Sixteen{} + kFar;
    zeros -= reinterpret_cast<Sixteen>(bytes == 0);
    equals -= reinterpret_cast<Sixteen>(step == 0);
    distances += step < far ? step : far;
    levels += bytes >> 4;
    binaries -= reinterpret_cast<Sixteen>(bytes - '\t' > '~' - '\t');
  }
  // Each position's two sums are joined, and scaled to the range of a byte.
  using Eight = std::uint8_t __attribute__((vector_size(8)));
  using Wide = std::uint16_t __attribute__((vector_size(16)));
  const auto joined = [](Sixteen sums) {
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(sums);
    return __builtin_convertvector(std::bit_cast<Eight>(halves[0]), Wide) +
           __builtin_convertvector(std::bit_cast<Eight>(halves[1]), Wide);
  };
  int binary_count = 0;
  for (std::size_t i = 0; i < sizeof binaries; ++i) binary_count += binaries[i];
  Texture texture;
  store(texture.data(), __builtin_convertvector(7 * joined(zeros), Eight));
  store(&texture[8], __builtin_convertvector(7 * (32 - joined(equals)), Eight));
  store(&texture[16], __builtin_convertvector(joined(distances) / 2, Eight));
  store(&texture[24], __builtin_convertvector(joined(levels) / 2, Eight));
  store(&texture[32], Eight{} + low_byte(3 * std::min(binary_count, 32)));
  return texture;
}

}  // namespace huff::core
