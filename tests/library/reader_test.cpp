#include <gtest/gtest.h>

#include "support/coding.hpp"

namespace huff::test {
namespace {

TEST(Reader, ReadsAnyRangeOfConcatenatedArchives) {
  const Data original = join({text(700, 1), noise(1), text(900, 2), text(kMiB + 50)});
  const Data archive =
      join({pack_blocks({text(700, 1), noise(1), text(900, 2)}), pack({}), pack(text(kMiB + 50))});
  Reader reader(view(archive));
  EXPECT_EQ(reader.original_size(), original.size());
  EXPECT_EQ(reader.block_count(), 5);
  EXPECT_EQ(reader.block(4).offset, 1601 + kMiB);
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const std::size_t offset =
        round % 2 == 0 ? random.below(2000) : original.size() - random.below(2000);
    Data range(random.below(1000));
    const Data expected = slice(original, offset, range.size());
    range.resize(reader.read(offset, writable(range)));
    ASSERT_EQ(range, expected);
  }
  Data past(10);
  EXPECT_EQ(reader.read(UINT64_MAX - 3, writable(past)), 0);
  EXPECT_EQ(failure_of([&] { return reader.block(5); }), Status::misuse);
}

TEST(Reader, ReadsOnlyTheIndexAndTheBlocksThatItNeeds) {
  const Data archive = pack_blocks(std::vector<Data>(50, noise(10000)));
  std::size_t bytes_read = 0;
  Reader reader({archive.size(), [&](std::uint64_t position, std::span<std::byte> buffer) {
                   source_of(archive).read_at(position, buffer);
                   bytes_read += buffer.size();
                 }});
  EXPECT_EQ(bytes_read, 6 + 1 + 50 * 6 + 21);
  Data range(100);
  EXPECT_EQ(reader.read(199950, writable(range)), 100);
  EXPECT_LT(bytes_read, 20500);
}

TEST(Reader, FindsBlocksWhosePlacesItHasNotKept) {
  // Frames that are longer than a page of the index, shorter, and empty: 2^18 blocks and more.
  std::vector<Data> parts;
  for (std::size_t i = 0; i < 9001; ++i) parts.push_back(noise(1 + i % 3, i));
  const Data unit = join({pack_blocks(parts), pack({}), pack(text(5))});
  const Data data = join({join(parts), text(5)});
  Data archive = join(std::vector<Data>(31, unit));
  Reader reader(source_of(archive));
  ASSERT_EQ(reader.block_count(), 31 * 9002);
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const std::size_t copy = random.below(31);
    const std::size_t offset = random.below(data.size());
    const Data expected = slice(data, offset, 20);
    Data range(expected.size());
    ASSERT_EQ(reader.read(copy * data.size() + offset, writable(range)), range.size());
    ASSERT_EQ(range, expected);
    ASSERT_EQ(reader.block(copy * 9002).offset, copy * data.size());
  }
  Reader surprised(source_of(archive));
  std::ranges::fill(archive, 0xff);
  EXPECT_EQ(failure_of([&] { return surprised.block(31 * 9002 - 1); }), Status::damaged);
}

TEST(Reader, NamesTheCauseOfABadArchive) {
  const Data archive = pack_blocks({text(100), text(100)});
  const auto failure = [](const Data& bad) {
    return failure_of([&] { return Reader(source_of(bad)); });
  };
  for (std::size_t size = 0; size < archive.size(); ++size) {
    ASSERT_EQ(failure(slice(archive, 0, size)), Status::truncated);
  }
  EXPECT_EQ(failure(text(100)), Status::foreign);
  EXPECT_EQ(failure(join({archive, {0}})), Status::damaged);
  EXPECT_EQ(failure(join({{0x8f, 'H', 'U', 'F', 2, 0xfd}, slice(archive, 6)})), Status::too_new);
}

TEST(Reader, NoticesEveryFlippedBit) {
  const Data archive = pack_blocks({text(100), noise(20)});
  for (std::size_t bit = 0; bit < 8 * archive.size(); ++bit) {
    Data damaged = archive;
    damaged[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
    Data range(200);
    const auto failure =
        failure_of([&] { range.resize(Reader(source_of(damaged)).read(0, writable(range))); });
    ASSERT_TRUE(failure) << bit;
  }
}

}  // namespace
}  // namespace huff::test
