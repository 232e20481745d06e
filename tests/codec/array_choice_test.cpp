// What the encoder finds in numeric data, and what hints do.
#include <gtest/gtest.h>

#include <bit>
#include <cstring>

#include "support/coding.hpp"
#include "support/tables.hpp"

namespace huff::test {
namespace {

struct Found {
  explicit Found(const Data& original, const Options& options = Options()) {
    const Data archive = pack_with(original, options);
    EXPECT_TRUE(unpack(archive) == original);
    Reader reader(view(archive));
    size = static_cast<double>(archive.size());
    format = reader.block_number(0, Detail::format);
    record_size = reader.block_number(0, Detail::record_size);
    row_size = reader.block_number(0, Detail::row_size);
    sparse_segments = reader.block_number(0, Detail::sparse_segments);
    fields = reader.block_text(0, Detail::fields);
    decimals = reader.block_text(0, Detail::decimals);
  }

  double size;
  std::uint64_t format, record_size, row_size, sparse_segments;
  std::string fields, decimals;
};

Options at_level(int level) { return Options(EncodeOptions{.level = level}); }

class ArrayChoice : public testing::TestWithParam<int> {
 protected:
  static Found found(const Data& original) { return Found(original, at_level(GetParam())); }
};
INSTANTIATE_TEST_SUITE_P(Levels, ArrayChoice, testing::Values(0, 9));

TEST_P(ArrayChoice, SparseSegmentsGetNearTheEntropy) {
  // One byte in 60 takes about 4.7 bits, and its place 7.3 more.
  const Found sparse = found(mostly(0x80, 600000, 60));
  EXPECT_EQ(sparse.sparse_segments, 2);
  EXPECT_LT(sparse.size, 10000 * 12.0 / 8 * 1.06);
}

TEST_P(ArrayChoice, FindsSamplesOfAnyWidthOrderAndNumberOfChannels) {
  for (const auto& [width, channels] : {std::pair{2U, 1U}, {3U, 1U}, {3U, 2U}, {2U, 12U}}) {
    for (const Order order : {Order::little, Order::big}) {
      SCOPED_TRACE(testing::Message() << channels << " channels of " << width);
      const Found samples = found(waves(240000 / channels, width, channels, order));
      EXPECT_EQ(samples.record_size, width * channels);
      // The noise in each sample's slope has 3 bits.
      EXPECT_LT(samples.size, 240000 * 3.4 / 8) << samples.fields;
    }
  }
}

TEST_P(ArrayChoice, FindsRows) {
  for (const unsigned width : {1U, 2U, 4U}) {
    for (const std::size_t columns : {301U, 1024U, 2500U}) {
      const std::size_t rows = 900000 / width / columns;
      const Found grid = found(terrain(columns, rows, width, Order::big));
      EXPECT_EQ(grid.row_size, columns * width) << grid.fields;
      // Each value is the one above plus noise of 1.5 bits, and the first row has none above it.
      EXPECT_LT(grid.size, static_cast<double>(columns * rows) * 1.8 / 8) << grid.fields;
    }
  }
}

TEST_P(ArrayChoice, SubtractsOneColourFromTheNext) {
  const Found pixels = found(photo(500, 400));
  EXPECT_EQ(pixels.record_size, 3);
  EXPECT_NE(pixels.fields.find("-channel"), std::string::npos) << pixels.fields;
}

TEST_P(ArrayChoice, CutsStructsIntoFields) {
  const Found table = found(structs(50000));
  EXPECT_EQ(table.record_size, 19);
  // 0.3 bits of time, 6.1 of position, 5.1 of level, 1.6 of kind and 32 of noise.
  EXPECT_LT(table.size, 50000 * 46.0 / 8) << table.fields;
}

TEST_P(ArrayChoice, RemovesSignExtension) {
  const double narrow = found(small_integers(100000, 1)).size;
  EXPECT_LT(found(small_integers(100000, 8)).size, narrow * 1.01);
}

TEST_P(ArrayChoice, FindsDecimalsOfEveryKind) {
  for (const unsigned width : {4U, 8U}) {
    for (const unsigned places : {1U, 3U, 9U}) {
      for (const Order order : {Order::little, Order::big}) {
        const Data prices = join({noise(places), decimals(60000, width, places, order)});
        // Higher levels may take them as a column of format 3.
        EXPECT_EQ(Found(prices, at_level(3)).decimals, "f" + std::to_string(8 * width) +
                                                           (order == Order::big ? "be:" : "le:") +
                                                           std::to_string(places));
        // Each step has 4.7 bits.
        EXPECT_LT(found(prices).size, 60000 * 4.9 / 8);
      }
    }
  }
}

TEST_P(ArrayChoice, TextAndDenseWeightsStayInFormat1) {
  for (const Data& data : {text(300000), weights(300000, 4), noise(300000)}) {
    EXPECT_EQ(found(data).record_size == 4, data == weights(300000, 4));
    EXPECT_EQ(found(data).fields, "");
  }
  EXPECT_EQ(found(noise(300000)).format, 1);
}

TEST_P(ArrayChoice, CountersCostNextToNothingAtAnySize) {
  for (const std::uint64_t step : {10ULL, 1'000'000'000ULL, 86'400'000'000'000ULL}) {
    for (const std::size_t count : {512U, 2500U, 131072U}) {
      Data times;
      for (std::size_t i = 0; i < count; ++i) {
        put_number(times, 1'700'000'000'000'000'000 + i * step, 8);
      }
      EXPECT_LT(found(times).size, 250) << count << " steps of " << step;
    }
  }
}

TEST_P(ArrayChoice, IsNoWorseThanDeltaOnWidenedFloats) {
  const Data narrow = decimals(100000, 4, 2);
  Data wide;
  for (std::size_t at = 0; at < narrow.size(); at += 4) {
    float value = 0;
    std::memcpy(&value, &narrow[at], sizeof value);
    put_number(wide, std::bit_cast<std::uint64_t>(double{value}), 8);
  }
  const Found delta(wide, Options(EncodeOptions{.width = 8, .transform = Transform::delta}));
  EXPECT_LE(found(wide).size, delta.size * 1.005);
}

TEST_P(ArrayChoice, FindsRowsOfPixelsThatArePadded) {
  const Data pixels = photo(301, 300);
  Data padded;
  for (std::size_t at = 0; at < pixels.size(); at += 903) {
    append(padded, view(join({slice(pixels, at, 903), {0}})));
  }
  EXPECT_EQ(found(padded).row_size, 904);
  EXPECT_EQ(
      Found(padded, at_level(GetParam()).set(Option::record_size, 3).set(Option::row_size, 904))
          .row_size,
      904);
}

TEST(ArrayChoices, AHintOfTooFewRecordsIsAsNone) {
  const Data prices = decimals(400, 8, 2);
  EXPECT_EQ(Found(prices, Options().set(Option::record_size, 32)).size, Found(prices).size);
}

TEST(ArrayChoices, AHeaderOfAnyLengthCostsLittleMoreThanItself) {
  for (const Data& data : arrays(700000)) {
    const double size = Found(data).size;
    for (const std::size_t header : {1U, 2U, 7U, 44U, 129U}) {
      const double with_header = Found(join({letters(header), data})).size;
      EXPECT_NEAR(with_header, size + static_cast<double>(header),
                  size / 100 + 3 * static_cast<double>(header))
          << header;
    }
  }
}

TEST(ArrayChoices, TheFastestLevelAndTheWholeInputModeWriteFormat1) {
  for (const Data& data : arrays(100000)) {
    EXPECT_EQ(Found(data, at_level(1)).format, 1);
    EXPECT_EQ(
        Found(data, at_level(1).set(Option::record_size, 6).set(Option::row_size, 600)).format, 1);
    EXPECT_EQ(Found(data, Options(whole_input_of(data))).format, 1);
  }
}

TEST(ArrayChoices, AWidthOrTransformRulesOutRecordsAndDecimals) {
  for (const Data& data : arrays(100000)) {
    const Found forced(data, Options(EncodeOptions{.width = 2}).set(Option::record_size, 6));
    EXPECT_EQ(forced.record_size, 2);
    EXPECT_EQ(forced.fields + forced.decimals, "");
    EXPECT_EQ(Found(data, Options(EncodeOptions{.transform = Transform::delta})).fields, "");
  }
}

TEST(ArrayChoices, HintsFindWhatTheSearchDoesNot) {
  // These rows are too long and too few to be looked for.
  const Data grid = terrain(20000, 12, 2);
  const Found hinted(grid, Options().set(Option::record_size, 2).set(Option::row_size, 40000));
  EXPECT_EQ(hinted.row_size, 40000);
  EXPECT_LT(hinted.size, Found(grid).size * 0.6);
  EXPECT_EQ(Found(grid, Options().set(Option::row_size, 40000)).row_size, 40000);
  EXPECT_EQ(Found(structs(400), Options().set(Option::record_size, 19)).record_size, 19);
}

TEST(ArrayChoices, WrongHintsLoseNothing) {
  Random random(5);
  const std::vector<std::uint64_t> hints{0,   1,   2,    3,      5,      64,        255,
                                         256, 257, 4096, 262143, 262144, UINT64_MAX};
  for (const Data& data : arrays(40000)) {
    for (int round = 0; round < 8; ++round) {
      const Found hinted(data, at_level(round == 0 ? 9 : 0)
                                   .set(Option::record_size, hints[random.below(hints.size())])
                                   .set(Option::row_size, hints[random.below(hints.size())]));
      EXPECT_LE(hinted.size, compress_bound(data.size()));
    }
  }
}

TEST(ArrayChoices, TheFastestLevelIgnoresARecordSizeThatIsNoWidth) {
  const Data data = weights(400000, 4);
  for (const std::uint64_t size : {1U, 3U, 6U}) {
    EXPECT_EQ(Found(data, at_level(1).set(Option::record_size, size)).size,
              Found(data, at_level(1)).size);
  }
}

}  // namespace
}  // namespace huff::test
