#include "huffcode/input/number.hpp"

#include "huffcode/input/characters.hpp"
#include "huffcode/input/fields.hpp"
#include "text/numbers.hpp"

namespace huff::teach {
namespace {

bool take(std::string_view& text, std::string_view any_of) {
  if (text.empty() || !is_among(any_of, text[0])) return false;
  text.remove_prefix(1);
  return true;
}

std::size_t drop_last_zeros(std::string_view& digits) {
  const std::size_t zeros = digits.size() - (digits.find_last_not_of('0') + 1);
  digits.remove_suffix(zeros);
  return zeros;
}

}  // namespace

std::string_view take_digits(std::string_view& text) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<WrittenNumber> parse_number(std::string_view text, std::string_view points) {
  text = plain_fraction(text);
  WrittenNumber number;
  number.is_negative = text.starts_with('-');
  take(text, "+-");
  number.whole = take_digits(text);
  if (take(text, points)) number.fraction = take_digits(text);
  if (number.whole.empty() && number.fraction.empty()) return std::nullopt;
  if (take(text, "eE")) {
    const int sign = text.starts_with('-') ? -1 : 1;
    take(text, "+-");
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    number.exponent =
        std::int64_t{sign} * text::parse_whole<std::uint32_t>(digits).value_or(UINT32_MAX);
  }
  if (!text.empty()) {
    skip_space(text);
    if (take(text, "/")) {
      skip_space(text);
      number.denominator = take_digits(text);
      if (number.denominator.empty()) return std::nullopt;
    } else if (take(text, "%")) {
      number.exponent -= 2;
    } else {
      return std::nullopt;
    }
  }
  if (!text.empty()) return std::nullopt;

  drop_last_zeros(number.fraction);
  number.exponent -= static_cast<std::int64_t>(number.fraction.size());
  if (!number.fraction.empty()) return number;
  number.exponent += static_cast<std::int64_t>(drop_last_zeros(number.whole));
  if (number.whole.empty()) return WrittenNumber{false, {}, {}, 0, number.denominator};
  return number;
}

bool is_whole_number(std::string_view text) { return !take_digits(text).empty() && text.empty(); }

bool is_bits(std::string_view text) { return has_only(text, "01"); }

bool looks_like_number(std::string_view text) {
  return is_whole_number(text) || parse_number(text, ".,").has_value();
}

bool could_group_thousands(std::string_view text, std::string_view marks) {
  take(text, "+");
  const std::string_view whole = take_digits(text);
  return !whole.empty() && whole.size() <= 3 && whole[0] != '0' && take(text, marks) &&
         text.size() == 3 && is_whole_number(text);
}

bool has_thousands_marks(std::string_view cell) {
  if (take_digits(cell).empty() || cell.empty()) return false;
  while (!cell.empty()) {
    const std::size_t size = cell.size();
    skip_space(cell);
    if (cell.size() == size && cell.find_first_of(",.'_") == 0) cell.remove_prefix(1);
    if (cell.size() == size || take_digits(cell).size() != 3) return false;
  }
  return true;
}

}  // namespace huff::teach
