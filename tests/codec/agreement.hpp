// Holding a kernel to the reference decoder, on blocks that were built by hand.
#pragma once

#include "support/builder.hpp"
#include "support/kernel_test.hpp"
#include "support/reference_decoder.hpp"

namespace huff::test {

inline void expect_good(const core::Kernel& kernel, const BlockSpec& block) {
  const Data archive = build_archive({block});
  ASSERT_TRUE(reference::decode(archive) == block.original);
  for (const auto side : {Guarded::Side::before, Guarded::Side::after}) {
    ASSERT_TRUE(decode_with(kernel, archive, block.original.size(), side) ==
                Decoded(block.original));
  }
}

/// Flips each bit of the body, and returns how many of the results are legal. The checksum would
/// hide a kernel that decodes one differently, so each gets that of what the reference makes of it.
inline std::size_t expect_agreement_on_flips(const core::Kernel& kernel, const BlockSpec& good) {
  std::size_t accepted = 0;
  for (std::size_t bit = 0; bit < 8 * good.body.size() && !testing::Test::HasFailure(); ++bit) {
    BlockSpec block = good;
    block.body[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
    const std::optional<Data> expected =
        reference::decode_body(block.mode, good.original.size(), block.body);
    block.original = expected.value_or(good.original);
    accepted += expected ? 1U : 0U;
    EXPECT_EQ(decode_with(kernel, build_archive({block}), block.original.size()),
              expected ? Decoded(*expected) : Decoded(Status::damaged))
        << bit;
  }
  return accepted;
}

}  // namespace huff::test
