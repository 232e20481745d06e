#pragma once

#include "kernels/kernel.hpp"

namespace huff::core {

/// Where whole numbers are zero, as in pruned weights, plain bytes can beat planes. A mask then has
/// its bits in groups, and costs about what one plane's mask would. Counts do not show that.
struct MaskPattern {
  /// What the groups save in the block, over a mask of independent bits.
  std::uint64_t saved_bits = 0;
  /// Where a mask should start, so that no group lies across two of its bytes.
  std::size_t lead = 0;
};

/// Looks at a sample of where a block of at least 64 bytes has `common`.
MaskPattern find_mask_pattern(const Kernel& kernel, ConstBytes block, std::uint8_t common);

}  // namespace huff::core
