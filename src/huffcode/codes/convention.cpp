#include "huffcode/codes/convention.hpp"

#include <algorithm>

#include "text/command_line.hpp"

namespace huff::teach {
namespace {

using core::TieRule;

struct NamedRule {
  std::string name;
  TieRule rule;
};

/// Some rules are here twice, and then the shorter name is first.
std::vector<NamedRule> named_rules() {
  std::vector<NamedRule> rules{{"least-symbol", TieRule::least_symbol},
                               {"first-seen", TieRule::first_seen},
                               {"left-child", TieRule::left_child},
                               {"newest-first", TieRule::newest_first},
                               {"heap", TieRule::heap}};
  for (const auto& [first, leaves] : {std::pair("ascending:", TieRule::Leaves::ascending),
                                      std::pair("descending:", TieRule::Leaves::descending),
                                      std::pair("input:", TieRule::Leaves::input)}) {
    for (const auto& [second, joined] : {std::pair("after:", TieRule::Joined::after),
                                         std::pair("before:", TieRule::Joined::before)}) {
      const std::string start = std::string(first) + second;
      rules.push_back({start + "oldest", {leaves, joined, TieRule::Age::oldest}});
      rules.push_back({start + "newest", {leaves, joined, TieRule::Age::newest}});
    }
  }
  return rules;
}

}  // namespace

const char* digit_noun(unsigned radix) { return radix == 2 ? "bit" : "digit"; }

core::Tree Convention::tree_for(std::span<const core::Leaf> leaves) const {
  core::Tree tree(leaves, rule, radix);
  if (numbering == Numbering::canonical) return tree.canonical(leaves);
  if (numbering == Numbering::last_is_zero) tree.mirror();
  return tree;
}

std::vector<std::string> Convention::flags() const {
  std::vector<std::string> flags{"--rule", rule_name(rule)};
  if (numbering == Numbering::last_is_zero) flags.insert(flags.end(), {"--first-bit", "1"});
  if (numbering == Numbering::canonical) flags.emplace_back("--canonical");
  if (radix != 2) flags.insert(flags.end(), {"--radix", std::to_string(radix)});
  return flags;
}

std::vector<TieRule> all_rules() {
  std::vector<TieRule> rules;
  for (const NamedRule& named : named_rules()) {
    if (std::ranges::find(rules, named.rule) == rules.end()) rules.push_back(named.rule);
  }
  return rules;
}

std::string rule_name(TieRule rule) {
  const std::vector<NamedRule> rules = named_rules();
  return std::ranges::find(rules, rule, &NamedRule::rule)->name;
}

TieRule parse_rule(std::string_view name) {
  for (const NamedRule& named : named_rules()) {
    if (named.name == name) return named.rule;
  }
  throw text::UsageError("unknown rule '" + std::string(name) +
                         "'; choose from least-symbol, first-seen, left-child, newest-first, heap, "
                         "or ascending|descending|input:after|before:oldest|newest");
}

}  // namespace huff::teach
