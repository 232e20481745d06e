// Numbers as text, for both programs.
#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace huff::text {

/// Empty unless all of `digits` is a number that fits.
template <class Integer>
std::optional<Integer> parse_whole(std::string_view digits, int base = 10) {
  Integer value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value, base);
  if (error != std::errc() || end != last) return std::nullopt;
  return value;
}

/// Turns "2.50" into "2.5" and "2.0" into "2", and leaves "20" alone.
inline std::string without_trailing_zeros(std::string number) {
  if (number.find('.') == std::string::npos) return number;
  number.erase(number.find_last_not_of('0') + 1);
  if (number.ends_with('.')) number.pop_back();
  return number;
}

}  // namespace huff::text
