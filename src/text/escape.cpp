#include "text/escape.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cstdio>
#include <iterator>

#include "text/numbers.hpp"
#include "text/system.hpp"

namespace huff::text {
namespace {

namespace utf = boost::locale::utf;

struct Range {
  char32_t first;
  char32_t last;
};

template <std::size_t Count>
bool is_in(const std::array<Range, Count>& ranges, char32_t c) {
  return std::ranges::any_of(ranges,
                             [c](Range range) { return range.first <= c && c <= range.last; });
}

bool is_raw_byte(char32_t c) { return (c & ~char32_t{0xff}) == kRawByte; }

/// Controls, and what shows nothing or reorders its neighbours.
bool is_invisible(char32_t c) {
  static constexpr std::array<Range, 14> kRanges{{{0x7f, 0x9f},
                                                  {0xad, 0xad},
                                                  {0x34f, 0x34f},
                                                  {0x61c, 0x61c},
                                                  {0x115f, 0x1160},
                                                  {0x180b, 0x180f},
                                                  {0x200b, 0x200f},
                                                  {0x202a, 0x202e},
                                                  {0x2060, 0x206f},
                                                  {0x3164, 0x3164},
                                                  {0xfe00, 0xfe0f},
                                                  {0xfeff, 0xfeff},
                                                  {0xfff0, 0xffff},
                                                  {0xe0000, 0xe0fff}}};
  if (c < 0x7f) return c < ' ';
  return is_raw_byte(c) || is_space(c) || is_in(kRanges, c);
}

std::string hex(char32_t value, std::size_t least_digits) {
  std::string digits;
  for (; value != 0 || digits.size() < least_digits; value /= 16) {
    digits.insert(digits.begin(), "0123456789abcdef"[value % 16]);
  }
  return digits;
}

std::string escape_of(char32_t c) {
  if (c == '\n') return "\\n";
  if (c == '\r') return "\\r";
  if (c == '\t') return "\\t";
  if (c < 0x80 || is_raw_byte(c)) return "\\x" + hex(c & 0xff, 2);
  return "\\u{" + hex(c, 4) + "}";
}

}  // namespace

char32_t take_non_ascii(std::string_view& text) {
  const char* next = text.data();
  const utf::code_point character = utf::utf_traits<char>::decode(next, text.data() + text.size());
  if (character == utf::illegal || character == utf::incomplete) {
    const char32_t raw = kRawByte + static_cast<unsigned char>(text[0]);
    text.remove_prefix(1);
    return raw;
  }
  text.remove_prefix(static_cast<std::size_t>(next - text.data()));
  return character;
}

void append_non_ascii(std::string& text, char32_t character) {
  utf::utf_traits<char>::encode(character, std::back_inserter(text));
}

bool is_non_ascii_space(char32_t character) {
  static constexpr std::array<Range, 8> kRanges{{{0x85, 0x85},
                                                 {0xa0, 0xa0},
                                                 {0x1680, 0x1680},
                                                 {0x2000, 0x200a},
                                                 {0x2028, 0x2029},
                                                 {0x202f, 0x202f},
                                                 {0x205f, 0x205f},
                                                 {0x3000, 0x3000}}};

  return is_in(kRanges, character);
}

std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  while (!text.empty()) {
    const char32_t c = take_character(text);
    if (is_invisible(c)) {
      result += escape_of(c);
      continue;
    }
    if (c < 0x80 && special.find(static_cast<char>(c)) != std::string_view::npos) result += '\\';
    append_utf8(result, c);
  }
  return result;
}

std::string all_escaped(std::string_view text) {
  std::string result;
  while (!text.empty()) result += escape_of(take_character(text));
  return result;
}

std::string json_string(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const char32_t c = take_character(text);
    if (c <= 0xffff && is_invisible(c)) {
      result += "\\u" + hex(c, 4);
      continue;
    }
    if (c == '"' || c == '\\') result += '\\';
    append_utf8(result, c);
  }
  return result + '"';
}

std::size_t display_width(std::string_view text) {
  unsigned char all_bits = 0;
  for (const char c : text) all_bits |= static_cast<unsigned char>(c);
  return all_bits < 0x80 ? text.size() : terminal_width(text);
}

std::string decimal(long double value, int decimals) {
  std::array<char, 128> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*Lf", decimals, value);
  return without_trailing_zeros(digits.data());
}

}  // namespace huff::text
