#include "huffcode/input/weight_list.hpp"

#include "huffcode/input/number.hpp"
#include "huffcode/input/quantity.hpp"

namespace huff::teach {
namespace {

/// Capped as scaled() is.
Weight with_digits(Weight value, std::string_view digits) {
  for (const char digit : digits) {
    if (value > kMaxScaledSum) break;
    value = value * 10 + static_cast<unsigned>(digit - '0');
  }
  return std::min(value, kMaxScaledSum + 1);
}

}  // namespace

void WeightList::refine_unit(Weight factor) {
  for (core::Leaf& leaf : alphabet_.leaves) leaf.weight = capped_product(leaf.weight, factor);
  sum_ = capped_product(sum_, factor);
}

void WeightList::add(std::string_view weight, std::uint64_t line) {
  const auto refuse = [&](const std::string& why) {
    source_.fail(line, "the weight " + cited(weight) + why);
  };
  const std::optional<WrittenNumber> number =
      parse_number(weight, comma_ == DecimalComma::refused ? "." : ".,");
  if (!number) source_.fail(line, Quantity().why_not(weight));
  if (number->is_negative) refuse(" is negative");
  if (could_group_thousands(weight, comma_ == DecimalComma::likely ? ".," : ",")) {
    refuse(" is ambiguous; write thousands without a mark, or a fraction with one more 0");
  }
  if (-number->exponent > kMaxDecimals) refuse(" has more decimal places than the limit of 36");

  Unit& unit = alphabet_.unit;
  if (const std::int64_t more = -number->exponent - unit.decimals; more > 0) {
    refine_unit(scaled(1, more));
    unit.decimals += static_cast<unsigned>(more);
  }
  Weight value = with_digits(with_digits(0, number->whole), number->fraction);
  value = scaled(value, number->exponent + unit.decimals);
  Weight denominator = 1;
  if (!number->denominator.empty()) {
    denominator = with_digits(0, number->denominator);
    if (denominator == 0) refuse(" divides by zero");
    const Weight factor = denominator / common_divisor(denominator, unit.divisor);
    if (factor > 1) refine_unit(factor);
    unit.divisor = capped_product(unit.divisor, factor);
    if (!unit.allows(0)) refuse(" makes a common denominator of more digits than the limit of 36");
  }
  if (unit.divisor != 1) value = capped_product(value, unit.divisor / denominator);

  sum_ += value;
  if (!unit.allows(sum_)) refuse(std::string(" makes the sum overflow: ") + kSumLimit);
  alphabet_.leaves.push_back({value, static_cast<std::uint32_t>(size())});
}

}  // namespace huff::teach
