#include "plan/shapes/columns/step_search.hpp"

#include <algorithm>
#include <numeric>

#include "block/fixes.hpp"
#include "plan/shapes/columns/sample_map.hpp"
#include "plan/shapes/evidence/decimal_search.hpp"

namespace huff::core {
namespace {

/// The sample is taken in parts, and each gives a step from a few of its numbers. By chance, two
/// parts find the same step too large a few times in a million.
constexpr std::size_t kStepParts = 5;
constexpr std::size_t kNumbersForAStep = 12;

/// So many numbers nearly always have a marker for missing data, if it is common enough to matter.
constexpr std::size_t kNumbersForAMarker = 48;

std::uint64_t largest_of(unsigned width) { return UINT64_MAX >> (64 - 8 * width); }

std::uint64_t largest_integer(const Steps& steps) {
  return std::min(largest_of(steps.integer_width), largest_of(steps.width) / steps.step);
}

/// Finds the grid of some numbers. They are read as signed if that makes their range smaller.
template <class Value>
class Grid {
 public:
  Grid(ConstBytes numbers, bool is_big_endian)
      : numbers_(numbers), count_(numbers.size() / sizeof(Value)), is_big_endian_(is_big_endian) {}

  struct Part {
    std::uint64_t step = 0;  // 0 if its numbers are all the same
    Value member = 0;
  };

  /// The largest step that two parts agree on, since a few numbers that are off the grid spoil only
  /// some. Where they do, they can also be too many, so the step of all the parts follows.
  SmallList<Part, 2> find_steps() {
    find_extremes(count_ / kNumbersForAMarker | 1);
    std::array<Part, kStepParts> parts;
    Part common{0, next_least_};
    Part agreed;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Part part = parts[i] = part_at(i);
      if (part.step == 0) continue;
      common = {std::gcd(common.step, part.step), part.member};
      const bool is_agreed = std::ranges::count(parts, part.step, &Part::step) >= 2;
      if (is_agreed && part.step > agreed.step) agreed = part;
    }
    common = {std::max<std::uint64_t>(common.step, 1), static_cast<Value>(common.member ^ bias_)};
    agreed.member ^= bias_;
    if (agreed.step > common.step) return {agreed, common};
    return {common};
  }

  /// Sets the step, the base and the integers' width.
  void fit(Part found, Steps& steps) {
    find_extremes(count_ > 1024 ? 5 : 1);
    found.member ^= bias_;
    steps.step = found.step;
    // A marker for missing data is the least or the greatest. It gets a fix if it is off the grid,
    // or so far out that the integers would have to be wider.
    const auto belongs = [&](Value outer, Value inner) {
      return distance(outer, found.member) % steps.step == 0 &&
             distance(outer, inner) / 256 <= distance(next_least_, next_greatest_);
    };
    const Value least = belongs(least_, next_least_) ? least_ : next_least_;
    const Value greatest = belongs(greatest_, next_greatest_) ? greatest_ : next_greatest_;
    const std::uint64_t below = distance(found.member, least) / steps.step;
    const std::uint64_t range = distance(greatest, least) / steps.step;

    // The block has values past the sample's, and each outside the integers' range needs a fix.
    steps.integer_width = 1;
    while (steps.integer_width < steps.width && range > largest_of(steps.integer_width) / 5 * 4) {
      steps.integer_width *= 2;
    }
    const std::uint64_t spare = largest_integer(steps) - std::min(range, largest_integer(steps));
    // Numbers that come close to 0 seldom go past it. Otherwise a power of two keeps low bytes
    // alike.
    const std::uint64_t to_zero = least >= bias_ ? distance(least, bias_) / steps.step : UINT64_MAX;
    const std::uint64_t margin = to_zero <= std::min(range / 4, spare / 2)
                                     ? to_zero
                                     : std::bit_floor(std::min(spare / 2, range / 2 + 256));
    steps.base = ((found.member ^ bias_) - (below + margin) * steps.step) & largest_of(steps.width);
  }

 private:
  static std::uint64_t distance(Value a, Value b) {
    return static_cast<Value>(std::max(a, b) - std::min(a, b));
  }

  [[nodiscard]] Value at(std::size_t i) const {
    return reordered(load<Value>(&numbers_[i * sizeof(Value)]), is_big_endian_) ^ bias_;
  }

  /// Looks at one number in `spacing`.
  void find_extremes(std::size_t spacing) {
    bias_ = 0;
    const auto find_within = [&](Value low, Value high) {
      std::pair<Value, Value> found{high, low};
      for (std::size_t i = 0; i < count_; i += spacing) {
        const Value number = at(i);
        found = {std::min(found.first, number < low ? high : number),
                 std::max(found.second, number > high ? low : number)};
      }
      return found;
    };
    constexpr auto kLargest = static_cast<Value>(UINT64_MAX);
    constexpr Value kSignBit = kLargest / 2 + 1;
    std::tie(least_, greatest_) = find_within(0, kLargest);
    if (least_ < kSignBit && greatest_ >= kSignBit) {
      bias_ = kSignBit;
      const auto [least, greatest] = find_within(0, kLargest);
      if (distance(least, greatest) < distance(least_, greatest_)) {
        std::tie(least_, greatest_) = std::pair(least, greatest);
      } else {
        bias_ = 0;
      }
    }
    std::tie(next_least_, next_greatest_) =
        find_within(static_cast<Value>(least_ + 1), static_cast<Value>(greatest_ - 1));
    const bool has_inner = distance(least_, greatest_) > 1 && next_least_ < next_greatest_;
    if (!has_inner) std::tie(next_least_, next_greatest_) = std::pair(least_, greatest_);
  }

  [[nodiscard]] Part part_at(std::size_t index) const {
    const std::size_t size = count_ / kStepParts;
    Part part{0, next_least_};
    std::size_t used = 0;
    std::optional<Value> last;
    // In steps that go round the part several times, and meet every place in a run.
    for (std::size_t i = 0, place = 0; i < size && used < kNumbersForAStep && part.step != 1; ++i) {
      place = place + 37 < size ? place + 37 : (place + 37) % size;
      const Value number = at(index * size + place);
      if (number < next_least_ || number > next_greatest_ || number == last) continue;
      if (last) {
        const std::uint64_t gap = distance(number, *last);
        if (part.step == 0 || gap % part.step != 0) part.step = std::gcd(part.step, gap);
      }
      last = part.member = number;
      ++used;
    }
    return part;
  }

  ConstBytes numbers_;
  std::size_t count_;
  bool is_big_endian_;
  Value bias_ = 0;  // flips the sign bit of signed numbers, which puts them in order
  Value least_ = 0, next_least_ = 0, next_greatest_ = 0, greatest_ = 0;
};

bool is_power_of_256(std::uint64_t number) {
  return std::has_single_bit(number) && std::countr_zero(number) % 8 == 0;
}

/// `numbers` are what the steps must give, before any division.
void add_grids(Steps steps, ConstBytes numbers, StepChoices& choices) {
  with_width(steps.width, [&]<class Value>(Value) {
    Grid<Value> grid(numbers, steps.is_big_endian && !steps.places);
    for (const auto& found : grid.find_steps()) {
      if (is_power_of_256(found.step) && !steps.places) continue;
      grid.fit(found, steps);
      choices.push_back(steps);
    }
  });
}

}  // namespace

StepChoices find_steps(const Study& study, const ColumnView& column) {
  const unsigned width = column.width();
  if (width == 1) return {};
  const Runs values = study.runs_of(column.values, column.source_size);
  const Steps whole{.width = width, .integer_width = width, .is_big_endian = column.is_big_endian};
  StepChoices choices;
  if (const auto places =
          width >= 4 ? find_places(values.bytes, width, column.is_big_endian) : std::nullopt) {
    Steps decimals = whole;
    decimals.places = places;
    add_grids(decimals, SampleMap{decimals}.apply(study, values).integers.bytes, choices);
  }
  add_grids(whole, values.bytes, choices);
  return choices;
}

Steps widened(Steps steps) {
  const std::uint64_t range = largest_integer(steps);
  steps.integer_width *= 2;
  const std::uint64_t margin =
      std::bit_floor(std::min(16 * (range + 1), (largest_integer(steps) - range) / 2));
  steps.base = (steps.base - margin * steps.step) & largest_of(steps.width);
  return steps;
}

}  // namespace huff::core
