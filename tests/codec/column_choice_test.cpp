// Which maps and masks the encoder finds, and how near the entropy they get.
#include <gtest/gtest.h>

#include <bit>
#include <cstring>

#include "plan/shapes/columns/dictionary.hpp"
#include "support/coding.hpp"
#include "support/reference_decoder.hpp"
#include "support/tables.hpp"

namespace huff::test {
namespace {

/// Of the archive's largest block.
struct Chosen {
  Chosen(const Data& original, int level) {
    const Data archive = pack(original, {.level = level});
    EXPECT_TRUE(unpack(archive) == original);
    bits = 8 * static_cast<double>(archive.size());
    Reader reader(view(archive));
    std::size_t largest = 0;
    for (std::size_t i = 0; i < reader.block_count(); ++i) {
      if (reader.block(i).original_size > reader.block(largest).original_size) largest = i;
      newest_format = std::max(newest_format, reader.block_number(i, Detail::format));
    }
    columns = reader.block_text(largest, Detail::columns);
    record_size = reader.block_number(largest, Detail::record_size);
    row_size = reader.block_number(largest, Detail::row_size);
  }

  [[nodiscard]] bool has(const char* part) const { return columns.find(part) != std::string::npos; }

  double bits;
  std::uint64_t newest_format = 0, record_size, row_size;
  std::string columns;
};

class ColumnChoice : public testing::TestWithParam<int> {
 protected:
  static Chosen chosen(const Data& original) { return {original, GetParam()}; }
};
INSTANTIATE_TEST_SUITE_P(Levels, ColumnChoice, testing::Values(0, 9));

TEST_P(ColumnChoice, FindsAStepInEitherOrderAtAnyShift) {
  for (const Order order : {Order::little, Order::big}) {
    for (const std::size_t shift : {0U, 3U, 6U}) {
      const Chosen times = chosen(join({noise(shift), timestamps(30000, order)}));
      EXPECT_EQ(times.columns, "8:step(1000000)") << shift;
      EXPECT_LT(times.bits, 30000 * 4.2);
    }
  }
}

TEST_P(ColumnChoice, AMarkerForMissingValuesDoesNotSpoilAStep) {
  Data times = timestamps(30000);
  for (std::size_t at = 800; at < times.size(); at += 8 * 101) {
    const std::int64_t missing = INT64_MIN;
    std::memcpy(&times[at], &missing, sizeof missing);
  }
  const Chosen found = chosen(times);
  EXPECT_EQ(found.columns, "8:step(1000000)");
  // Each marker takes a fix of about 90 bits.
  EXPECT_LT(found.bits, 30000 * 5.2);
}

TEST_P(ColumnChoice, WidensAStepThatTheSampleMisjudges) {
  // One value in 200 is far past the others, but on their grid.
  Random random(1);
  Data data;
  for (std::size_t i = 0; i < 100000; ++i) {
    put_number(data, 7777 * random.below(i >= 50100 && i < 50600 ? 50000 : 128), 4);
  }
  EXPECT_LT(chosen(data).bits, 100000 * 7.25);
}

TEST_P(ColumnChoice, FindsDecimalsOfOver32Bits) {
  const Chosen found = chosen(volumes(20000));
  EXPECT_EQ(found.columns, "8:decimals(1e-4)");
  EXPECT_LT(found.bits, 20000 * 36.3);
}

TEST_P(ColumnChoice, PredictsTheRanksOfAScaledGrid) {
  const double integers = chosen(terrain(300, 200, 2)).bits;
  for (const Order order : {Order::little, Order::big}) {
    const Chosen grid = chosen(scaled_grid(300, 200, 8, order));
    EXPECT_TRUE(grid.has("8:dictionary")) << grid.columns;
    EXPECT_EQ(grid.row_size, 2400);
    EXPECT_LT(grid.bits, integers * 1.5);
  }
}

TEST_P(ColumnChoice, RanksTokensByTheirCounts) {
  // The entropy is 3.6 bits for the group, and 5.5 within it. Each entry takes under 32 more.
  const Chosen found = chosen(tokens(200000, 4, 12));
  EXPECT_TRUE(found.has("4:dictionary")) << found.columns;
  EXPECT_LT(found.bits, 200000 * 9.6 + 4096 * 32);
}

TEST_P(ColumnChoice, FindsHashesThatLookLikeNoise) {
  for (const unsigned width : {4U, 8U}) {
    for (const std::size_t count : {128U, 2048U}) {
      const Data hashes = noise(count * width);
      Random random(count);
      Data data;
      for (std::size_t i = 0; i < 60000; ++i) {
        append(data, view(slice(hashes, random.below(count) * width, width)));
      }
      const auto bits = static_cast<double>(
          60000 * static_cast<std::size_t>(std::bit_width(count) - 1) + 8 * hashes.size());
      EXPECT_LT(chosen(data).bits, bits * 1.02) << count << " of " << width;
    }
  }
}

TEST_P(ColumnChoice, DropsValuesThatRepeatTheOneBefore) {
  // A change has a chance of 15 in 512, which takes 0.19 bits for each value, and 4 bits itself.
  for (const unsigned width : {2U, 4U, 8U}) {
    const Chosen found = chosen(categories(100000, width));
    EXPECT_TRUE(found.has("+before")) << found.columns;
    EXPECT_LT(found.bits, 100000 * 0.36) << found.columns;
  }
}

TEST_P(ColumnChoice, DropsLabelsThatRepeatTheOneAbove) {
  for (const unsigned width : {1U, 4U}) {
    const Chosen found = chosen(labels(300, 600, width));
    EXPECT_TRUE(found.has("+above")) << found.columns;
    EXPECT_EQ(found.row_size, 300 * width);
    EXPECT_LT(found.bits, 300 * 600 * 0.22) << found.columns;
  }
}

TEST_P(ColumnChoice, GivesEachFieldOfAStructItsOwnMap) {
  const Chosen found = chosen(trades(20000));
  EXPECT_EQ(found.record_size, 24);
  EXPECT_TRUE(found.has("8:step(1000000)") && found.has("8:dictionary(64)")) << found.columns;
  EXPECT_LT(found.bits, 20000 * (4 + 6 + 32 + 0.8));
}

TEST_P(ColumnChoice, EveryBitOfAFloatComesBack) {
  const std::array<std::uint64_t, 6> oddities{0x8000000000000000, 0x7ff8000000000123,
                                              0xfff0000000000001, 0x7ff0000000000000,
                                              0x0000000000000001, 0x7fefffffffffffff};
  for (Data data : {volumes(8000), scaled_grid(100, 80, 8)}) {
    for (std::size_t i = 0; i < 60; ++i) std::memcpy(&data[8 * 131 * i], &oddities[i % 6], 8);
    EXPECT_EQ(chosen(data).newest_format, 3);
    EXPECT_TRUE(reference::decode(pack(data, {.level = GetParam()})) == data);
  }
}

TEST_P(ColumnChoice, ABlockThatNeedsNothingNewKeepsItsOlderFormat) {
  for (const Data& data : {text(100000), weights(100000, 2), weights(100000, 4), noise(100000),
                           waves(30000, 2, 2), photo(200, 200)}) {
    EXPECT_LT(chosen(data).newest_format, 3);
  }
}

TEST(ColumnChoices, OnlyLevelsFrom4OnWriteFormat3) {
  for (const Data& data : tables(140000)) {
    EXPECT_EQ(Chosen(data, 1).newest_format, 1);
    EXPECT_LE(Chosen(data, 2).newest_format, 2);
    EXPECT_LE(Chosen(data, 3).newest_format, 2);
    EXPECT_EQ(Chosen(data, 4).newest_format, 3);
    EXPECT_EQ(blocks_of(pack(data, {.width = 8})).back().width, 8);
  }
}

/// Whether the dictionary takes 2,000 values, each 50 times.
template <class ValueOf>
bool fits_a_dictionary(const ValueOf& value_of) {
  Data values;
  for (std::uint64_t i = 0; i < 100000; ++i) put_number(values, value_of(i % 2000), 8);
  core::Buffer scratch;
  return core::Dictionary(values, 8, false,
                          scratch.get(core::Dictionary::scratch_size(values.size())))
      .build(core::kPortableKernel, 2000);
}

TEST(ColumnChoices, ADictionaryIsGivenUpForValuesThatAreMadeToCollide) {
  std::uint64_t inverse = core::kHashFactor;
  for (int step = 0; step < 5; ++step) inverse *= 2 - core::kHashFactor * inverse;
  const auto with_hash = [inverse](std::uint64_t hash) {
    const std::uint64_t mixed = hash * inverse;
    return mixed ^ mixed >> 29 ^ mixed >> 58;
  };
  ASSERT_EQ(core::hash_of(with_hash(12345)), 12345);
  EXPECT_FALSE(fits_a_dictionary(with_hash));
  EXPECT_TRUE(fits_a_dictionary([](std::uint64_t i) { return i; }));
  EXPECT_TRUE(fits_a_dictionary([](std::uint64_t i) { return i << 52; }));
}

TEST(ColumnChoices, MixturesOfAnySizeAgreeWithTheReferenceDecoder) {
  Random random(7);
  const std::vector<Data> kinds = tables(70000);
  for (int round = 0; round < 24; ++round) {
    const Data& kind = kinds[random.below(kinds.size())];
    Data data = slice(kind, random.below(64), std::size_t{2000} << random.below(6));
    for (std::size_t spoilt = random.below(4) * random.below(200); spoilt > 0; --spoilt) {
      data[random.below(data.size())] = static_cast<std::uint8_t>(random.below(256));
    }
    const Data archive = pack(data, {.level = round % 2 * 9});
    ASSERT_TRUE(unpack(archive) == data) << round;
    ASSERT_TRUE(reference::decode(archive) == data) << round;
  }
}

}  // namespace
}  // namespace huff::test
