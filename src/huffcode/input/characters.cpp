#include "huffcode/input/characters.hpp"

#include <array>
#include <functional>
#include <optional>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/grid.hpp"
#include "huffcode/input/quantity.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

bool is_upright(char32_t c) {
  return std::u32string_view(U"│┃║┆┇┊┋╎╏").find(c) != std::u32string_view::npos;
}

/// Empty if the character has no plainer form.
std::optional<std::string> plain_form(char32_t c) {
  static constexpr std::array<std::pair<std::u32string_view, std::string_view>, 7> kForms{{
      {U"、،", ","},
      {U"؛", ";"},
      {U"。٫", "."},
      {U"٪", "%"},
      {U"–—−", "-"},
      {U"→⇒", "="},
      {U"\u200b\u200e\u200f\u2060\ufeff", ""},
  }};
  // Most letters are here: Latin, Greek, Cyrillic and Hebrew, and then those of East Asia.
  if (c < U'\u0600' || (c > U'。' && c < U'\ufeff')) return std::nullopt;
  for (const auto& [typeset, plain] : kForms) {
    if (typeset.find(c) != std::u32string_view::npos) return std::string(plain);
  }
  if (c >= U'─' && c <= U'╿') return is_upright(c) ? "|" : "-";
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
  return text::is_space(next) || has_any(plain_character(next), kBetweenCells);
}

/// Where the label of a row such as `p：5，3` ends, or null. Its full-width colon has a space built
/// in, unlike that of a time such as `12：30`.
const char* end_of_label(std::string_view line) {
  constexpr std::string_view kColon = "：";
  const std::size_t at = line.find(kColon);
  if (at == std::string_view::npos || at == 0 || at != line.rfind(kColon)) return nullptr;
  const std::string_view cells = line.substr(at + kColon.size());
  if (has_digit(line.substr(at - 1, 1)) || is_at_boundary(cells)) return nullptr;
  std::string_view rest = trimmed(cells);
  while (!is_at_boundary(rest)) text::take_character(rest);
  return rest.empty() ? nullptr : cells.data();
}

}  // namespace

std::string plain_character(char32_t c) {
  return plain_form(c).value_or(name_of(c, SymbolKind::characters));
}

void PlainText::add_line(std::string_view line) {
  origins_.push_back({text_.size(), line.data()});
  const char* const label_end = end_of_label(line);
  Cells scratch;
  bool starts_cell = true;
  bool is_in_box = false;
  while (!line.empty()) {
    const std::string_view start = line;
    const bool is_quoted = (starts_cell || text_.ends_with(' ')) && take_quoted(line, scratch);
    const char32_t c = is_quoted ? U'"' : text::take_character(line);
    const std::optional<std::string> form = plain_form(c);
    // In a box, the strokes become the bars, so a bar that was there is escaped as in Markdown.
    if (c == '|' && is_in_box) {
      text_ += '\\';
      origins_.push_back({text_.size(), start.data()});
    }
    is_in_box |= is_upright(c);
    if (form && (!starts_cell || is_upright(c) || has_digit(*form) || !is_at_boundary(line))) {
      add_form(*form, line);
    } else {
      text_ += start.substr(0, start.size() - line.size());
    }
    if (form == "" || (text::is_space(c) && c != '\t')) continue;
    starts_cell = is_among(kBetweenCells, text_.back()) || is_among("[{(", text_.back());
    if (line.data() == label_end) add_form(" ", line);
  }
  text_ += '\n';
}

void PlainText::add_form(std::string_view form, std::string_view rest) {
  text_ += form;
  origins_.push_back({text_.size(), rest.data()});
}

std::string_view PlainText::as_written(std::string_view part) const {
  const std::less<> is_before;
  if (is_before(part.data(), text_.data()) ||
      !is_before(part.data(), text_.data() + text_.size())) {
    return part;
  }
  const auto written_at = [&](std::size_t offset) {
    const Origin& origin = std::ranges::upper_bound(origins_, offset, {}, &Origin::offset)[-1];
    return origin.written + (offset - origin.offset);
  };
  const auto start = static_cast<std::size_t>(part.data() - text_.data());
  return {written_at(start), written_at(start + part.size())};
}

bool is_typeset(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return false;
  while (!text.empty()) {
    if (plain_form(text::take_character(text))) return true;
  }
  return false;
}

std::string_view typeset_separator(std::string_view line) {
  line = trimmed(line);
  for (std::string_view rest = line; !rest.empty();) {
    const std::string_view start = rest;
    const std::string form = plain_form(text::take_character(rest)).value_or("");
    const bool is_inside = start.size() < line.size() && !rest.empty();
    if (is_inside && has_any(form, ",;=|") && typeset_mark_size(start) == 0) {
      return start.substr(0, start.size() - rest.size());
    }
  }
  return {};
}

std::size_t typeset_mark_size(std::string_view text) {
  static constexpr std::array<std::string_view, 4> kMarks{"→", "：", "– ", "— "};
  for (const std::string_view mark : kMarks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

std::string_view plain_fraction(std::string_view text) {
  static constexpr std::u32string_view kSigns = U"½⅓⅔¼¾⅛⅜⅝⅞";
  static constexpr std::string_view kFractions = "1/2 1/3 2/3 1/4 3/4 1/8 3/8 5/8 7/8";
  if (text.empty() || is_visible_ascii(text[0])) return text;
  std::string_view rest = text;
  const std::size_t at = kSigns.find(text::take_character(rest));
  return at < kSigns.size() && rest.empty() ? kFractions.substr(4 * at, 3) : text;
}

}  // namespace huff::teach
