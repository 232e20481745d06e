// The kernels' parts, each against its definition. round_trip_test.cpp covers the lanes.
#include "support/kernel_test.hpp"

#include "plan/estimate.hpp"
#include "support/arrays.hpp"
#include "support/xxh3.hpp"

namespace huff::test {
namespace {

HUFF_FOR_EACH_KERNEL(Parts);

TEST_P(Parts, CountsExactly) {
  for (const std::size_t size :
       {0U, 1U, 2047U, 2048U, 3071U, 3072U, 4095U, 4096U, 4097U, 61440U, 65536U, 200001U}) {
    for (const Data& data : {noise(size), text(size), Data(size, 0xff), Data(size, 0x13),
                             skewed(size, 3, Skew::geometric, 1), skewed(size, 14, Skew::flat, 2),
                             skewed(size, 22, Skew::flat, 3), skewed(size, 31, Skew::flat, 4)}) {
      core::Histogram expected{};
      for (const std::uint8_t byte : data) ++expected[byte];
      ASSERT_EQ(kernel().count(Guarded(data, Guarded::Side::after).bytes()), expected) << size;
    }
  }
}

TEST_P(Parts, ChecksumIsXxh3) {
  for (const std::size_t size : {1U, 16U, 17U, 240U, 241U, 1024U, 1025U, 70000U}) {
    const Data data = noise(size);
    for (const std::uint64_t seed : {0ULL, 1ULL << 40}) {
      ASSERT_EQ(kernel().checksum(data.data(), size, seed), reference::hash(data, seed)) << size;
    }
  }
}

TEST_P(Parts, SplitsKnownElements) {
  const Data elements{0x01, 0x80, 0x00, 0x80, 0x05, 0x80};
  const auto planes_under = [&](Transform transform) {
    Data planes(elements.size());
    kernel().planes.at(2, transform).split(elements, planes);
    return planes;
  };
  EXPECT_EQ(planes_under(Transform::none), (Data{0x01, 0x00, 0x05, 0x80, 0x80, 0x80}));
  EXPECT_EQ(planes_under(Transform::rotate), (Data{0x03, 0x01, 0x0b, 0x00, 0x00, 0x00}));
  EXPECT_EQ(planes_under(Transform::delta), (Data{0xfd, 0x01, 0x0a, 0xff, 0x00, 0x00}));
  EXPECT_EQ(planes_under(Transform::delta2), (Data{0xfd, 0xff, 0x08, 0xff, 0xff, 0x00}));
}

template <class Element, Transform kTransform>
struct ScalarSplit {
  static void split(core::ConstBytes elements, core::Bytes planes) {
    core::ScalarPlanes<Element, kTransform>::split_range(elements, planes, 0,
                                                         elements.size() / sizeof(Element));
  }
  static constexpr auto kValue = split;
};

/// Takes a different number off each plane, and returns sources that add it again.
std::vector<core::PlaneSource> disguised(core::Bytes planes, std::size_t count) {
  std::vector<core::PlaneSource> sources;
  for (std::size_t p = 0, size = planes.size() / count; p < count; ++p) {
    sources.push_back({planes.data() + p * size, static_cast<std::uint8_t>(p + 1)});
    for (std::uint8_t& byte : planes.subspan(p * size, size)) byte -= sources[p].addend;
  }
  return sources;
}

void check_planes(const core::Kernel& kernel, unsigned width, Transform transform,
                  const Data& elements, Guarded::Side side) {
  constexpr auto kScalar =
      core::ShapeTable<void (*)(core::ConstBytes, core::Bytes)>::of<ScalarSplit>();
  Data expected(elements.size());
  kScalar.at(width, transform)(elements, expected);
  const Guarded split(elements.size(), side);
  kernel.planes.at(width, transform).split(Guarded(elements, side).bytes(), split.bytes());
  ASSERT_TRUE(std::ranges::equal(split.bytes(), expected));

  const Guarded joined(elements.size(), side);
  kernel.planes.at(width, transform).join(disguised(split.bytes(), width), joined.bytes());
  ASSERT_TRUE(std::ranges::equal(joined.bytes(), elements));
}

TEST_P(Parts, JoinsPlanesThatAreRuns) {
  constexpr std::size_t kCount = 5003;  // several tiles, and a scalar end
  const Data varying = noise(kCount);
  for (const unsigned width : core::kWidths) {
    Data planes;
    std::vector<core::PlaneSource> sources;
    for (std::uint8_t p = 0; p < width; ++p) {
      const auto byte = static_cast<std::uint8_t>(7 + p);
      sources.push_back(p == 1 ? core::PlaneSource{varying.data(), 0}
                               : core::PlaneSource{nullptr, byte});
      append(planes, view(p == 1 ? varying : Data(kCount, byte)));
    }
    for (const Transform transform : core::kTransforms) {
      Data joined(planes.size());
      kernel().planes.at(width, transform).join(sources, joined);
      Data split(planes.size());
      kernel().planes.at(width, transform).split(joined, split);
      EXPECT_TRUE(split == planes) << width << ", transform " << static_cast<int>(transform);
    }
  }
}

TEST_P(Parts, ListsThePlacesWhereValuesDiffer) {
  for (const unsigned width : core::kWidths) {
    for (const std::size_t count : {0U, 63U, 64U, 200U, 256U}) {
      const Data values = noise(count * width);
      Data others = values;
      Data expected;
      for (std::size_t i = 0; i < count; i += 1 + i % 7) {
        ++others[i * width + i % width];
        expected.push_back(static_cast<std::uint8_t>(i));
      }
      Data places(count);
      places.resize(
          kernel().repeats.at(width).list_differing(values, others.data(), places.data()));
      EXPECT_EQ(places, expected) << width << " x " << count;
    }
  }
}

TEST_P(Parts, PlanesMatchTheScalarOnesAtEveryLength) {
  for (const unsigned width : core::kWidths) {
    for (const Transform transform : core::kTransforms) {
      for (std::size_t count = 0; count <= 200; ++count) {
        SCOPED_TRACE(testing::Message()
                     << width << " x " << count << ", transform " << static_cast<int>(transform));
        check_planes(kernel(), width, transform, noise(count * width, count),
                     count % 2 == 0 ? Guarded::Side::before : Guarded::Side::after);
      }
    }
  }
}

void check_transposition(const core::Kernel& kernel, std::size_t size, std::size_t count) {
  const auto side = count % 2 == 0 ? Guarded::Side::before : Guarded::Side::after;
  const Data records = noise(size * count, size);
  Data expected(records.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    expected[i % size * count + i / size] = records[i];
  }
  const Guarded split(records.size(), side);
  std::vector<std::uint8_t*> planes;
  for (std::size_t p = 0; p < size; ++p) planes.push_back(split.bytes().data() + p * count);
  kernel.records.split(Guarded(records, side).bytes(), planes);
  ASSERT_TRUE(std::ranges::equal(split.bytes(), expected)) << size << " x " << count;
  const Guarded joined(records.size(), side);
  kernel.records.join(disguised(split.bytes(), size), joined.bytes());
  ASSERT_TRUE(std::ranges::equal(joined.bytes(), records)) << size << " x " << count;
}

TEST_P(Parts, TransposesRecordsOfEverySize) {
  for (std::size_t size = 1; size <= core::kMaxRecordSize; ++size) {
    for (std::size_t count = size <= 17 ? 1 : 63; count <= 135; count += size <= 17 ? 1 : 35) {
      check_transposition(kernel(), size, count);
    }
  }
}

void check_sifting(const core::Kernel& kernel, const Data& bytes, std::uint8_t common) {
  Data mask(core::mask_size(bytes.size()));
  Data values;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == common) continue;
    mask[i / 8] |= static_cast<std::uint8_t>(1U << i % 8);
    values.push_back(bytes[i]);
  }
  const Guarded mask_room(mask.size() + core::kSparseSlack, Guarded::Side::after);
  const Guarded value_room(values.size() + core::kSparseSlack, Guarded::Side::before);
  std::uint8_t* const end = value_room.bytes().data() + value_room.bytes().size();
  std::uint8_t* const first = kernel.sparse.split(Guarded(bytes, Guarded::Side::after).bytes(),
                                                  common, mask_room.bytes().data(), end);
  ASSERT_EQ(Data(first, end), values);
  ASSERT_TRUE(std::ranges::equal(mask_room.bytes().first(mask.size()), mask));

  const Guarded padded(join({values, Data(core::kSparseSlack)}), Guarded::Side::after);
  const Guarded joined(bytes.size(), Guarded::Side::after);
  ASSERT_EQ(kernel.sparse.join(Guarded(mask, Guarded::Side::after).bytes().data(),
                               padded.bytes().data(), common, joined.bytes()),
            padded.bytes().data() + values.size());
  ASSERT_TRUE(std::ranges::equal(joined.bytes(), bytes));
}

TEST_P(Parts, SiftsAtEveryLengthAndDensity) {
  for (std::size_t size = 1; size <= 800; size += size < 70 ? 1 : 31) {
    for (const std::size_t period : {1U, 2U, 9U, 300U}) {
      check_sifting(kernel(), mostly(0xa7, size, period), 0xa7);
    }
  }
}

TEST_P(Parts, SummarizesAsSymbolBySymbol) {
  for (const Data& data :
       {Data(), Data(kMiB, 200), noise(300), text(90000), mostly(0, kMiB, 999)}) {
    const core::Histogram counts = core::kPortableKernel.count(data);
    core::CountSummary expected;
    for (std::size_t symbol = counts.size(); symbol-- > 0;) {
      expected = core::with_symbol(expected, static_cast<std::uint8_t>(symbol), counts[symbol]);
    }
    EXPECT_TRUE(kernel().survey.summarize(counts) == expected) << data.size();
  }
}

TEST_P(Parts, AddsDistancesAtEachLag) {
  const Data data = signal(1000, 1, 1);
  std::vector<const std::uint8_t*> probes;
  for (std::size_t at = 300; probes.size() < 2 * core::kProbeBatch; at += 21) {
    probes.push_back(&data[at]);
  }
  std::vector<std::uint16_t> sums(2 * core::kLagStep, 7);
  kernel().survey.add_distances(probes, 300, sums);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    int expected = 7;
    for (const std::uint8_t* probe : probes) {
      expected += std::min(15, std::abs(static_cast<std::int8_t>(*probe - *(probe - 300 + i))));
    }
    ASSERT_EQ(sums[i], expected) << i;
  }
}

TEST_P(Parts, SpreadCountsTheMiddlesOfRunsOnly) {
  for (const auto& [distance, cost] :
       {std::pair{0, 0U}, {1, 3U}, {-2, 4U}, {16, 11U}, {128, 18U}}) {
    const Data runs(16 * kKiB, static_cast<std::uint8_t>(9 + distance));
    EXPECT_EQ(kernel().survey.spread(runs, 9), cost * 12 * kKiB);
  }
}

}  // namespace
}  // namespace huff::test
