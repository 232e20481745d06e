// The searches behind the encoder's choices, where a whole archive would not show what they found.
#include <gtest/gtest.h>

#include <cmath>

#include "plan/shapes/columns/step_search.hpp"
#include "support/builder_columns.hpp"
#include "support/coding.hpp"
#include "support/tables.hpp"

namespace huff::test {
namespace {

class Search : public testing::Test {
 protected:
  core::Study study_of(const Data& block) {
    constexpr auto kEffort = core::Effort::normal;
    return {core::kPortableKernel, block, kEffort, core::Sample(block, kEffort), rooms_};
  }

 private:
  core::SampleRooms rooms_;
};

TEST_F(Search, OffersTheFinerStepWhereSomeValuesMissTheCoarseOne) {
  // Three fifths are whole thousands, and the others only whole tens.
  Random random(1);
  std::vector<std::uint64_t> numbers(20000);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    numbers[i] = 1000 * random.below(5000) + (i < 12000 ? 0 : 10 * random.below(100));
  }
  const Data block = joined_numbers(numbers, 8);
  std::vector<std::uint64_t> found;
  for (const core::Steps& steps : core::find_steps(study_of(block), {core::Array::of(block, 8)})) {
    found.push_back(steps.step);
  }
  EXPECT_EQ(found, (std::vector<std::uint64_t>{1000, 10}));
}

TEST_F(Search, FindsAStructsFieldsEvenIfToldTheWrongByteOrder) {
  constexpr std::size_t kFields = 6;
  // With steps that filled three bytes, a field would read as well in the other order, one byte on.
  Random random(2);
  std::vector<std::uint64_t> numbers(kFields * 4000, 1U << 31);
  for (std::size_t i = kFields; i < numbers.size(); ++i) {
    numbers[i] = numbers[i - kFields] + random.below(1U << 20) - (1U << 19);
  }
  const Data block = joined_numbers(numbers, 4);
  const core::FieldSearch search(study_of(block).records(4 * kFields));
  for (const bool is_big_endian : {false, true}) {
    const core::Fields fields = search.parts(is_big_endian);
    ASSERT_EQ(fields.size(), kFields);
    for (std::size_t i = 0; i < kFields; ++i) {
      EXPECT_EQ(fields[i].offset, 4 * i);
      EXPECT_FALSE(fields[i].is_big_endian);
    }
  }
}

TEST(Structs, TakeAboutTheSameInEitherByteOrder) {
  Random random(3);
  Data little;
  Data big;
  const auto put = [&](std::uint64_t number, std::size_t size) {
    const Data bytes = joined_numbers({number}, size);
    little.insert(little.end(), bytes.begin(), bytes.end());
    big.insert(big.end(), bytes.rbegin(), bytes.rend());
  };
  std::uint64_t time = 1'700'000'000'000;
  std::uint64_t cents = 100'000;
  for (int record = 0; record < 12000; ++record) {
    put(time += 1000 * random.below(50), 8);
    put(std::bit_cast<std::uint64_t>(static_cast<double>(cents += 5 * random.below(7) - 15) / 100),
        8);
    put(100 * (1 + random.below(40)), 4);
    put(random.below(2), 1);
    put(777 * random.below(9), 2);
  }
  const auto size = static_cast<double>(pack(little).size());
  EXPECT_NEAR(static_cast<double>(pack(big).size()), size, size / 20);
}

TEST(Signals, KeepTheirCarryFromAByteOfFewValues) {
  // 12 bits at the top of 24, as converters give them.
  std::vector<std::uint64_t> samples(100000);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const auto t = static_cast<double>(i);
    const double wave = std::sin(t / 41.3) + std::sin(t / 67.1) + std::sin(t / 29.7);
    samples[i] = static_cast<std::uint64_t>(std::llround(682 * wave)) << 12;
  }
  EXPECT_LT(pack(joined_numbers(samples, 3)).size(), samples.size() * 5 / 2 / 8);
}

}  // namespace
}  // namespace huff::test
