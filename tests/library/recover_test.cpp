#include <gtest/gtest.h>

#include "support/coding.hpp"

namespace huff::test {
namespace {

/// Such as "500+500 1500+?".
std::string losses_of(const Recovered& recovered) {
  std::string text;
  for (const Recovery::Loss& loss : recovered.report.losses) {
    text.append(text.empty() ? "" : " ")
        .append(std::to_string(loss.offset))
        .append("+")
        .append(loss.size ? std::to_string(*loss.size) : "?");
  }
  return text;
}

class Recover : public testing::Test {
 protected:
  /// Where a block's record starts; block 4 is the end marker.
  [[nodiscard]] std::size_t start(std::size_t block) const {
    std::size_t position = 6;
    for (std::size_t i = 0; i < block; ++i) position += blocks_of(archive_)[i].compressed_size;
    return position;
  }
  [[nodiscard]] Data record(std::size_t block) const {
    return slice(archive_, start(block), start(block + 1) - start(block));
  }

  const std::vector<Data> parts_{text(500, 1), noise(500), text(500, 3), text(500, 4)};
  const Data original_ = join(parts_);
  const Data archive_ = pack_blocks(parts_);
  const Data hole_ = Data(500, 0);
};

TEST_F(Recover, AnIntactArchiveHasNoFault) {
  const Recovered recovered = recover_all(join({archive_, pack({}), archive_}));
  EXPECT_EQ(recovered.data, join({original_, original_}));
  EXPECT_EQ(recovered.report.fault, "");
}

TEST_F(Recover, ADamagedByteCostsAtMostItsBlock) {
  const std::vector<std::size_t> starts{start(0), start(1), start(2), start(3), start(4)};
  for (std::size_t at = 0; at < archive_.size(); ++at) {
    Data damaged = archive_;
    damaged[at] ^= 0xff;
    std::vector<Data> expected = parts_;
    for (std::size_t block = 0; block < 4; ++block) {
      if (at >= starts[block] && at < starts[block + 1]) expected[block] = hole_;
    }
    const Recovered recovered = recover_all(damaged);
    ASSERT_EQ(recovered.data, join(expected)) << at;
    ASSERT_NE(recovered.report.fault, "") << at;
  }
}

TEST_F(Recover, ACutArchiveGivesItsWholeBlocks) {
  const Recovered recovered = recover_all(slice(archive_, 0, start(3) - 1));
  EXPECT_EQ(recovered.data, slice(original_, 0, 1000));
  EXPECT_EQ(losses_of(recovered), "1000+?");
}

TEST_F(Recover, BlocksKeepTheirOffsetsWhenBytesAreRemovedOrInserted) {
  const Recovered removed = recover_all(
      join({slice(archive_, start(0) + 9, start(2) - start(0)), slice(archive_, start(3) - 9)}));
  EXPECT_EQ(removed.data, join({hole_, parts_[1], hole_, parts_[3]}));
  EXPECT_EQ(losses_of(removed), "0+? 0+500 1000+? 1000+500");

  const Recovered inserted = recover_all(
      join({slice(archive_, 0, start(2)), noise(40000), slice(archive_, start(2)), {10}}));
  EXPECT_EQ(inserted.data, original_);
  EXPECT_EQ(losses_of(inserted), "1000+?");  // the noise could have been the border of two archives
  EXPECT_NE(inserted.report.fault, "");
}

TEST_F(Recover, SwappedAndRepeatedBlocksGoBackInOrder) {
  const Data shuffled = join(
      {slice(archive_, 0, start(1)), record(2), record(1), record(1), slice(archive_, start(3))});
  EXPECT_EQ(recover_all(shuffled).data, original_);
}

TEST_F(Recover, FindsTheNextArchiveWhenTheirBorderIsLost) {
  const Data both = join({slice(archive_, 0, start(4) + 5), slice(archive_, 4)});
  const Recovered recovered = recover_all(both);
  EXPECT_EQ(recovered.data, join({original_, original_}));
  EXPECT_EQ(losses_of(recovered), "2000+?");
}

TEST_F(Recover, IsNotFooledByAnArchiveInsideTheArchive) {
  // With every byte value equally often, one code for the whole input leaves each byte as it is.
  Data inner = pack_blocks({noise(300, 1), noise(300, 2)});
  ByteCounts counts{};
  count_bytes(view(inner), counts);
  for (std::size_t value = 0; value < 256; ++value) {
    inner.insert(inner.end(), 40 - counts[value], static_cast<std::uint8_t>(value));
  }
  for (const EncodeOptions& options : {EncodeOptions{.level = 1}, whole_input_of(inner)}) {
    Data outer = pack(inner, options);
    outer[8] ^= 1;
    EXPECT_EQ(recover_all(outer).data, Data(inner.size(), 0));
  }
}

TEST_F(Recover, RefusesWhatItCannotHelpWith) {
  EXPECT_EQ(failure_of([] { return recover_all(text(5000)); }), Status::foreign);
  EXPECT_EQ(failure_of([] { return recover_all({}); }), Status::truncated);
  EXPECT_EQ(failure_of([&] {
              return recover_all(join({{0x8f, 'H', 'U', 'F', 2, 0xfd}, slice(archive_, 6)}));
            }),
            Status::too_new);
  EXPECT_EQ(failure_of([&] { return recover_all(slice(archive_, start(3)), 1499); }),
            Status::too_large);
}

}  // namespace
}  // namespace huff::test
