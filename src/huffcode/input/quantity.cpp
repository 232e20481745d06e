#include "huffcode/input/quantity.hpp"

#include <algorithm>

#include "huffcode/codes/convention.hpp"
#include "huffcode/codes/names.hpp"
#include "huffcode/input/fields.hpp"
#include "huffcode/input/number.hpp"
#include "huffcode/input/source.hpp"

namespace huff::teach {
namespace {

/// In `vocabulary`, spaces separate the words, and a word that ends in * stands for all that start
/// so.
bool is_in_vocabulary(std::string_view word, std::string_view vocabulary) {
  for (; !vocabulary.empty(); skip_space(vocabulary)) {
    const std::string_view known = take_word(vocabulary);
    if (known.ends_with('*') ? word.starts_with(known.substr(0, known.size() - 1))
                             : word == known) {
      return true;
    }
  }
  return false;
}

bool mentions(std::string_view heading, std::string_view vocabulary) {
  const std::string words = plain_words(heading);
  for (std::string_view rest = words; !rest.empty(); skip_space(rest)) {
    if (is_in_vocabulary(take_word(rest), vocabulary)) return true;
  }
  return false;
}

}  // namespace

std::string lower_case_start(std::string_view text) {
  constexpr std::size_t kLongestHeading = 200;
  std::string lower(trimmed(text).substr(0, kLongestHeading));
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool has_digit(std::string_view text) {
  return std::ranges::any_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

bool has_number(std::string_view text) {
  for (; !text.empty(); skip_space(text)) {
    if (std::string_view word = take_word(text); !take_digits(word).empty()) return true;
  }
  return false;
}

bool is_like_word(std::string_view text) { return character_count(text) > 1 && !has_digit(text); }

std::string plain_words(std::string_view text) {
  std::string words;
  for (const char c : lower_case_start(text)) {
    if ((c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80) {
      words += c;
    } else if (!words.empty() && words.back() != ' ') {
      words += ' ';
    }
  }
  if (words.ends_with(' ')) words.pop_back();
  return words;
}

bool names_symbols(std::string_view heading) {
  return mentions(heading, "symbol* sym char chars character* letter letters word words message*");
}

bool may_name_symbols(std::string_view heading) {
  const std::string words = plain_words(heading);
  return names_symbols(heading) || is_in_vocabulary(words, "x s i xi si ai name* value* byte*") ||
         words == "x i" || words == "s i" || words == "a i";
}

bool names_index(std::string_view heading) {
  const std::string words = plain_words(heading);
  return trimmed(heading).empty() || heading == "#" || words == "s no" || words == "sr no" ||
         is_in_vocabulary(words, "no nr nº n° № index idx rank unnamed");
}

bool names_total(std::string_view cell) {
  if (cell.size() < 3 || cell.size() > sizeof "Grand total:" || has_digit(cell)) return false;
  const std::string words = plain_words(cell);
  return words == "grand total" ||
         is_in_vocabulary(words,
                          "total totals sum summe gesamt somme suma totale totaal "
                          "Итого итого 合计 总计 合計");
}

std::vector<std::string> rejoined_headings(std::span<const std::string_view> words) {
  std::vector<std::string> headings;
  std::string last;
  bool is_in_parentheses = false;
  for (const std::string_view word : headings_in(words)) {
    const std::string plain = plain_words(word);
    is_in_parentheses |= word.starts_with('(');
    const bool continues =
        is_in_parentheses || plain == "of" ||
        is_in_vocabulary(last, "of source huffman relative cumulative ascii gray grey") ||
        last.ends_with(" length") ||
        (last.starts_with("code") && is_in_vocabulary(plain, "length word"));
    if (continues && !headings.empty()) {
      headings.back().append(" ").append(word);
    } else {
      headings.emplace_back(word);
    }
    is_in_parentheses &= !word.ends_with(')');
    last = plain;
  }
  return headings;
}

bool starts_like_title(std::string_view text) {
  const std::string words = plain_words(text);
  std::string_view rest = words;
  return is_in_vocabulary(take_word(rest),
                          "exercise problem question example table figure task homework assignment "
                          "quiz worksheet chapter");
}

std::string Quantity::noun() const {
  if (kind == Kind::weight) return "weight";
  return kind == Kind::length ? "length" : "codeword";
}

bool Quantity::is_value(std::string_view cell) const {
  if (kind != Kind::codeword) return looks_like_number(cell) || looks_like_number(trimmed(cell));
  const auto is_digit = [&](unsigned char c) { return digit_value(c) < std::max(radix, 10U); };
  return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

bool Quantity::are_values(std::span<const std::string_view> cells) const {
  return std::ranges::all_of(cells, [&](std::string_view cell) { return is_value(cell); });
}

std::size_t Quantity::count_values(std::span<const std::string_view> cells) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(cells, [&](std::string_view cell) { return is_value(cell); }));
}

std::string Quantity::why_not(std::string_view cell) const {
  const std::string subject = "the " + noun() + ' ' + cited(cell);
  if (cell.empty()) return "the " + noun() + " is missing";
  if (kind == Kind::length) return subject + " is not a whole number";
  if (kind == Kind::codeword) return subject + " is not made of digits, as 0110 is";
  if (has_thousands_marks(cell)) {
    return subject + " has marks between its thousands; leave them out";
  }
  return subject + " is not a number such as 12, 0.25 or 1/8";
}

bool Quantity::is_named_by(std::string_view heading) const {
  if (kind == Kind::length) return mentions(heading, "len lens length* bits depth*");
  if (kind == Kind::codeword) {
    const std::string words = plain_words(heading);
    const std::string_view last = std::string_view(words).substr(words.rfind(' ') + 1);
    return mentions(heading, "code codes codeword* encoding* huffman") &&
           !mentions(heading, "fixed ascii of") &&
           !is_in_vocabulary(last, "len length* size* point*");
  }
  const std::string lower = lower_case_start(heading);
  return lower.starts_with("p(") || lower.starts_with("pr(") || lower.starts_with("p_") ||
         mentions(heading, "weight weights count counts freq* prob probs probab* occur* percent*");
}

bool Quantity::may_be_named_by(std::string_view heading) const {
  const std::string lower = lower_case_start(heading);
  if (kind == Kind::length) return is_named_by(heading) || lower == "l";
  if (kind == Kind::codeword) return is_named_by(heading) || is_in_vocabulary(lower, "bits binary");
  return is_in_vocabulary(lower, "p w f n weight* count* freq* prob*");
}

bool Quantity::can_be_header(std::span<const std::string_view> row) const {
  if (row.empty() || std::ranges::any_of(row, looks_like_number)) return false;
  row = headings_in(row);
  const auto is_heading = [&](std::string_view cell) {
    return may_be_named_by(cell) || is_named_by(cell);
  };
  if (kind == Kind::codeword && !std::ranges::any_of(row, is_heading) && is_value(row.back())) {
    return false;
  }
  return std::ranges::all_of(row, is_like_word) || std::ranges::any_of(row, is_heading) ||
         (std::ranges::any_of(row, names_symbols) && std::ranges::none_of(row, has_digit));
}

bool Quantity::is_plainly_header(std::span<const std::string_view> row) const {
  const auto names = [&](std::string_view cell) { return is_named_by(cell); };
  const auto may_name = [&](std::string_view cell) { return may_be_named_by(cell); };

  if (std::ranges::any_of(row, has_number)) return false;
  return std::ranges::any_of(headings_in(row), names) ||
         (row.size() <= 2 && may_name(row.back()) && (row.size() == 1 || may_name_symbols(row[0])));
}

}  // namespace huff::teach
