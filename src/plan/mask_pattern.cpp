#include "plan/mask_pattern.hpp"

#include <algorithm>

#include "plan/estimate.hpp"
#include "plan/scatter.hpp"

namespace huff::core {
namespace {

constexpr std::size_t kMaskedRun = 64;
/// The bits of a run that have eight before them.
constexpr std::uint64_t kCompared = ~std::uint64_t{0xff};
constexpr std::uint32_t kComparedBits = 56;

std::uint32_t ones(std::uint64_t bits) { return static_cast<std::uint32_t>(std::popcount(bits)); }

/// The entropy of bits when those `lag` before them are known.
std::uint64_t entropy_at_lag(std::span<const std::uint64_t> masks, unsigned lag) {
  std::uint64_t bits = 0;
  for (const std::uint64_t flip : {std::uint64_t{0}, ~std::uint64_t{0}}) {
    std::array<std::uint32_t, 2> counts{};
    for (const std::uint64_t mask : masks) {
      const std::uint64_t context = (mask << lag ^ flip) & kCompared;
      counts[0] += ones(context & ~mask);
      counts[1] += ones(context & mask);
    }
    bits += mask_entropy_bits(counts[0], counts[1]);
  }
  return bits;
}

}  // namespace

MaskPattern find_mask_pattern(const Kernel& kernel, ConstBytes block, std::uint8_t common) {
  constexpr std::size_t kMostRuns = 96;
  const std::size_t runs = std::clamp<std::size_t>(block.size() / kKiB, 8, kMostRuns);
  const Scatter places(block.size(), runs, kMaskedRun);
  std::array<std::uint8_t, kMostRuns * kMaskedRun> sample;
  for (std::size_t run = 0; run < runs; ++run) {
    std::memcpy(&sample[run * kMaskedRun], &block[places.start(run) / 8 * 8], kMaskedRun);
  }
  std::array<std::uint64_t, kMostRuns + kSparseSlack / 8> all_masks;
  std::array<std::uint8_t, kSparseSlack + sample.size()> values;
  kernel.sparse.split({sample.data(), runs * kMaskedRun}, common,
                      reinterpret_cast<std::uint8_t*>(all_masks.data()),
                      values.data() + values.size());
  const std::span masks = std::span(all_masks).first(runs);

  // What a bit shares with one that is 8 away, planes would see too.
  const std::uint64_t near = entropy_at_lag(masks, 1);
  const std::uint64_t far = std::max(near, entropy_at_lag(masks, 8));
  // A mask's code sees all the bits of its byte, which gains about half as much again.
  MaskPattern pattern{.saved_bits = (far - near) * 3 / 2 * block.size() / (runs * kComparedBits)};
  // Groups start where the mask changes most often.
  std::uint32_t most_changes = 0;
  for (std::size_t lead = 0; lead < 8; ++lead) {
    std::uint32_t changes = 0;
    for (const std::uint64_t mask : masks) {
      changes += ones((mask ^ mask << 1) & kCompared & 0x0101010101010101U << lead);
    }
    if (changes <= most_changes + most_changes / 2) continue;
    most_changes = changes;
    pattern.lead = lead;
  }
  return pattern;
}

}  // namespace huff::core
