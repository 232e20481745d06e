#include "huffcode/codes/check.hpp"

#include <algorithm>

namespace huff::teach {
namespace {

/// The given codeword of each of the input's symbols, or an empty one.
using Words = std::vector<std::string_view>;

/// Fills in all that does not depend on weights.
Words match_symbols(const GivenCode& code, const Alphabet& input, Verdict& verdict) {
  verdict.clash = find_clash(code);
  Words words;
  std::vector<bool> is_used(code.words.size());
  for (const std::optional<std::size_t> index : find_symbols(input, code)) {
    if (index) {
      is_used[*index] = true;
    } else {
      verdict.missing.push_back(input.names[words.size()]);
    }
    words.push_back(index ? std::string_view(code.words[*index]) : "");
  }
  for (std::size_t i = 0; i < is_used.size(); ++i) {
    if (!is_used[i]) verdict.unused.push_back(code.alphabet.names[i]);
  }
  if (verdict.clash || !verdict.missing.empty()) verdict.is_optimal = false;
  return words;
}

Weight cost_of(const Words& words, const Alphabet& input, const Source& source) {
  Weight cost = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    Weight part = 0;
    if (__builtin_mul_overflow(input.leaves[i].weight, Weight{words[i].size()}, &part) ||
        __builtin_add_overflow(cost, part, &cost)) {
      source.fail("the code's cost has more digits than the limit of 38");
    }
  }
  return cost;
}

Weight optimal_cost_of(const Alphabet& input, unsigned radix) {
  const std::vector<std::uint32_t> depths =
      core::Tree(input.leaves, core::TieRule::least_symbol, radix).leaf_depths();
  Weight cost = 0;
  for (std::size_t i = 0; i < depths.size(); ++i) {
    cost += input.leaves[i].weight * std::max(depths[i], 1U);
  }
  return cost;
}

bool has_words(const core::Tree& tree, const Words& words) {
  bool is_same = true;
  walk(tree, [&](core::Tree::Node node, std::string_view path) {
    if (is_same && tree.is_leaf(node)) is_same = words[node] == (path.empty() ? "0" : path);
  });
  return is_same;
}

std::optional<Convention> find_convention(const Words& words, const Alphabet& input,
                                          const Convention& preferred) {
  if (has_words(preferred.tree_for(input.leaves), words)) return preferred;
  std::optional<Convention> canonical;  // the last resort, as it says less about the joins
  for (const core::TieRule rule : all_rules()) {
    core::Tree tree(input.leaves, rule, preferred.radix);
    if (!std::ranges::equal(tree.leaf_depths(), words, {}, {}, &std::string_view::size)) continue;
    if (has_words(tree, words)) return Convention{rule, Numbering::first_is_zero, preferred.radix};
    tree.mirror();
    if (has_words(tree, words)) return Convention{rule, Numbering::last_is_zero, preferred.radix};
    if (!canonical && has_words(tree.canonical(input.leaves), words)) {
      canonical = {rule, Numbering::canonical, preferred.radix};
    }
  }
  return canonical;
}

}  // namespace

Verdict check_code(const GivenCode& code, const Alphabet& input, Convention preferred,
                   const Source& source) {
  Verdict verdict;
  const Words words = match_symbols(code, input, verdict);
  if (input.size() == 0) return verdict;
  verdict.unit = input.unit;
  verdict.optimal_cost = optimal_cost_of(input, code.radix);
  if (!verdict.missing.empty()) return verdict;
  verdict.cost = cost_of(words, input, source);
  verdict.is_optimal = !verdict.clash && verdict.cost == verdict.optimal_cost;
  if (!*verdict.is_optimal || !verdict.unused.empty()) return verdict;

  preferred.radix = code.radix;
  if (const auto found = find_convention(words, input, preferred)) verdict.flags = found->flags();
  return verdict;
}

Verdict check_lengths(const GivenCode& code, const Code& canonical) {
  Verdict verdict;
  const Words words = match_symbols(code, canonical.alphabet(), verdict);
  if (words.empty() || verdict.is_optimal.has_value()) return verdict;
  verdict.is_optimal =
      std::ranges::equal(canonical.tree().leaf_depths(), words, {}, {}, &std::string_view::size);
  if (!verdict.unused.empty() || !has_words(canonical.tree(), words)) return verdict;
  verdict.flags.emplace();
  if (code.radix != 2) verdict.flags = {"--radix", std::to_string(code.radix)};
  return verdict;
}

}  // namespace huff::teach
