#include "huffcode/input/fields.hpp"

#include "huffcode/codes/names.hpp"
#include "huffcode/input/characters.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {
namespace {

bool at_field_end(std::string_view rest, char separator) {
  const std::size_t before = rest.size();
  skip_space(rest, separator);
  return rest.empty() || (separator == kSpaces ? rest.size() < before : rest[0] == separator);
}

/// The size of the quoted field that `text` starts with, or 0 if its quote is not closed.
/// Such a quote is added to `unclosed` and not searched for again, which keeps a line's time
/// linear.
std::size_t quoted_size(std::string_view text, char separator, std::string& unclosed) {
  const char quote = text[0];
  if (quote != '"' && quote != '\'') return 0;
  const bool is_one_character = text.size() >= 3 && text[2] == quote;
  if (is_one_character && at_field_end(text.substr(3), separator)) return 3;
  if (is_among(unclosed, quote)) return 0;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (quote == '"' ? text.substr(i).starts_with("\"\"") : text[i] == '\\') {
      ++i;
    } else if (text[i] == quote && at_field_end(text.substr(i + 1), separator)) {
      return i + 1;
    }
  }
  unclosed += quote;
  return 0;
}

std::string_view without_csv_quotes(std::string_view field, Cells& cells) {
  if (field.find('"', 1) + 1 == field.size()) return field.substr(1, field.size() - 2);
  std::string inside;
  for (std::size_t i = 1; i + 1 < field.size(); ++i) {
    inside += field[i];
    if (field[i] == '"') ++i;
  }
  return cells.keep(std::move(inside));
}

/// Where the field that `text` starts with ends.
std::size_t field_end(std::string_view text, char separator) {
  if (separator == kSpaces) return take_word(text).size();
  std::size_t end = text.find(separator);
  while (separator == kBar && end != std::string_view::npos && end > 0 && text[end - 1] == '\\') {
    end = text.find(separator, end + 1);
  }
  return std::min(end, text.size());
}

std::string_view without_markdown(std::string_view field) {
  for (const std::string_view mark : {"**", "`"}) {
    if (field.size() > 2 * mark.size() && field.starts_with(mark) && field.ends_with(mark)) {
      field = field.substr(mark.size(), field.size() - 2 * mark.size());
    }
  }
  const bool is_escaped = field.size() == 2 && field[0] == '\\' && is_among("|*_`\\", field[1]);
  return is_escaped ? field.substr(1) : field;
}

std::string_view take_field(std::string_view& line, char separator, std::string& unclosed,
                            Cells& cells) {
  const bool is_one_space = separator != kSpaces && separator != kBar && line.size() > 1 &&
                            line[0] == ' ' && line[1] == separator;
  skip_space(line, separator);
  if (is_one_space) return " ";
  if (line.empty()) return {};

  const std::size_t quoted = quoted_size(line, separator, unclosed);
  const std::size_t size = quoted + field_end(line.substr(quoted), separator);
  std::string_view field = trimmed(line.substr(0, size));
  line.remove_prefix(size);
  if (separator == kBar) field = without_markdown(field);
  if (quoted > 0 && field[0] == '"') field = without_csv_quotes(field, cells);
  if (!field.starts_with('\'')) return field;
  std::optional<std::string> name = unquoted_name(field);
  return name ? cells.keep(std::move(*name)) : field;
}

}  // namespace

void Cells::add(std::string_view cell) {
  if (list.size() == kMaxCells) throw TooManyCells();
  list.push_back(cell);
}

void skip_space(std::string_view& text, char separator) {
  while (!text.empty() && (separator == kSpaces || text[0] != separator)) {
    const std::size_t size = space_size(text);
    if (size == 0) return;
    text.remove_prefix(size);
  }
}

std::string_view take_word(std::string_view& text) {
  std::string_view rest = text;
  while (!rest.empty() && (is_visible_ascii(rest[0]) || space_size(rest) == 0))
    rest.remove_prefix(1);
  const std::string_view word(text.data(), text.size() - rest.size());
  text = rest;
  return word;
}

void split_fields(std::string_view line, char separator, Cells& cells) {
  const std::size_t before = cells.list.size();
  if (separator == kBar) {
    line = trimmed(line);
    if (line.starts_with(kBar)) line.remove_prefix(1);
  } else if (separator != kSpaces && line.size() > 2 && line[0] == separator &&
             line[1] == separator && line[2] != separator) {
    cells.add(line.substr(0, 1));
    line.remove_prefix(2);
  }
  std::string unclosed;
  std::size_t end = before;  // of the fields that are not blank
  while (!line.empty()) {
    const std::size_t size = line.size();
    cells.add(take_field(line, separator, unclosed, cells));
    const bool is_quoted = size - line.size() > 2;  // if it is white space
    if (is_quoted ? !cells.list.back().empty() : !trimmed(cells.list.back()).empty()) {
      end = cells.list.size();
    }
    if (separator != kSpaces && !line.empty()) line.remove_prefix(1);
  }
  cells.list.resize(end);
}

Cells split_fields(std::string_view line, char separator) {
  Cells cells;
  split_fields(line, separator, cells);
  return cells;
}

}  // namespace huff::teach
