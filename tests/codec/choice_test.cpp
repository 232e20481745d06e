// What the encoder chooses, and how large the result is.
#include <gtest/gtest.h>

#include "support/coding.hpp"

namespace huff::test {
namespace {

BlockInfo only_block(const Data& original, const EncodeOptions& options = {}) {
  const std::vector<BlockInfo> blocks = blocks_of(pack(original, options));
  EXPECT_EQ(blocks.size(), 1);
  return blocks.at(0);
}

TEST(Choice, IncompressibleInputGrowsByAtMost64BytesAndOneTenThousandth) {
  for (const std::size_t size :
       {std::size_t{0}, std::size_t{1}, std::size_t{300}, 64 * kKiB, 2 * kMiB + 1}) {
    const Data original = noise(size);
    EXPECT_LE(compress_bound(size), size + 64 + size / 10000);
    for (const EncodeOptions& options :
         {EncodeOptions{.level = 1}, {}, {.level = 9}, {.width = 8}, whole_input_of(original)}) {
      EXPECT_LE(pack(original, options).size(), compress_bound(size));
    }
  }
}

TEST(Choice, TheWholeInputModeWritesTheOptimalBits) {
  const Data name = data_of("DAVIDAHUFFMAN");
  EXPECT_EQ(only_block(name, whole_input_of(name)).code_bits, 40);
}

TEST(Choice, BothLayoutsHoldExactlyTheOptimalBits) {
  // Each Fibonacci join weighs one less than a later count, which sums to F(n + 4) - n - 4.
  const Data data = fibonacci(24);
  const BlockInfo lanes = only_block(data, {.level = 1});
  EXPECT_EQ(lanes.layout, Layout::lanes256);
  EXPECT_EQ(lanes.code_bits, 317811 - 28);
  EXPECT_EQ(only_block(data, whole_input_of(data)).code_bits, 317811 - 28);
}

TEST(Choice, TheWholeInputModeUsesOneCodeOfOver32Bits) {
  const Data data = fibonacci(34);
  const Data archive = pack(data, whole_input_of(data));
  std::uint64_t bits = 0;
  for (const BlockInfo& block : blocks_of(archive)) {
    EXPECT_EQ(block.layout, Layout::plain);
    bits += block.code_bits;
  }
  EXPECT_EQ(bits, 39088169 - 38);
  EXPECT_TRUE(unpack(archive) == data);
}

TEST(Choice, CodesStartWhereTheDataChangesAndAreReusedWhereItReturns) {
  // The other part has the same texture, so no block ends between them.
  const Data part = text(64 * kKiB, 1);
  Data other = part;
  for (std::uint8_t& byte : other) byte ^= 1;
  const BlockInfo block = only_block(join({part, other, part}));
  EXPECT_EQ(block.segments, 3);
  EXPECT_EQ(block.tables, 2);
  std::uint64_t stored = 0;
  for (const BlockInfo& one : blocks_of(pack(join({part, Data(32 * kKiB, 0), noise(32 * kKiB)})))) {
    stored += one.stored_bytes;
  }
  EXPECT_NEAR(static_cast<double>(stored), 32 * kKiB, 16);
  EXPECT_EQ(only_block(text(kMiB)).segments, 1);
}

TEST(Choice, RareOutliersDoNotCostABitForEachByte) {
  // The most outliers for which runs are used.
  Data data(kMiB, 0);
  for (std::size_t i = 1000; i < data.size(); i += 2 * kKiB) {
    data[i] = static_cast<std::uint8_t>(1 + i % 251);
  }
  for (const int level : {1, 0, 9}) {
    const BlockInfo block = only_block(data, {.level = level});
    EXPECT_LT(block.compressed_size, 512 * 9);
  }
}

TEST(Choice, TheBestLevelFindsShortChanges) {
  const Data data = join({text(3 * kKiB, 1), text(5 * kKiB, 2), text(2 * kKiB, 3)});
  EXPECT_EQ(only_block(data).tables, 1);
  EXPECT_EQ(only_block(data, {.level = 9}).tables, 3);
}

TEST(Choice, DetectsWidthPhaseAndTransformAtAnyShift) {
  struct Case {
    Data data;
    unsigned width;
    Transform transform;
  };
  constexpr std::size_t kSize = 200000;
  for (const Case& known : {Case{weights(kSize, 2), 2, Transform::rotate},
                            {weights(kSize, 4), 4, Transform::rotate},
                            {signal(kSize, 1, 1), 1, Transform::delta},
                            {signal(kSize, 2, 1), 2, Transform::delta},
                            {signal(kSize, 8, 1), 8, Transform::delta},
                            {text(kSize), 1, Transform::none}}) {
    const auto size = static_cast<double>(pack(known.data).size());
    for (std::size_t shift = 0; shift < 8; ++shift) {
      SCOPED_TRACE(testing::Message() << "width " << known.width << ", shift " << shift);
      const BlockInfo block = only_block(join({noise(shift), known.data, noise(shift / 2)}));
      EXPECT_EQ(block.width, known.width);
      EXPECT_EQ(block.transform, known.transform);
      EXPECT_NEAR(static_cast<double>(block.compressed_size), size, size / 100);
    }
  }
}

TEST(Choice, StereoIsAsSmallAsTwoMonoChannels) {
  const auto mono = static_cast<double>(pack(signal(400000, 2, 1)).size());
  EXPECT_NEAR(static_cast<double>(pack(signal(400000, 2, 2)).size()), mono, mono / 100);
}

TEST(Choice, ChangingAlphabetsAreNotMistakenForASignal) {
  // Differences hide the changes from one code for the whole block, but segments do better still.
  Data data = skewed(kMiB, 256, Skew::flat, 1);
  for (std::size_t i = 0; i < data.size(); ++i) {
    data[i] = static_cast<std::uint8_t>(data[i] % 4 + i / (128 * kKiB) * 16);
  }
  std::uint64_t bits = 0;
  for (const BlockInfo& block : blocks_of(pack(data))) {
    EXPECT_EQ(block.transform, Transform::none);
    bits += block.code_bits;
  }
  EXPECT_EQ(bits, 2 * kMiB);
}

TEST(Choice, TheFastestLevelFindsOnlyTheWidthAndCodesNoNoise) {
  for (const std::size_t size : {20000U, 400000U}) {
    EXPECT_EQ(only_block(text(size), {.level = 1}).width, 1);
    const BlockInfo block = only_block(weights(size, 4), {.level = 1});
    EXPECT_EQ(block.width, 4);
    EXPECT_EQ(block.transform, Transform::none);
    EXPECT_EQ(block.stored_bytes, size / 4 * 3);
  }
}

TEST(Choice, EveryLevelObeysOverrides) {
  const Data data = weights(100000, 4);
  for (const int level : {1, 0, 9}) {
    const BlockInfo block =
        only_block(data, {.level = level, .width = 8, .transform = Transform::delta});
    EXPECT_EQ(block.width, 8);
    EXPECT_EQ(block.transform, Transform::delta);
  }
  EXPECT_EQ(only_block(data, {.width = 4}).transform, Transform::rotate);
  EXPECT_EQ(only_block(data, {.transform = Transform::none}).width, 4);
}

}  // namespace
}  // namespace huff::test
