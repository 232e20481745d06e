#include "huffcode/alphabet.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

constexpr char32_t kUnicodeEnd = 0x110000;

/// Takes what follows a backslash, and appends the character that it stands for.
bool take_escape(std::string_view& text, std::string& name) {
  constexpr std::string_view kLetters = "nrt\\'";
  if (text.empty()) return false;
  if (const std::size_t at = kLetters.find(text[0]); at != std::string_view::npos) {
    name += "\n\r\t\\'"[at];
    text.remove_prefix(1);
    return true;
  }
  const bool is_braced = text.starts_with("u{");
  if (!is_braced && !text.starts_with('x')) return false;
  text.remove_prefix(is_braced ? 2 : 1);
  const std::size_t size = is_braced ? text.find('}') : 2;
  if (size > text.size()) return false;
  const std::uint32_t value =
      text::parse_whole<std::uint32_t>(text.substr(0, size), 16).value_or(kUnicodeEnd);
  const bool is_surrogate = value >= 0xd800 && value < 0xe000;
  if (value >= kUnicodeEnd || is_surrogate) return false;
  text::append_utf8(name, value);
  text.remove_prefix(size + (is_braced ? 1 : 0));
  return true;
}

}  // namespace

std::string name_of(char32_t symbol, SymbolKind kind) {
  std::string name;
  if (kind == SymbolKind::bytes) {
    name += static_cast<char>(symbol);
  } else {
    text::append_utf8(name, symbol);
  }
  return name;
}

std::string quoted_name(std::string_view name) {
  std::string inside = text::escaped(name, "\\'");
  // A combining mark alone would sit on the quote.
  if (!name.empty() && text::display_width(inside) == 0) inside = text::all_escaped(name);
  return '\'' + inside + '\'';
}

std::optional<std::string> unquoted_name(std::string_view text) {
  if (text.size() < 3 || !text.starts_with('\'') || !text.ends_with('\'')) return std::nullopt;
  text = text.substr(1, text.size() - 2);
  if (text.size() == 1) return std::string(text);  // even a quote or a backslash
  std::string name;
  while (!text.empty()) {
    const char next = text[0];
    text.remove_prefix(1);
    if (next != '\\') {
      name += next;
    } else if (!take_escape(text, name)) {
      return std::nullopt;
    }
  }
  return name;
}

std::string shown_name(const std::string& name) {
  const auto is_plain_ascii = [](char c) {
    return c > ' ' && c < 0x7f && c != '\'' && c != '"' && c != '\\';
  };
  if (std::ranges::all_of(name, is_plain_ascii)) return name;
  const std::string quoted = quoted_name(name);
  const bool is_plain =
      quoted.size() == name.size() + 2 && name.find_first_of(" \"") == std::string::npos;
  return is_plain ? name : quoted;
}

std::string Alphabet::number(core::Weight weight) const {
  std::string digits;
  for (; weight > UINT64_MAX; weight /= 10) {
    digits.insert(digits.begin(), static_cast<char>('0' + weight % 10));
  }
  digits.insert(0, std::to_string(static_cast<std::uint64_t>(weight)));
  if (decimals == 0) return digits;
  if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
  digits.insert(digits.size() - decimals, 1, '.');
  return text::without_trailing_zeros(std::move(digits));
}

Counter::Counter(SymbolKind kind) : kind_(kind), counts_(256) {}

Alphabet Counter::alphabet() const {
  Alphabet alphabet;
  alphabet.kind = kind_;
  alphabet.original_bits = 0;
  for (const char32_t symbol : seen_) {
    alphabet.names.push_back(name_of(symbol, kind_));
    alphabet.leaves.push_back({counts_[symbol], symbol});
    *alphabet.original_bits += core::Weight{counts_[symbol]} * 8 * alphabet.names.back().size();
  }
  return alphabet;
}

}  // namespace huff::teach
