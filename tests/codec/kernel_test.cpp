// The kernels' parts, each against its definition. round_trip_test.cpp covers the lanes.
#include "support/kernel_test.hpp"

#include "support/xxh3.hpp"

namespace huff::test {
namespace {

HUFF_FOR_EACH_KERNEL(Parts);

TEST_P(Parts, CountsExactly) {
  for (const std::size_t size :
       {0U, 1U, 2047U, 2048U, 4095U, 4096U, 4097U, 61440U, 65536U, 200001U}) {
    for (const Data& data : {noise(size), text(size), Data(size, 0xff), Data(size, 0x13),
                             skewed(size, 3, Skew::geometric, 1)}) {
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

void check_planes(const core::PlaneKernel& planes, const core::PlaneKernel& scalar,
                  const Data& elements, Guarded::Side side) {
  Data expected(elements.size());
  scalar.split(elements, expected);
  const Guarded split(elements.size(), side);
  const Guarded joined(elements.size(), side);
  planes.split(Guarded(elements, side).bytes(), split.bytes());
  planes.join(split.bytes(), joined.bytes());
  ASSERT_TRUE(std::ranges::equal(split.bytes(), expected));
  ASSERT_TRUE(std::ranges::equal(joined.bytes(), elements));
}

TEST_P(Parts, PlanesMatchTheScalarOnesAtEveryLength) {
  for (const unsigned width : core::kWidths) {
    for (const Transform transform : core::kTransforms) {
      for (std::size_t count = 0; count <= 200; ++count) {
        SCOPED_TRACE(testing::Message()
                     << width << " x " << count << ", transform " << static_cast<int>(transform));
        check_planes(kernel().planes.at(width, transform),
                     core::kPortableKernel.planes.at(width, transform), noise(count * width, count),
                     count % 2 == 0 ? Guarded::Side::before : Guarded::Side::after);
      }
    }
  }
}

}  // namespace
}  // namespace huff::test
