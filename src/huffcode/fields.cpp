#include "huffcode/fields.hpp"

#include "huffcode/alphabet.hpp"
#include "huffcode/source.hpp"
#include "text/escape.hpp"

namespace huff::teach {
namespace {

/// Removes white space, other than a separator, from the front.
void skip_space(std::string_view& text, char separator) {
  for (std::string_view rest = text; !rest.empty() &&
                                     (separator == kSpaces || rest[0] != separator) &&
                                     text::is_space(text::take_character(rest));) {
    text = rest;
  }
}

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
  if (unclosed.find(quote) != std::string::npos) return 0;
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

std::string without_csv_quotes(std::string_view field) {
  std::string inside;
  for (std::size_t i = 1; i + 1 < field.size(); ++i) {
    inside += field[i];
    if (field[i] == '"') ++i;
  }
  return inside;
}

std::string take_field(std::string_view& line, char separator, std::string& unclosed) {
  const bool is_one_space =
      separator != kSpaces && line.size() > 1 && line[0] == ' ' && line[1] == separator;
  skip_space(line, separator);
  if (is_one_space) return " ";
  if (line.empty()) return {};

  const std::size_t quoted = quoted_size(line, separator, unclosed);
  std::string_view rest = line.substr(quoted);
  if (separator != kSpaces) {
    rest.remove_prefix(std::min(rest.find(separator), rest.size()));
  } else {
    for (std::string_view after = rest;
         !after.empty() && !text::is_space(text::take_character(after));) {
      rest = after;
    }
  }
  const std::string_view written = trimmed(line.substr(0, line.size() - rest.size()));
  line = rest;
  const std::string field =
      quoted > 0 && written[0] == '"' ? without_csv_quotes(written) : std::string(written);
  return unquoted_name(field).value_or(field);
}

}  // namespace

std::vector<std::string> split_fields(std::string_view line, char separator) {
  std::vector<std::string> fields;
  if (separator != kSpaces && line.size() > 2 && line[0] == separator && line[1] == separator &&
      line[2] != separator) {
    fields.emplace_back(1, separator);
    line.remove_prefix(2);
  }
  std::string unclosed;
  // A line with more fields than there can be symbols is refused anyway.
  while (!line.empty() && fields.size() <= kMaxSymbols + 1) {
    fields.push_back(take_field(line, separator, unclosed));
    if (separator != kSpaces && !line.empty()) line.remove_prefix(1);
  }
  while (!fields.empty() && trimmed(fields.back()).empty()) fields.pop_back();
  return fields;
}

}  // namespace huff::teach
