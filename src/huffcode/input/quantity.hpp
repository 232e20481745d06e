// What tells a list's symbols, values and headings apart.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace huff::teach {

/// What a list gives for each symbol.
struct Quantity {
  enum class Kind { weight, length, codeword };

  Kind kind = Kind::weight;
  unsigned radix = 10;  ///< above ten, letters are digits of codewords too

  [[nodiscard]] std::string noun() const;
  /// Whether the cell is written like a value, even one that is not valid.
  [[nodiscard]] bool is_value(std::string_view cell) const;
  [[nodiscard]] bool are_values(std::span<const std::string_view> cells) const;
  [[nodiscard]] std::size_t count_values(std::span<const std::string_view> cells) const;
  /// Says why a cell is no value.
  [[nodiscard]] std::string why_not(std::string_view cell) const;

  /// Whether a heading or a label plainly says that these values follow, as `Frequency (%)` does.
  [[nodiscard]] bool is_named_by(std::string_view heading) const;
  /// Whether it may say so. `f` and `country` may, but could as well be symbols.
  [[nodiscard]] bool may_be_named_by(std::string_view heading) const;
  /// Whether a row can be a header. `A x` is more likely a mistake, and must not vanish.
  [[nodiscard]] bool can_be_header(std::span<const std::string_view> row) const;
  /// Whether it can be nothing else.
  [[nodiscard]] bool is_plainly_header(std::span<const std::string_view> row) const;
};

/// A row can have a million symbols, so only its start is searched for headings.
inline constexpr std::size_t kMaxHeadings = 1000;
inline std::span<const std::string_view> headings_in(std::span<const std::string_view> row) {
  return row.first(std::min(row.size(), kMaxHeadings));
}

/// Such as `Symbol` or `letter`.
bool names_symbols(std::string_view heading);
/// The same, or a variable such as `x`.
bool may_name_symbols(std::string_view heading);
/// Such as `No.` or `Rank`, or no heading at all.
bool names_index(std::string_view heading);
/// Such as `Total` or `Sum`.
bool names_total(std::string_view cell);
/// Puts headings such as `Source symbol` and `Frequency (%)` together again, after spaces cut them.
std::vector<std::string> rejoined_headings(std::span<const std::string_view> words);
/// Such as `Exercise 3` or `Table 2.1: vowels`.
bool starts_like_title(std::string_view text);

bool has_digit(std::string_view text);
/// Whether any of its words starts with a digit.
bool has_number(std::string_view text);
/// Longer than a character, and without digits.
bool is_like_word(std::string_view text);
/// Trimmed, and cut after as much as any heading has.
std::string lower_case_start(std::string_view text);
/// The text's runs of letters, in lower case and with a space between each two.
std::string plain_words(std::string_view text);

}  // namespace huff::teach
