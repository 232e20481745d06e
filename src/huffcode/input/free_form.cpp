// The syntaxes of lists that people type, in which no one character separates all cells.
#include <array>

#include "huffcode/codes/names.hpp"
#include "huffcode/input/characters.hpp"
#include "huffcode/input/grid.hpp"
#include "huffcode/input/number.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

bool starts_with_separator(std::string_view text) {
  return text.starts_with(',') || text.starts_with(';');
}

bool at_cell_end(std::string_view text) {
  return text.empty() || starts_with_separator(text) || space_size(text) > 0;
}

/// Takes all up to a separator or white space. If allowed, a comma within digits stays: `0,25`.
std::string_view take_bare_cell(std::string_view& text, bool allows_decimal_comma) {
  const std::string_view start = text;
  const auto taken = [&] { return start.substr(0, start.size() - text.size()); };
  while (!at_cell_end(text)) text.remove_prefix(1);
  if (allows_decimal_comma && text.starts_with(',') && is_whole_number(taken())) {
    std::string_view after = text.substr(1);
    const bool has_fraction = !take_digits(after).empty();
    if (after.starts_with('%')) after.remove_prefix(1);
    if (has_fraction && at_cell_end(after.substr(after.starts_with(',') ? 1 : 0))) text = after;
  }
  const bool ends_in_percent = text == " %" || text.starts_with(" %,") || text.starts_with(" %;");
  if (ends_in_percent && looks_like_number(taken())) text.remove_prefix(2);
  return taken();
}

std::string_view take_cell(std::string_view& text, bool allows_decimal_comma, Cells& cells) {
  std::string_view rest = text;
  const std::optional<std::string_view> quoted = take_quoted(rest, cells);
  if (!quoted || !at_cell_end(rest)) return take_bare_cell(text, allows_decimal_comma);
  text = rest;
  return *quoted;
}

/// As in `A (0.4), B (0.6)`.
std::string_view without_parentheses(std::string_view cell) {
  if (cell.size() < 3 || !cell.starts_with('(') || !cell.ends_with(')')) return cell;
  const std::string_view inside = cell.substr(1, cell.size() - 2);
  return looks_like_number(inside) ? inside : cell;
}

/// The size of the mark that `text` starts with, or 0. A dash needs a space after it.
std::size_t mark_size(std::string_view text) {
  static constexpr std::array<std::string_view, 6> kMarks{"=>", "-->", "->", ":", "=", "- "};
  if (text.empty()) return 0;
  if (static_cast<unsigned char>(text[0]) >= 0x80) return typeset_mark_size(text);
  if (!is_among("=-:", text[0])) return 0;
  for (const std::string_view mark : kMarks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

/// Whether text that comes before a mark is one symbol, and not several cells of a table.
bool is_one_symbol(std::string_view text) {
  if (character_count(text) == 1) return true;
  if (has_any(text, ",;\t")) return false;
  if (text.find(' ') == std::string_view::npos) return true;
  for (; !text.empty(); skip_space(text)) {
    if (looks_like_number(take_word(text))) return false;
  }
  return true;
}

/// Takes a symbol and the mark after it.
std::optional<std::string_view> take_marked_symbol(std::string_view& text, Cells& cells) {
  std::string_view rest = text;
  std::optional<std::string_view> symbol = take_quoted(rest, cells);
  skip_space(rest);
  if (!symbol || mark_size(rest) == 0) {
    rest = text;
    char32_t last = text::take_character(rest);  // a symbol can itself be a mark
    const auto is_at_mark = [&] {
      const std::size_t size = mark_size(rest);
      if (size == 0 || text::is_space(last)) return size > 0;
      // The dash of `co- 5` and the sign of `<= 5` belong to their symbols.
      const bool ends_operator = rest.starts_with("= ") || rest.starts_with("=\t");
      return rest[size - 1] != ' ' &&
             !(ends_operator &&
               std::u32string_view(U"<>!=+-*/%&|^:~").find(last) != std::u32string_view::npos);
    };
    while (!rest.empty() && !is_at_mark()) last = text::take_character(rest);
    symbol = trimmed(text.substr(0, text.size() - rest.size()));
    if (rest.empty() || !is_one_symbol(*symbol)) return std::nullopt;
  }
  text = rest.substr(mark_size(rest));
  return symbol;
}

/// A sentence ends its list with `and f: 0.35.`
void skip_conjunction(std::string_view& text) {
  std::string_view rest = text;
  // In a line without spaces, taking the word would pass over all the rest for each pair.
  if (!rest.starts_with("and") || take_word(rest) != "and") return;
  skip_space(rest);
  if (!rest.empty() && mark_size(rest) == 0) text = rest;
}

std::string_view without_full_stop(std::string_view cell) {
  const std::string_view number = cell.substr(0, cell.size() - 1);
  return cell.ends_with('.') && looks_like_number(number) ? number : cell;
}

/// Whether a mark comes next, with no symbol before it.
bool is_unnamed(std::string_view rest) {
  if (mark_size(rest) == 0) return false;
  rest.remove_prefix(mark_size(rest));
  skip_space(rest);
  return mark_size(rest) == 0;
}

/// As `a=5` does. In `18,pear: 3`, a value comes before the pair.
bool starts_with_pair(std::string_view text) {
  const std::string_view word = take_word(text);
  return word.find_first_of(":=", 1) != std::string_view::npos &&
         !looks_like_number(word.substr(0, word.find_first_of(",;")));
}

/// Adds a row for each pair, unless some of the line is not a pair.
bool add_marked_pairs(const Line& line, Grid& grid) {
  std::vector<std::string_view> found;
  std::optional<std::string_view> label;
  std::string_view rest = line.text;
  skip_space(rest);
  const bool has_spaced_commas = line.text.find(", ") != std::string_view::npos;
  // Programs print the space as itself: ` : 5`.
  bool is_space = line.text.starts_with(' ') && is_unnamed(rest);
  for (; !rest.empty(); is_space = false) {
    if (is_space) rest.remove_prefix(mark_size(rest));
    const auto symbol = is_space ? " " : take_marked_symbol(rest, grid.cells);
    // Without a space, `12:30,5` is a row of CSV.
    const bool is_spaced = rest.starts_with(' ');
    const bool follows_colon = line.text.substr(0, line.text.size() - rest.size()).ends_with(':');
    skip_space(rest);
    if (!symbol || at_cell_end(rest)) return false;
    if (found.empty() && !label && is_spaced && symbol->size() > 2 && starts_with_pair(rest)) {
      label = symbol;  // `Weights: a=5, b=9`
      continue;
    }
    const bool may_be_time = follows_colon && is_whole_number(*symbol) && !rest.starts_with("0,");
    const bool allows_comma = is_spaced || (has_spaced_commas && !may_be_time);
    found.insert(found.end(), {*symbol, take_cell(rest, allows_comma, grid.cells)});
    const bool is_glued = starts_with_separator(rest);
    skip_space(rest);
    if (is_glued || (starts_with_separator(rest) && !is_unnamed(rest.substr(1)))) {
      rest.remove_prefix(1);
    }
    skip_space(rest);
    skip_conjunction(rest);
  }
  if (!found.empty()) found.back() = without_full_stop(found.back());
  if (label) grid.unused.push_back(*label);
  for (std::size_t i = 0; i < found.size(); ++i) {
    grid.cells.add(found[i]);
    if (i % 2 == 1) grid.end_row(line.number);
  }
  return true;
}

}  // namespace

std::optional<std::string_view> take_quoted(std::string_view& text, Cells& cells) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kQuotes{
      {{"\"", "\""}, {"'", "'"}, {"‘", "’"}, {"“", "”"}}};
  for (const auto& [opening, closing] : kQuotes) {
    if (!text.starts_with(opening)) continue;
    const std::string_view rest = text.substr(opening.size());
    std::size_t end = 0;
    // Stopping at another opening quote keeps a line's time linear.
    while (end < rest.size() && !rest.substr(end).starts_with(closing) &&
           !rest.substr(end).starts_with(opening)) {
      end += rest[end] == '\\' ? 2U : 1U;
    }
    if (text.starts_with("'''")) end = 1;
    if (end >= rest.size() || !rest.substr(end).starts_with(closing)) break;
    std::string_view inside = rest.substr(0, end);
    if (inside.find('\\') != std::string_view::npos) {
      std::optional<std::string> plain = unescaped(inside, Escapes::programs);
      if (!plain) break;
      inside = cells.keep(std::move(*plain));
    }
    text = rest.substr(end + closing.size());
    return inside;
  }
  return std::nullopt;
}

Grid split_loosely(Lines lines) {
  Grid grid;
  for (const Line& line : lines) {
    std::string_view rest = trimmed(line.text);
    // A comma is no decimal mark in a line that has nothing else to separate its cells.
    bool follows_space = has_any(rest, " \t;");
    while (!rest.empty()) {
      grid.cells.add(without_parentheses(take_cell(rest, follows_space, grid.cells)));
      skip_space(rest);
      follows_space = !rest.starts_with(',') || rest.starts_with(", ");
      if (starts_with_separator(rest)) rest.remove_prefix(1);
      skip_space(rest);
    }
    grid.end_row(line.number);
  }
  return grid;
}

std::optional<Grid> split_marked_pairs(Lines lines) {
  Grid grid(Grid::Shape::pairs);
  const std::vector<std::string_view>& cells = grid.cells.list;
  std::size_t header_size = 0;
  if (!add_marked_pairs(lines[0], grid)) {
    // It may be a header or a count. Against a pair, one marked line is too little evidence.
    split_fields(lines[0].text, likely_separator(lines), grid.cells);
    const bool is_pair = cells.size() > 1 && looks_like_number(cells.back());
    if (lines.size() < (is_pair ? 3U : 2U)) return std::nullopt;
    grid.end_row(lines[0].number);
    header_size = cells.size();
  }
  for (const Line& line : lines.subspan(1)) {
    if (!add_marked_pairs(line, grid)) return std::nullopt;
  }
  // With no other symbol, ` = 5` is more likely the indented symbol `=`.
  for (std::size_t end = cells.size(); end >= header_size + 2; end -= 2) {
    if (cells[end - 2] != " ") return grid;
  }
  return std::nullopt;
}

}  // namespace huff::teach
