#include "huffcode/codes/unit.hpp"

#include <algorithm>
#include <utility>

#include "text/numbers.hpp"

namespace huff::teach {
namespace {

std::string digits_of(Weight value) {
  if (value <= UINT64_MAX) return std::to_string(static_cast<std::uint64_t>(value));
  std::string last;
  for (; value > UINT64_MAX; value /= 10) {
    last.insert(last.begin(), static_cast<char>('0' + value % 10));
  }
  return std::to_string(static_cast<std::uint64_t>(value)) + last;
}

bool divides_a_power_of_ten(Weight value) {
  while (value % 2 == 0) value /= 2;
  while (value % 5 == 0) value /= 5;
  return value == 1;
}

}  // namespace

Weight capped_product(Weight a, Weight b) {
  Weight product = 0;
  if (__builtin_mul_overflow(a, b, &product)) return kMaxScaledSum + 1;
  return std::min(product, kMaxScaledSum + 1);
}

Weight scaled(Weight value, std::int64_t power) {
  for (; power > 0 && value != 0 && value <= kMaxScaledSum; --power) value *= 10;
  return std::min(value, kMaxScaledSum + 1);
}

Weight common_divisor(Weight a, Weight b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}

bool Unit::allows(Weight sum) const {
  if (sum <= UINT64_MAX && divisor == 1) return decimals <= kMaxDecimals;
  const Weight whole = one();
  return std::max(sum, whole) <= kMaxScaledSum && sum <= capped_product(UINT64_MAX, whole);
}

std::string Unit::decimal(Weight weight) const {
  constexpr std::size_t kSignificant = 17;
  std::size_t places = decimals;
  std::string digits = digits_of(divisor == 1 ? weight : weight / divisor);
  if (divisor != 1) {
    const bool ends = divides_a_power_of_ten(divisor / common_divisor(weight, divisor));
    for (Weight rest = weight % divisor; rest != 0 && (ends || digits.size() < kSignificant);
         rest = rest * 10 % divisor, ++places) {
      if (digits == "0") digits.clear();
      digits += static_cast<char>('0' + rest * 10 / divisor);
    }
  }
  if (places == 0) return digits;
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, 1, '.');
  return text::without_trailing_zeros(std::move(digits));
}

std::string Unit::shown(Weight weight) const {
  if (divisor == 1 || divides_a_power_of_ten(divisor)) return decimal(weight);
  const Weight common = common_divisor(weight, one());
  return digits_of(weight / common) + (common == one() ? "" : '/' + digits_of(one() / common));
}

}  // namespace huff::teach
