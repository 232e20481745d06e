#include <gtest/gtest.h>

#include <algorithm>

#include "block/header.hpp"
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
    const auto lost = std::ranges::find(expected, hole_) - expected.begin();
    const std::string loss = lost < 4 ? std::to_string(500 * lost) + "+500" : "";
    ASSERT_EQ(losses_of(recovered), at < archive_.size() - 21 ? loss : "2000+?") << at;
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
  EXPECT_EQ(losses_of(recover_all(shuffled)), "");
}

TEST_F(Recover, FindsTheNextArchiveWhenTheirBorderIsLost) {
  const Data both = join({slice(archive_, 0, start(4) + 5), slice(archive_, 4)});
  const Recovered recovered = recover_all(both);
  EXPECT_EQ(recovered.data, join({original_, original_}));
  EXPECT_EQ(losses_of(recovered), "2000+?");
}

TEST_F(Recover, DoesNotSpliceTwoArchivesWhoseBorderIsWiped) {
  const Data first = pack_blocks({noise(500, 1), noise(200, 2)});
  Data both = join({first, pack_blocks({noise(500, 3), noise(500, 4), noise(500, 5)})});
  std::fill_n(&both[first.size() - 100], 200, 0);
  const Recovered recovered = recover_all(both);
  EXPECT_EQ(recovered.data, join({noise(500, 1), hole_, noise(500, 4), noise(500, 5)}));
  EXPECT_EQ(losses_of(recovered), "500+? 500+500");
}

TEST_F(Recover, ReportsAnArchiveThatIsWipedWhole) {
  const Data wiped(archive_.size(), 0);
  EXPECT_EQ(losses_of(recover_all(join({wiped, archive_}))), "0+?");
  EXPECT_EQ(losses_of(recover_all(join({archive_, wiped, archive_}))), "2000+?");
  EXPECT_EQ(losses_of(recover_all(join({archive_, wiped}))), "2000+?");
  EXPECT_EQ(losses_of(recover_all(join({archive_, slice(archive_, 0, 1)}))), "2000+?");
}

TEST_F(Recover, ReportsAnArchiveOfWhichOnlyAScrapIsLeft) {
  for (std::size_t size = 1; size < 40; ++size) {
    for (const Data& scrap : {slice(archive_, archive_.size() - size), slice(archive_, 1, size)}) {
      const Recovered recovered = recover_all(join({archive_, scrap}));
      EXPECT_TRUE(losses_of(recovered).starts_with("2000+?")) << size;
    }
  }
  EXPECT_EQ(losses_of(recover_all(join({archive_, data_of("more\r\n")}))), "");
}

TEST_F(Recover, NoticesTheHeaderOfAnotherArchiveInALostBlock) {
  // The removal is as long as the first archive, so all that is left lies where an index puts it.
  const Data second = pack_blocks({noise(300, 1), noise(300, 2), noise(300, 3)});
  const auto losses_after = [&](const Data& first, std::size_t cut) {
    return losses_of(recover_all(join({slice(first, 0, cut), slice(second, cut)})));
  };
  EXPECT_EQ(losses_after(pack(noise(100)), 70), "0+? 0+300");
  EXPECT_EQ(losses_after(pack_blocks({noise(300, 4), noise(100)}), 400), "300+? 300+300");
}

TEST_F(Recover, SumsUpTheLossesPastItsLimit) {
  Data frame = pack_blocks({{1}, {2}});
  frame[6 + blocks_of(frame)[0].compressed_size - 1] ^= 1;
  const std::size_t count = Recovery::kMaxExactLosses + 10;
  const Recovered recovered = recover_all(join({join(std::vector<Data>(count, frame)), {0}}));
  ASSERT_EQ(recovered.report.losses.size(), Recovery::kMaxExactLosses + 2);
  EXPECT_TRUE(losses_of(recovered).ends_with(" 131070+1 131072+19 131092+?"));
}

TEST_F(Recover, RestoresAFrameOfMoreBlocksThanCanWaitForItsIndex) {
  const Data original = noise(70000);
  std::vector<Data> parts;
  for (const std::uint8_t byte : original) parts.push_back({byte});
  const Recovered recovered = recover_all(pack_blocks(parts));
  EXPECT_TRUE(recovered.data == original);
  EXPECT_EQ(recovered.report.fault, "");
}

TEST_F(Recover, SpendsBoundedWorkOnFalseAndRepeatedBlocks) {
  // Each attempt to decode reads the record that a header claims, which counts the attempts.
  const auto reads_of = [](const Data& unit, std::size_t record_size) {
    const Data archive = join({slice(pack({}), 0, 6), join(std::vector<Data>(20000, unit))});
    std::size_t reads = 0;
    const Source source{archive.size(), [&](std::uint64_t position, std::span<std::byte> buffer) {
                          source_of(archive).read_at(position, buffer);
                          if (buffer.size() == record_size) ++reads;
                        }};
    EXPECT_FALSE(recover(source, [](auto /*bytes*/) {}).losses.empty());
    return reads;
  };
  const core::BlockHeader header{.original_size = kMiB, .body_size = 128 * kKiB};
  Data false_header(header.size());
  header.write(false_header);
  EXPECT_LT(reads_of(false_header, header.record_size()), 100);

  const Data zeros = pack(Data(kMiB, 0));
  const Data run = slice(zeros, 6, blocks_of(zeros)[0].compressed_size);
  ASSERT_NE(run.size(), core::kMaxBlockHeaderSize);
  EXPECT_EQ(failure_of([&] { return recover_all(join(std::vector<Data>(20000, zeros)), kKiB); }),
            Status::too_large);
  Data broken_run = run;
  broken_run.back() ^= 0x80;
  EXPECT_LT(reads_of(broken_run, run.size()), 100);
  EXPECT_LT(reads_of(run, run.size()), 100);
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
