#include "huffcode/codes/names.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

std::optional<std::uint32_t> take_hex(std::string_view& text, std::size_t size) {
  if (size > text.size()) return std::nullopt;
  const auto value = text::parse_whole<std::uint32_t>(text.substr(0, size), 16);
  text.remove_prefix(size);
  return value;
}

/// Takes what follows \u: four digits, a surrogate pair as in JSON, or digits in braces.
std::optional<std::uint32_t> take_unicode(std::string_view& text) {
  if (text.starts_with('{')) {
    text.remove_prefix(1);
    const auto value = take_hex(text, text.find('}'));
    if (value) text.remove_prefix(1);
    return value;
  }
  const auto high = take_hex(text, 4);
  if (!high || *high >> 10 != 0x36 || !text.starts_with("\\u")) return high;
  text.remove_prefix(2);
  const auto low = take_hex(text, 4);
  if (!low || *low >> 10 != 0x37) return std::nullopt;
  return 0x10000 + ((*high & 0x3ffU) << 10) + (*low & 0x3ffU);
}

/// Takes what follows a backslash.
std::optional<char32_t> take_escaped_character(std::string_view& text, Escapes escapes) {
  using namespace std::string_view_literals;
  if (text.empty()) return std::nullopt;
  const char letter = text[0];
  const bool is_own =
      R"(nrt\'x)"sv.find(letter) != std::string_view::npos || text.starts_with("u{");
  if (escapes == Escapes::own && !is_own) return std::nullopt;
  text.remove_prefix(1);
  if (const std::size_t at = R"(nrtbf0\/'")"sv.find(letter); at != std::string_view::npos) {
    return static_cast<char32_t>("\n\r\t\b\f\0\\/'\""sv[at]);
  }
  std::optional<std::uint32_t> value;
  if (letter == 'x' || letter == 'U') value = take_hex(text, letter == 'x' ? 2 : 8);
  if (letter == 'u') value = take_unicode(text);
  if (!value || *value >= 0x110000 || *value >> 11 == 0x1b) return std::nullopt;
  return *value;
}

}  // namespace

std::optional<std::string> unescaped(std::string_view text, Escapes escapes) {
  std::string result;
  while (!text.empty()) {
    const char next = text[0];
    text.remove_prefix(1);
    if (next != '\\') {
      result += next;
    } else if (const std::optional<char32_t> character = take_escaped_character(text, escapes)) {
      text::append_utf8(result, *character);
    } else {
      return std::nullopt;
    }
  }
  return result;
}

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
  return unescaped(text, Escapes::own);
}

bool is_plain_ascii(std::string_view name) {
  return std::ranges::all_of(
      name, [](char c) { return c > ' ' && c < 0x7f && c != '\'' && c != '"' && c != '\\'; });
}

std::string shown_name(const std::string& name) {
  if (is_plain_ascii(name)) return name;
  const std::string quoted = quoted_name(name);
  const bool is_plain =
      quoted.size() == name.size() + 2 && name.find_first_of(" \"") == std::string::npos;
  return is_plain ? name : quoted;
}

bool names_space(std::string_view name) {
  if (name == "␣") return true;
  std::string letters;
  for (const char c : name.substr(0, sizeof "<<space>>")) {
    const auto lower = static_cast<char>(c | ('a' - 'A'));
    if (lower >= 'a' && lower <= 'z') {
      letters += lower;
    } else if (static_cast<unsigned char>(c) > '~' || (c >= '0' && c <= '9')) {
      return false;
    }
  }
  return letters == "space" || letters == "sp";
}

std::size_t character_count(std::string_view name) {
  const auto starts_character = [](unsigned char byte) { return (byte & 0xc0U) != 0x80; };
  return static_cast<std::size_t>(std::ranges::count_if(name, starts_character));
}

}  // namespace huff::teach
