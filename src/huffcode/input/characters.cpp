#include "huffcode/input/characters.hpp"

#include <array>
#include <optional>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/grid.hpp"
#include "huffcode/input/quantity.hpp"
#include "huffcode/input/tokens.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

constexpr std::u32string_view kUprights = U"│┃║┆┇┊┋╎╏";

bool draws_boxes(char32_t c) { return c >= U'─' && c <= U'╿'; }

bool is_upright(char32_t c) {
  return draws_boxes(c) && kUprights.find(c) != std::u32string_view::npos;
}

/// Empty if the character has no plainer form.
std::optional<std::string> plain_form(char32_t c) {
  static constexpr std::array<std::pair<std::u32string_view, std::string_view>, 7> kForms{{
      {U"、،", ","},
      {U"؛", ";"},
      {U"。٫", "."},
      {U"٪", "%"},
      {U"–—−", "-"},
      {U"→⇒", "->"},
      {U"\u200b\u200e\u200f\u2060\ufeff", ""},
  }};
  // Most letters are here: Latin, Greek, Cyrillic and Hebrew, and then those of East Asia.
  if (c < U'\u0600' || (c > U'。' && c < U'\ufeff')) return std::nullopt;
  for (const auto& [typeset, plain] : kForms) {
    if (typeset.find(c) != std::u32string_view::npos) return std::string(plain);
  }
  if (draws_boxes(c)) return is_upright(c) ? "|" : "-";
  for (const char32_t zero : {U'\u0660', U'\u06f0', U'\u0966'}) {  // Arabic, Persian, Devanagari
    if (c >= zero && c <= zero + 9) return std::string(1, static_cast<char>('0' + c - zero));
  }
  const bool is_letter = (c >= U'Ａ' && c <= U'Ｚ') || (c >= U'ａ' && c <= U'ｚ');
  if (c < U'！' || c > U'～' || is_letter) return std::nullopt;
  return std::string(1, static_cast<char>('!' + c - U'！'));
}

constexpr std::string_view kBetweenCells = ",;:=|\t";

bool is_at_boundary(std::string_view text) {
  if (text.empty()) return true;
  const char32_t next = text::take_character(text);
  const std::string plain = plain_character(next);
  return text::is_space(next) || (!plain.empty() && is_among(kBetweenCells, plain[0]));
}

}  // namespace

std::string plain_character(char32_t c) {
  return plain_form(c).value_or(name_of(c, SymbolKind::characters));
}

std::string plain_line(std::string_view line) {
  std::string plain;
  Cells scratch;
  bool starts_cell = true;
  bool is_in_box = false;
  while (!line.empty()) {
    const std::string_view start = line;
    const bool is_quoted = starts_cell && take_quoted(line, scratch).has_value();
    const char32_t c = is_quoted ? U'"' : text::take_character(line);
    std::optional<std::string> form = plain_form(c);
    if (c == '|' && is_in_box) form = "\\|";
    is_in_box |= is_upright(c);
    const bool is_symbol = form && c != '|' && !is_upright(c) && !has_digit(*form) && starts_cell &&
                           is_at_boundary(line);
    const std::string_view next =
        form && !is_symbol ? *form : start.substr(0, start.size() - line.size());
    plain += next;
    if (next.empty() || (text::is_space(c) && c != '\t')) continue;
    starts_cell = is_among(kBetweenCells, next[0]) || is_among(kOpenings, next[0]);
  }
  return plain;
}

std::size_t typeset_mark_size(std::string_view text) {
  static constexpr std::array<std::string_view, 4> kMarks{"→", "：", "– ", "— "};
  for (const std::string_view mark : kMarks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

bool are_in_one_box(std::string_view a, std::string_view b) {
  return std::ranges::any_of(kUprights, [&](char32_t upright) {
    const std::string stroke = name_of(upright, SymbolKind::characters);
    return a.find(stroke) != std::string_view::npos && b.find(stroke) != std::string_view::npos;
  });
}

std::string_view plain_fraction(std::string_view text) {
  static constexpr std::u32string_view kSigns = U"½⅓⅔¼¾⅛⅜⅝⅞";
  static constexpr std::string_view kFractions = "1/2 1/3 2/3 1/4 3/4 1/8 3/8 5/8 7/8";
  if (text.empty() || is_ascii(text.substr(0, 1))) return text;
  std::string_view rest = text;
  const std::size_t at = kSigns.find(text::take_character(rest));
  return at < kSigns.size() && rest.empty() ? kFractions.substr(4 * at, 3) : text;
}

}  // namespace huff::teach
