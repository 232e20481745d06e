// The choices that Huffman's algorithm leaves open, and their names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "code/tree.hpp"

namespace huff::teach {

inline constexpr std::string_view kDigits = "0123456789abcdefghijklmnopqrstuvwxyz";

/// The value of a digit in either case, or kDigits.size() if it is none.
inline unsigned digit_value(char32_t digit) {
  if (digit >= '0' && digit <= '9') return digit - '0';
  if (digit >= 'a' && digit <= 'z') return digit - 'a' + 10;
  if (digit >= 'A' && digit <= 'Z') return digit - 'A' + 10;
  return kDigits.size();
}

/// "bit" or "digit".
const char* digit_noun(unsigned radix);

enum class Numbering {
  first_is_zero,  ///< the trees of a join are numbered in the order taken
  last_is_zero,   ///< in the opposite order, so the first of two gets bit 1
  canonical,      ///< the same lengths, numbered as huff does
};

struct Convention {
  core::TieRule rule = core::TieRule::least_symbol;
  Numbering numbering = Numbering::first_is_zero;
  unsigned radix = 2;

  [[nodiscard]] core::Tree tree_for(std::span<const core::Leaf> leaves) const;
  /// The arguments that choose it.
  [[nodiscard]] std::vector<std::string> flags() const;
};

/// Each rule once, and those with a name of their own first.
std::vector<core::TieRule> all_rules();
std::string rule_name(core::TieRule rule);
/// Throws text::UsageError.
core::TieRule parse_rule(std::string_view name);

}  // namespace huff::teach
