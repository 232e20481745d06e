// Numbers as they are written.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace huff::teach {

/// The digits of `whole` and then `fraction`, times 10^exponent, over `denominator`.
struct WrittenNumber {
  bool is_negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;     ///< as great as can be: the digits do not end in 0
  std::string_view denominator;  ///< digits, or empty
};

/// Reads forms such as 12, 0.25, .5, 1e-3, 40%, 1/8 and ½. Any of `points` can be the decimal mark.
std::optional<WrittenNumber> parse_number(std::string_view text, std::string_view points);

/// Whether `text` is written like a number, even one that is no valid weight.
bool looks_like_number(std::string_view text);
/// Digits alone.
bool is_whole_number(std::string_view text);
/// No character but 0 and 1.
bool is_bits(std::string_view text);
/// Such as 1,250, with one of `marks`: over a thousand in some countries, and a fraction in others.
bool could_group_thousands(std::string_view text, std::string_view marks);

/// Such as 1,300,000 or 1 300.
bool has_thousands_marks(std::string_view cell);

/// Removes and returns the digits at the front.
std::string_view take_digits(std::string_view& text);

}  // namespace huff::teach
