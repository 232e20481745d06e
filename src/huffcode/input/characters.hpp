// The one place that knows the typeset forms of punctuation and digits.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "text/escape.hpp"

namespace huff::teach {

inline bool is_visible_ascii(char c) { return c > ' ' && c < 0x7f; }

/// The size of the white-space character that `text` starts with, or 0. `text` must not be empty,
/// but can start within a character.
inline std::size_t space_size(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return text::is_space(first) ? 1 : 0;
  // The others are U+0085, U+00A0 and some from U+1680 to U+3000, so most letters need no decoding.
  if (first != 0xc2 && (first < 0xe1 || first > 0xe3)) return 0;
  std::string_view rest = text;
  return text::is_space(text::take_character(rest)) ? text.size() - rest.size() : 0;
}

/// For so few characters, a loop is quicker than the call that `find` makes.
inline bool is_among(std::string_view characters, char c) {
  return std::ranges::find(characters, c) != characters.end();
}

inline bool has_only(std::string_view text, std::string_view characters) {
  return text.find_first_not_of(characters) == std::string_view::npos;
}

inline bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

/// The character's plain form, or else the character itself.
std::string plain_character(char32_t c);

/// Lines with ASCII for their box drawing, full-width signs, arrows, dashes and digits, and without
/// zero-width characters. What is in quotes stays, and so does a sign that is a whole cell.
class PlainText {
 public:
  /// `line` must outlive this.
  void add_line(std::string_view line);
  /// Each line is followed by a line feed.
  [[nodiscard]] std::string_view text() const { return text_; }
  /// What a part of text() was made from. Any other view is returned as it is.
  [[nodiscard]] std::string_view as_written(std::string_view part) const;

 private:
  /// From `offset` on, the text is a copy of `written`.
  struct Origin {
    std::size_t offset;
    const char* written;
  };

  /// `rest` is what follows in the line as it is written.
  void add_form(std::string_view form, std::string_view rest);

  std::string text_;
  std::vector<Origin> origins_;
};

/// Whether any of its characters has a plainer form.
bool is_typeset(std::string_view text);

/// The first stroke of a box, or sign such as a full-width comma, with text on both sides of it.
/// Empty if there is none.
std::string_view typeset_separator(std::string_view line);

/// The size of the arrow, full-width colon or dash that `text` starts with, or 0. These are so
/// common between a symbol and its value that they work in a line that is not made plain.
std::size_t typeset_mark_size(std::string_view text);

/// Such as 1/2 for ½, and otherwise `text` itself.
std::string_view plain_fraction(std::string_view text);

}  // namespace huff::teach
