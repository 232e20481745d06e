#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "block/table.hpp"
#include "code/tree.hpp"
#include "kernels/kernel.hpp"
#include "plan/estimate.hpp"
#include "support/samples.hpp"

namespace huff::test {
namespace {

using core::CodeLengths;
using core::Histogram;

/// Small ranges give many ties.
Histogram random_counts(Random& random) {
  Histogram counts{};
  const std::size_t range = std::size_t{1} << random.below(13);
  for (std::size_t i = random.below(600) + 1; i > 0; --i) {
    counts[random.below(256)] =
        static_cast<std::uint32_t>(1 + random.below(1 + random.below(range)));
  }
  return counts;
}

/// The optimal cost is the sum of all joins' weights, whatever the ties.
std::uint64_t optimal_bits(const Histogram& counts) {
  std::multiset<std::uint64_t> forest(counts.begin(), counts.end());
  forest.erase(0);
  std::uint64_t bits = 0;
  while (forest.size() > 1) {
    const std::uint64_t joined =
        forest.extract(forest.begin()).value() + forest.extract(forest.begin()).value();
    forest.insert(joined);
    bits += joined;
  }
  return bits;
}

TEST(Lengths, TheFastRoutineEqualsTheTreeBuilderAndIsOptimal) {
  Random random(1);
  for (int round = 0; round < 3000; ++round) {
    const Histogram counts = random_counts(random);
    std::array<std::uint64_t, 256> wide{};
    std::ranges::copy(counts, wide.begin());
    const CodeLengths lengths = core::block_code_lengths(counts);
    ASSERT_EQ(lengths, core::whole_input_code_lengths(wide)) << "round " << round;
    ASSERT_EQ(core::coded_bits(counts, lengths), optimal_bits(counts)) << "round " << round;
  }
}

TEST(Lengths, TiesGoToTheTreeWithTheLeastSymbol) {
  // a and b join first. That tree ties with c and d, and holds the least symbol, so it joins c.
  const CodeLengths lengths = core::block_code_lengths(std::array<std::uint32_t, 4>{1, 1, 2, 2});
  EXPECT_EQ(Data(lengths.begin(), lengths.begin() + 4), (Data{3, 3, 2, 1}));
}

TEST(Lengths, CountsNearTwoToThe64ReachNinetyBits) {
  std::array<std::uint64_t, 256> counts{1, 1};
  for (std::size_t i = 2; i < 91; ++i) counts[i] = counts[i - 1] + counts[i - 2];
  EXPECT_EQ(std::ranges::max(core::whole_input_code_lengths(counts)), 90);
}

TEST(Tree, EveryRuleIsOptimalAndItsCanonicalFormKeepsTheLengths) {
  using core::TieRule;
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    const Histogram counts = random_counts(random);
    std::vector<core::Leaf> leaves;
    for (unsigned symbol = 0; symbol < 256; ++symbol) {
      if (counts[symbol] != 0) leaves.push_back({counts[symbol], symbol});
    }
    random.shuffle(leaves);
    for (const TieRule rule :
         {TieRule::least_symbol, TieRule::first_seen, TieRule::left_child, TieRule::newest_first}) {
      const core::Tree tree(leaves, rule);
      const std::vector<std::uint32_t> depths = tree.leaf_depths();
      std::uint64_t bits = 0;
      for (std::size_t i = 0; i < leaves.size(); ++i) {
        bits += std::uint64_t{counts[leaves[i].symbol]} * depths[i];
      }
      ASSERT_EQ(bits, optimal_bits(counts));
      ASSERT_EQ(tree.canonical(leaves).leaf_depths(), depths);
    }
  }
}

TEST(CanonicalCode, NumbersCodesByLengthAndThenBySymbol) {
  const auto codes = core::CanonicalCode(CodeLengths{3, 1, 3, 0, 2}).codes();
  EXPECT_EQ(std::vector(codes.begin(), codes.begin() + 5),
            (std::vector<std::uint64_t>{0b110, 0b0, 0b111, 0, 0b10}));
}

TEST(CanonicalCode, KnowsWhetherItIsComplete) {
  CodeLengths flat;
  flat.fill(8);
  EXPECT_TRUE(core::CanonicalCode(flat).is_complete());
  EXPECT_TRUE(core::CanonicalCode(CodeLengths{1, 1}).is_complete());
  for (const CodeLengths& lengths : {CodeLengths{}, CodeLengths{1}, CodeLengths{1, 2},
                                     CodeLengths{1, 1, 1}, CodeLengths{1, 1, 96}}) {
    EXPECT_FALSE(core::CanonicalCode(lengths).is_complete());
  }
}

TEST(Table, RoundTripsUnderEveryPredictor) {
  using core::LengthPredictor;
  Random random(3);
  CodeLengths previous{};
  for (int round = 0; round < 500; ++round) {
    const CodeLengths lengths = core::block_code_lengths(random_counts(random));
    if (lengths == CodeLengths{}) continue;
    for (const LengthPredictor predictor :
         {LengthPredictor::none, LengthPredictor::neighbour, LengthPredictor::previous_table}) {
      const core::PackedTable table(lengths, previous, predictor);
      Data bytes((table.bits() + 7) / 8);
      core::BitWriter writer(bytes);
      table.write(writer);
      core::BitReader reader(bytes);
      ASSERT_EQ(core::read_table(reader, previous).lengths(), lengths);
      ASSERT_EQ(reader.position(), table.bits());
    }
    previous = lengths;
  }
}

std::uint64_t estimate_of(const Histogram& counts) {
  return core::estimated_code_bits(core::kPortableKernel.survey.summarize(counts));
}

TEST(Estimate, LogarithmsKeepTheirStatedPrecision) {
  for (std::int32_t n = 1; n <= 1 << 24; n += 1 + n / 1000) {
    ASSERT_NEAR(core::fixed_log2(n) / 32768.0, std::log2(n), 0.002) << n;
  }
}

TEST(Estimate, ASmallSampleOfNoiseDoesNotSeemCompressible) {
  for (const std::size_t size : {100U, 200U, 400U, 2000U}) {
    std::uint64_t bits = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      const Histogram counts = core::kPortableKernel.count(noise(size, seed));
      bits += core::extrapolated_bits(core::kPortableKernel.survey.summarize(counts), kMiB);
    }
    EXPECT_GT(static_cast<double>(bits) / 20 / kMiB, 7.75) << size;
  }
}

TEST(Estimate, IsTheEntropyOfABalancedSource) {
  const Histogram counts{300000, 250000, 200000, 100000, 77};
  double entropy = 0;
  for (const double count : std::span(counts).first(5)) {
    entropy += count * std::log2(850077 / count);
  }
  EXPECT_NEAR(static_cast<double>(estimate_of(counts)), entropy, 850077 / 1000.0);
}

TEST(Estimate, ChargesEachDominantSymbolAWholeBit) {
  const Histogram counts{96000, 3999, 1};
  EXPECT_EQ(estimate_of(counts), 96000 + 2 * 4000);
}

}  // namespace
}  // namespace huff::test
