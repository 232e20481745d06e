#include "huffcode/input/title.hpp"

#include "huffcode/input/grid.hpp"
#include "huffcode/input/number.hpp"

namespace huff::teach {
namespace {

bool is_comment(std::string_view line) {
  line = trimmed(line);
  return (line.starts_with('#') || line.starts_with("//")) && plain_words(line).size() > 1;
}

/// MATLAB prints `p =` above the value of p.
bool names_variable(std::string_view line) {
  line = trimmed(line);
  const std::string_view name = take_word(line);
  return trimmed(line) == "=" && !plain_words(name).empty();
}

std::string_view last_word(std::string_view line) {
  constexpr std::string_view kBetweenWords = " \t,;:=|\"";
  line = line.substr(0, line.find_last_not_of(kBetweenWords) + 1);
  return line.substr(line.find_last_of(kBetweenWords) + 1);
}

bool is_like_row(const Line& line) {
  return split_loosely({&line, 1}).cells.list.size() == 2 &&
         looks_like_number(last_word(line.text)) && !starts_like_title(line.text);
}

}  // namespace

bool can_be_title(Lines lines, std::size_t size) {
  constexpr std::size_t kMaxLines = 12;
  if (size >= lines.size() || size > kMaxLines) return false;
  const std::string_view line = lines[size - 1].text;
  if (is_comment(line) || (size == 1 && names_variable(line))) return true;
  const std::string words = plain_words(line);
  const bool has_long_word = words.size() > 2 && (words[1] != ' ' || words.size() > 8);
  return has_long_word && (size == 1 || !is_like_row(lines[size - 1]));
}

Evidence evidence_of_title(Lines lines, std::size_t size, const Quantity& quantity) {
  const Line& last = lines[size - 1];
  const Lines rest = lines.subspan(size);
  const auto has_gap_after = [&](std::size_t i) {
    return i + 1 < lines.size() && lines[i + 1].number > lines[i].number + 1;
  };
  // A block of comments ends at its last.
  if (is_comment(last.text) && is_comment(rest[0].text) && can_be_title(lines, size + 1)) {
    return Evidence::none;
  }
  const char separator = likely_separator(rest);
  const Cells next = split_fields(rest[0].text, separator);
  // Above pairs, `p =` is one that lacks its value.
  if (names_variable(last.text)) {
    return quantity.is_value(next.list.empty() ? "" : next.list[0]) ? Evidence::strong
                                                                    : Evidence::none;
  }
  if (is_comment(last.text) || starts_like_title(last.text) ||
      (has_gap_after(size - 1) && !has_gap_after(size)) ||
      (quantity.can_be_header(next.list) && quantity.is_plainly_header(next.list))) {
    return Evidence::strong;
  }
  // What follows a row or a header is a row, even if it could pass for words.
  const Cells first = split_fields(lines[0].text, separator);
  const bool starts_with_header = first.list.size() == next.list.size() &&
                                  quantity.can_be_header(first.list) &&
                                  quantity.is_plainly_header(first.list);
  const auto is_like_next = [&](const Line& line) {
    return has_digit(line.text) && !starts_like_title(line.text) &&
           std::ranges::equal(split_fields(line.text, separator).list, next.list, {},
                              looks_like_number, looks_like_number);
  };
  const bool has_row =
      is_like_row(lines[0]) || std::ranges::any_of(lines.first(size), is_like_next);
  if (size > 1 ? starts_with_header || has_row
               : starts_with_header && quantity.can_be_header(next.list)) {
    return Evidence::none;
  }
  const bool lacks_separator = separator != kSpaces &&
                               last.text.find(separator) == std::string_view::npos &&
                               plain_words(last.text).find(' ') != std::string::npos;
  return is_like_word(last_word(last.text)) || lacks_separator ? Evidence::weak : Evidence::none;
}

}  // namespace huff::teach
