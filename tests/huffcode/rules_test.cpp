// Every convention, on random weights with many ties.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <tuple>

#include "huffcode/codes/check.hpp"

namespace huff::teach {
namespace {

using core::TieRule;

Alphabet random_alphabet(std::mt19937& random) {
  Alphabet alphabet;
  std::string letters = "abcdefghijkl";
  for (auto count = 2 + random() % 11; count > 0; --count) {
    const std::size_t at = random() % letters.size();
    alphabet.add(letters.substr(at, 1), random() % 4);
    letters.erase(at, 1);
  }
  alphabet.order_by_name();
  return alphabet;
}

std::vector<std::string> words_under(const Convention& convention, const Alphabet& alphabet) {
  const Code code(alphabet, convention, Source::from_text("", "in"));
  std::vector<std::string> words;
  for (std::size_t i = 0; i < alphabet.size(); ++i) words.emplace_back(code.word(i));
  return words;
}

/// LEAVES:JOINED:AGE as the manual words it, sorting the whole forest for each join.
std::vector<std::string> words_by_sorting(const Alphabet& alphabet, TieRule rule, unsigned radix) {
  using Sapling = std::tuple<Weight, int, int, std::vector<std::size_t>>;
  std::vector<Sapling> forest;
  for (std::size_t i = 0; i < alphabet.size() || (i - 1) % (radix - 1) != 0; ++i) {
    const core::Leaf leaf =
        i < alphabet.size() ? alphabet.leaves[i] : core::Leaf{0, static_cast<std::uint32_t>(i)};
    const auto place = static_cast<int>(rule.leaves == TieRule::Leaves::input ? i : leaf.symbol);
    forest.emplace_back(leaf.weight, 0, rule.leaves == TieRule::Leaves::descending ? -place : place,
                        std::vector{i});
  }
  std::vector<std::string> words(forest.size());
  for (int age = 0; forest.size() > 1; ++age) {
    std::ranges::sort(forest);
    Sapling parent(0, rule.joined == TieRule::Joined::after ? 1 : -1,
                   rule.age == TieRule::Age::oldest ? age : -age, {});
    for (unsigned digit = 0; digit < radix; ++digit) {
      std::get<0>(parent) += std::get<0>(forest[digit]);
      for (const std::size_t leaf : std::get<3>(forest[digit])) {
        words[leaf].insert(0, 1, kDigits[digit]);
        std::get<3>(parent).push_back(leaf);
      }
    }
    forest.erase(forest.begin(), forest.begin() + radix);
    forest.push_back(parent);
  }
  words.resize(alphabet.size());
  return words;
}

TEST(HuffcodeRules, ThoseOfThreePartsDoWhatTheySay) {
  EXPECT_EQ(parse_rule("input:after:oldest"), TieRule::first_seen);
  EXPECT_EQ(parse_rule("descending:before:newest"), TieRule::newest_first);
  std::mt19937 random(1);
  for (unsigned round = 0; round < 60; ++round) {
    const Alphabet alphabet = random_alphabet(random);
    const unsigned radix = 2 + round % 4;
    for (const TieRule rule : all_rules()) {
      if (rule.joined != TieRule::Joined::after && rule.joined != TieRule::Joined::before) continue;
      ASSERT_EQ(words_under({rule, Numbering::first_is_zero, radix}, alphabet),
                words_by_sorting(alphabet, rule, radix))
          << rule_name(rule);
    }
  }
}

Convention convention_of(const std::vector<std::string>& flags, unsigned radix) {
  Convention convention{parse_rule(flags.at(1)), Numbering::first_is_zero, radix};
  if (std::ranges::count(flags, "--first-bit") > 0) convention.numbering = Numbering::last_is_zero;
  if (std::ranges::count(flags, "--canonical") > 0) convention.numbering = Numbering::canonical;
  return convention;
}

TEST(HuffcodeRules, CheckFindsEachCodeOptimalAndNamesFlagsThatGiveIt) {
  std::mt19937 random(2);
  const Source source = Source::from_text("", "in");
  for (unsigned round = 0; round < 30; ++round) {
    const Alphabet alphabet = random_alphabet(random);
    for (const TieRule rule : all_rules()) {
      const Convention convention{rule, static_cast<Numbering>(random() % 3), 2 + round % 3};
      const GivenCode code{alphabet, words_under(convention, alphabet), convention.radix};
      const Verdict verdict = check_code(code, alphabet, {}, source);
      ASSERT_EQ(verdict.is_optimal, true);
      ASSERT_EQ(words_under(convention_of(verdict.flags.value(), code.radix), alphabet),
                code.words);
      const Code rebuilt = prefix_code(code, source);
      for (std::size_t i = 0; i < alphabet.size(); ++i) ASSERT_EQ(rebuilt.word(i), code.words[i]);
    }
  }
}

}  // namespace
}  // namespace huff::teach
