#include "codec/agreement.hpp"
#include "support/builder.hpp"
#include "support/coding.hpp"
#include "support/kernel_test.hpp"
#include "support/reference_decoder.hpp"

namespace huff::test {
namespace {

HUFF_FOR_EACH_KERNEL(Damage);

/// One of each layout, with every kind of segment and several tiers.
std::vector<BlockSpec> small_blocks() {
  const Lengths lengths = chain_lengths(12);
  const std::vector<SegmentSpec> segments{{kNewCode, fibonacci(13), lengths},
                                          {kStored, noise(5)},
                                          {kRun, Data(9, 3)},
                                          {kReusedCode, fibonacci(4)}};
  return {block_of(segments, 0), block_of(segments, 64), block_of(segments, 256)};
}

std::vector<Data> small_archives() {
  std::vector<Data> archives{pack({}), pack_blocks({text(90), noise(20)}),
                             pack(signal(301, 2, 1), {.level = 9})};
  for (const BlockSpec& block : small_blocks()) archives.push_back(build_archive({block}));
  return archives;
}

Data flipped(Data bytes, std::size_t bit) {
  bytes[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
  return bytes;
}

TEST_P(Damage, EveryCutIsRefusedAsTruncated) {
  for (const Data& archive : small_archives()) {
    for (std::size_t size = 0; size < archive.size(); ++size) {
      ASSERT_EQ(decode_with(kernel(), slice(archive, 0, size), kKiB), Decoded(Status::truncated))
          << size;
    }
  }
}

TEST_P(Damage, EveryFlippedBitIsRefusedOrHarmless) {
  for (const Data& archive : small_archives()) {
    const Data original = unpack(archive);
    for (std::size_t bit = 0; bit < 8 * archive.size(); ++bit) {
      const Decoded result = decode_with(kernel(), flipped(archive, bit), original.size());
      ASSERT_TRUE(std::holds_alternative<Status>(result) || result == Decoded(original)) << bit;
      ASSERT_NE(result, Decoded(Status::too_new)) << bit;
    }
  }
}

TEST_P(Damage, AgreesWithTheReferenceOnEveryFlippedBody) {
  std::size_t accepted = 0;
  for (const BlockSpec& block : small_blocks())
    accepted += expect_agreement_on_flips(kernel(), block);
  EXPECT_GT(accepted, 500);
}

TEST_P(Damage, ASampleOfCutsAndFlipsInALargeArchiveIsRefused) {
  const Data original = join({weights(kMiB, 2), text(200000)});
  const Data archive = pack(original);
  Random random(1);
  for (int round = 0; round < 8; ++round) {
    const Data cut = slice(archive, 0, random.below(archive.size()));
    ASSERT_TRUE(decode_with(kernel(), cut, original.size()) == Decoded(Status::truncated));
    const Data damaged = flipped(archive, 800 + random.below(8 * archive.size() - 800));
    ASSERT_TRUE(decode_with(kernel(), damaged, original.size()) == Decoded(Status::damaged));
  }
}

TEST_P(Damage, SwappedRepeatedAndDroppedBlocksAreRefused) {
  // Blocks 1 to 3 have the same sizes, so the index cannot tell them apart.
  const Data archive = pack_blocks({noise(300, 0), noise(300, 1), noise(300, 2), noise(300, 3)});
  const std::vector<BlockInfo> blocks = blocks_of(archive);
  const std::size_t size = blocks[1].compressed_size;
  const std::size_t start = 6 + blocks[0].compressed_size;
  const auto with_order = [&](const std::vector<std::size_t>& order) {
    Data result = slice(archive, 0, start);
    for (const std::size_t i : order) {
      append(result, view(slice(archive, start + (i - 1) * size, size)));
    }
    return join({result, slice(archive, start + 3 * size)});
  };
  ASSERT_EQ(with_order({1, 2, 3}), archive);
  for (const auto& order :
       std::vector<std::vector<std::size_t>>{{2, 1, 3}, {1, 1, 3}, {1, 2, 2, 3}, {1, 3}, {1, 2}}) {
    EXPECT_EQ(decode_with(kernel(), with_order(order), 2 * kKiB), Decoded(Status::damaged));
  }
}

TEST_P(Damage, TrailingAndForeignBytesAreRefused) {
  const Data archive = pack(text(100));
  EXPECT_EQ(decode_with(kernel(), join({archive, {0}}), kKiB), Decoded(Status::damaged));
  EXPECT_EQ(decode_with(kernel(), join({archive, slice(archive, 0, 3)}), kKiB),
            Decoded(Status::truncated));
  EXPECT_EQ(decode_with(kernel(), data_of("x"), kKiB), Decoded(Status::foreign));
  EXPECT_EQ(decode_with(kernel(), text(100), kKiB), Decoded(Status::foreign));
}

}  // namespace
}  // namespace huff::test
