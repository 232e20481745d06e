#include "huffcode/weight_list.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "text/escape.hpp"

namespace huff::teach {
namespace {

using core::Weight;

/// Leaves room in a Weight to multiply the sum by the average code length.
constexpr Weight kMaxScaledSum = Weight{1} << 120;
constexpr int kMaxDecimals = 36;

/// digits * 10^exponent
struct Decimal {
  bool is_negative = false;
  std::string digits;  // without zeros at either end
  std::int64_t exponent = 0;
};

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(
      text.begin(), std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; }));
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, std::string_view any_of) {
  if (text.empty() || any_of.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

/// Reads forms such as 12, 0.25, .5, 1e-3 and 40%.
std::optional<Decimal> parse_decimal(std::string_view text, std::string_view points) {
  Decimal number;
  number.is_negative = text.starts_with('-');
  take(text, "+-");
  number.digits = take_digits(text);
  const std::string_view fraction = take(text, points) ? take_digits(text) : "";
  number.digits += fraction;
  number.exponent = -static_cast<std::int64_t>(fraction.size());
  if (number.digits.empty()) return std::nullopt;
  if (take(text, "eE")) {
    const int sign = text.starts_with('-') ? -1 : 1;
    take(text, "+-");
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    std::int32_t power = INT32_MAX;  // stays if the digits overflow
    std::from_chars(digits.begin(), digits.end(), power);
    number.exponent += std::int64_t{sign} * power;
  }
  if (take(text, "%")) number.exponent -= 2;
  if (!text.empty()) return std::nullopt;

  const std::size_t significant = number.digits.find_last_not_of('0') + 1;
  if (significant == 0) return Decimal{};
  number.exponent += static_cast<std::int64_t>(number.digits.size() - significant);
  number.digits.resize(significant);
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  return number;
}

/// Such as 1,250: over a thousand in some countries, and a fraction in others.
bool could_group_thousands(std::string_view text, std::string_view marks) {
  const std::size_t mark = text.find_first_of(marks);
  return mark >= 1 && mark <= 3 && text.size() == mark + 4 && text[0] != '0' &&
         text.find_first_of("eE%") == std::string_view::npos;
}

/// value * 10^power, or just over kMaxScaledSum if it is more than that.
Weight scaled(Weight value, std::int64_t power) {
  for (; power > 0 && value != 0 && value <= kMaxScaledSum; --power) value *= 10;
  return std::min(value, kMaxScaledSum + 1);
}

}  // namespace

bool looks_like_number(std::string_view text) { return parse_decimal(text, ".,").has_value(); }

void WeightList::add(std::string name, std::string_view weight, std::uint64_t line,
                     DecimalComma comma) {
  const auto refuse = [&](const char* why) {
    source_.fail(line, "the weight " + cited(weight) + why);
  };
  if (size() == kMaxSymbols) {
    source_.fail(line, "more symbols than the limit of " + std::to_string(kMaxSymbols));
  }
  const std::optional<Decimal> number =
      parse_decimal(weight, comma == DecimalComma::refused ? "." : ".,");
  if (!number) return refuse(" is not a number such as 12 or 0.25");
  if (number->is_negative) refuse(" is negative");
  if (could_group_thousands(weight, comma == DecimalComma::likely ? ".," : ",")) {
    refuse(" is ambiguous; write thousands without a mark, or a fraction with one more 0");
  }
  if (number->exponent < -kMaxDecimals) refuse(" has more decimal places than the limit of 36");

  if (const std::int64_t more = -number->exponent - alphabet_.decimals; more > 0) {
    for (core::Leaf& leaf : alphabet_.leaves) leaf.weight = scaled(leaf.weight, more);
    sum_ = scaled(sum_, more);
    alphabet_.decimals += static_cast<unsigned>(more);
  }
  Weight value = 0;
  for (const char digit : number->digits) {
    value = scaled(value, 1) + static_cast<unsigned>(digit - '0');
  }
  value = scaled(value, number->exponent + alphabet_.decimals);
  sum_ += value;
  if (sum_ > kMaxScaledSum ||
      (sum_ > UINT64_MAX && sum_ > scaled(UINT64_MAX, alphabet_.decimals))) {
    refuse(" makes the sum overflow: it must be below 2^64, and have at most 36 digits in all");
  }

  if ((name == "total" || name == "Total" || name == "TOTAL" || name == "Sum") && size() > 1 &&
      2 * value == sum_) {
    refuse(" is the sum of those before it; remove the row of totals");
  }
  alphabet_.leaves.push_back({value, static_cast<std::uint32_t>(size())});
  if (name.empty()) return;
  alphabet_.names.push_back(std::move(name));
  lines_.push_back(line);
}

Alphabet WeightList::finish() {
  if (alphabet_.names.empty()) {
    alphabet_.kind = SymbolKind::words;
    for (std::size_t i = 1; i <= size(); ++i) alphabet_.names.push_back(std::to_string(i));
    return std::move(alphabet_);
  }
  order_by_name();
  const bool has_word = std::ranges::any_of(alphabet_.names, [](std::string_view name) {
    text::take_character(name);
    return !name.empty();
  });
  alphabet_.kind = has_word ? SymbolKind::words : SymbolKind::characters;
  return std::move(alphabet_);
}

/// By code point, which is the order of UTF-8's bytes.
void WeightList::order_by_name() {
  const std::vector<std::string>& names = alphabet_.names;
  // The first eight bytes, as a number, settle most comparisons without a visit to the names.
  struct Key {
    std::uint64_t start;
    std::uint32_t index;
  };
  std::vector<Key> order;
  for (std::uint32_t i = 0; i < size(); ++i) {
    std::uint64_t start = 0;
    std::memcpy(&start, names[i].data(), std::min(sizeof start, names[i].size()));
    order.push_back({__builtin_bswap64(start), i});
  }
  const auto is_before = [&](Key a, Key b) {
    return a.start != b.start ? a.start < b.start : names[a.index] < names[b.index];
  };
  std::ranges::stable_sort(order, is_before);
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
    const std::uint32_t index = order[rank].index;
    alphabet_.leaves[index].symbol = rank;
    if (rank > 0 && !is_before(order[rank - 1], order[rank])) {
      source_.fail(lines_[index], "the symbol " + cited(names[index]) + " is on line " +
                                      std::to_string(lines_[order[rank - 1].index]) + " already");
    }
  }
}

}  // namespace huff::teach
