// Keeps users' text as text in a terminal and in JSON. Both programs use this.
#pragma once

#include <string>
#include <string_view>

namespace huff::text {

/// A byte that is not part of valid UTF-8 reads as this plus its value: a lone surrogate, which no
/// valid text holds. Python's "surrogateescape" does the same.
inline constexpr char32_t kRawByte = 0xdc00;

// The rarer halves of the three functions below.
char32_t take_non_ascii(std::string_view& text);
void append_non_ascii(std::string& text, char32_t character);
bool is_non_ascii_space(char32_t character);

/// Removes the first character, or raw byte, from `text`, which must not be empty.
inline char32_t take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first >= 0x80) return take_non_ascii(text);
  text.remove_prefix(1);
  return first;
}

inline void append_utf8(std::string& text, char32_t character) {
  if (character >= 0x80) return append_non_ascii(text, character);
  text += static_cast<char>(character);
}

/// Unicode's White_Space.
inline bool is_space(char32_t character) {
  if (character >= 0x80) return is_non_ascii_space(character);
  return character == ' ' || (character >= '\t' && character <= '\r');
}

/// Replaces raw bytes, control characters and other invisible ones by escapes such as \n, \xff and
/// \u{200b}. Puts a backslash before each character of `special`.
std::string escaped(std::string_view text, std::string_view special = {});

/// An escape for every character.
std::string all_escaped(std::string_view text);

/// With its quotes. A raw byte becomes \udcXX.
std::string json_string(std::string_view text);

/// The columns that escaped text takes in a terminal.
std::size_t display_width(std::string_view text);

/// `value` with up to `decimals` digits after the point, and no trailing zeros.
std::string decimal(long double value, int decimals);

}  // namespace huff::text
