#include "huffcode/input/decoration.hpp"

#include <algorithm>

#include "huffcode/input/fields.hpp"
#include "huffcode/input/quantity.hpp"

namespace huff::teach {
namespace {

/// `Columns 1 through 7`, `Columns 8 and 9` or `Column 8`.
bool heads_columns(const Line& line) {
  if (!trimmed(line.text).starts_with("Column")) return false;
  const std::string words = plain_words(line.text);
  return has_number(line.text) &&
         (words == "columns through" || words == "columns and" || words == "column");
}

void remove_column_headings(std::vector<Line>& lines, Source& source) {
  const auto start = std::span(lines).first(std::min<std::size_t>(lines.size(), 3));
  const auto first = std::ranges::find_if(
      start, [](const Line& line) { return trimmed(line.text).starts_with("Columns 1 through "); });
  if (first == start.end()) return;
  source.note(first->number, cited(trimmed(first->text)) + " and lines like it are not used");
  std::erase_if(lines, heads_columns);
}

void remove_series_footer(std::vector<Line>& lines, Source& source) {
  if (lines.size() < 2) return;
  const std::string_view last = trimmed(lines.back().text);
  // A series that pandas has cut short also gives its length, and must stay an error.
  if (!(last.starts_with("dtype: ") || last.starts_with("Name: ")) ||
      !(last.ends_with("dtype: int64") || last.ends_with("dtype: float64")) ||
      last.find("Length: ") != std::string_view::npos) {
    return;
  }
  source.note(lines.back().number, cited(last) + " is not used");
  lines.pop_back();
}

/// A bullet and the rest of its line.
struct Bulleted {
  explicit Bulleted(std::string_view line) : rest(trimmed(line)), bullet(take_word(rest)) {
    skip_space(rest);
  }

  std::string_view rest;
  std::string_view bullet;
};

bool is_bullet(std::string_view word) { return word == "-" || word == "*" || word == "•"; }

/// Before a marked pair only: elsewhere, `1.` is a cell, which can be a symbol or an index.
bool is_numbered(const Bulleted& item, std::size_t number) {
  const std::string digits = std::to_string(number);
  if (item.bullet != digits + '.' && item.bullet != digits + ')') return false;
  const std::size_t mark = item.rest.find_first_of(":=");
  return mark > 0 && mark != std::string_view::npos;
}

void remove_bullets(std::span<Line> lines, Source& source) {
  const auto is_heading = [](const Line& line) {
    return !is_bullet(Bulleted(line.text).bullet) && !has_digit(line.text);
  };
  lines = {std::ranges::find_if_not(lines, is_heading), lines.end()};
  if (lines.size() < 2) return;
  const std::string_view first = Bulleted(lines[0].text).bullet;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Bulleted item(lines[i].text);
    if (is_bullet(first) ? item.bullet != first || item.rest.empty() : !is_numbered(item, i + 1)) {
      return;
    }
  }
  source.note(lines[0].number, cited(first) + " is taken as a bullet, as on each line below");
  for (Line& line : lines) line.text = Bulleted(line.text).rest;
}

}  // namespace

void remove_decoration(std::vector<Line>& lines, Source& source) {
  remove_column_headings(lines, source);
  remove_series_footer(lines, source);
  remove_bullets(lines, source);
}

}  // namespace huff::teach
