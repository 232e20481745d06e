#include "plan/shapes/columns/column_builder.hpp"

#include <numeric>
#include <utility>

#include "plan/shapes/columns/step_search.hpp"
#include "plan/shapes/sampled_fixes.hpp"

namespace huff::core {
namespace {

/// Whole cache lines, with a kernel's slack.
std::size_t room_for(std::size_t size) { return size - size % 64 + 64 + kSparseSlack; }

/// Writes the bits of `mask` that `chosen` marks, and makes `mask` mark only what both do.
void narrow_mask(const std::uint8_t* chosen, std::uint8_t* mask, std::size_t size, Bytes result) {
  std::uint64_t bits = 0;
  std::size_t count = 0;
  for (std::size_t first = 0; first < size; first += kMaskWordBits) {
    const auto own = load<std::uint64_t>(mask + first / 8);
    std::uint64_t marks = mask_word(chosen, first, size);
    store(mask + first / 8, own & marks);
    for (; marks != 0; marks &= marks - 1) {
      bits |= (own >> lowest_mark(marks) & 1) << count;
      if (++count < kMaskWordBits) continue;
      put_integer(result, std::exchange(bits, 0), sizeof bits);
      count = 0;
    }
  }
  put_integer(result, bits, result.size());
}

}  // namespace

std::size_t ColumnBuilder::scratch_size(std::size_t block_size) {
  return 3 * room_for(block_size) + room_for(block_size / 2) + 2 * room_for(mask_size(block_size)) +
         Dictionary::scratch_size(block_size);
}

ColumnBuilder::ColumnBuilder(const Study& study, Workshop& workshop,
                             std::span<const std::size_t> sizes, std::size_t phase)
    : study_(study),
      tiles_(*workshop.tiles),
      shape_{std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}), phase, {}},
      columns_(workshop.columns),
      sequence_(workshop.sequence.get(max_columns_sequence_size(study.block.size()))) {
  columns_.clear();
  const std::size_t size = study.block.size();
  Bytes rest = workshop.scratch;
  integers_room_ = take_front(rest, room_for(size));
  kept_room_ = take_front(rest, room_for(size));
  const Bytes values_room = take_front(rest, room_for(size));
  values_ = study.block.subspan(phase, shape_.count(size) * shape_.record_size);
  if (sizes.size() > 1) {
    split_columns(sizes, values_, values_room.data());
    values_ = values_room.first(values_.size());
  }
  fixes_room_ = take_front(rest, room_for(size / 2));
  for (Bytes& room : mask_rooms_) room = take_front(rest, room_for(mask_size(size)));
  dictionary_room_ = rest;
}

/// No part is larger than the block. Past the limit, the parts go to the start and are not used.
Bytes ColumnBuilder::claim(std::size_t size) {
  is_too_long_ = is_too_long_ || size > sequence_.size() - size_;
  if (is_too_long_) return sequence_.first(size);
  return sequence_.subspan(std::exchange(size_, size_ + size), size);
}

ConstBytes ColumnBuilder::take_values(std::size_t size) {
  return take_front(values_, size * shape_.count(study_.block.size()));
}

void ColumnBuilder::put_records(const Records& records, ConstBytes bytes) {
  split_records(study_.kernel, records, bytes, claim(bytes.size()), tiles_);
}

ColumnBuilder::Masks ColumnBuilder::put_masks(ConstBytes values, unsigned width,
                                              const RepeatChoice& choice) {
  const RepeatKernel& kernel = study_.kernel.repeats;
  const std::size_t count = values.size() / width;
  std::uint8_t* const first = mask_rooms_[0].data();
  kernel.at(width).mark(values, choice.row != 0 ? choice.row : 1, first);
  std::memcpy(claim(mask_size(count)).data(), first, mask_size(count));
  const std::size_t marked = kernel.count_marks(first, count);
  const Repeats repeats{choice.row, choice.row != 0 ? marked : count, choice.has_before};
  if (choice.row == 0 || !choice.has_before) return {repeats, first, marked};

  std::uint8_t* const second = mask_rooms_[1].data();
  kernel.at(width).mark(values, 1, second);
  narrow_mask(first, second, count, claim(mask_size(marked)));
  return {repeats, second, kernel.count_marks(second, count)};
}

ConstBytes ColumnBuilder::keep(const Masks& masks, ConstBytes values, unsigned width) {
  const Bytes kept = kept_room_.subspan(kSparseSlack, masks.kept_count * width);
  study_.kernel.repeats.at(width).keep(masks.kept, values, kept);
  return kept;
}

/// Adds to `cost` the fixes that the recipe did not expect.
Numbers ColumnBuilder::put_numbers(const ColumnView& column, const Recipe& recipe, Cost& cost) {
  const ConstBytes values(column.values.data, column.values.count * column.width());
  Numbers numbers{column.values.count, column.width(), recipe.steps, 0, recipe.integers};
  const Bytes mask = mask_rooms_[0].first(mask_size(numbers.count));
  const Bytes fixes = fixes_room_.first(numbers.count / 2 * numbers.width);
  const std::size_t most_fixes = 2 * recipe.fix_count + numbers.count / 512 + 16;
  while (numbers.steps) {
    std::ranges::fill(mask, 0);
    const DefaultFloatMode mode;
    const std::optional<std::size_t> fix_count = study_.kernel.steps.to_integers(
        *numbers.steps, values, integers_room_.data(), {mask.data(), fixes});
    const bool can_widen = numbers.steps->integer_width < numbers.width;
    numbers.fix_count = fix_count.value_or(0);
    if (fix_count && (*fix_count <= most_fixes || !can_widen)) break;
    // The block has many values past the sample's range.
    numbers.steps = can_widen ? std::optional(widened(*numbers.steps)) : std::nullopt;
    numbers.fix_count = 0;
  }
  const ConstBytes integers =
      numbers.steps ? integers_room_.first(numbers.integers_size()) : values;
  if (numbers.steps != recipe.steps) {
    const Recipe anew =
        recipe_under(study_, column.with(integers, integers.size() / numbers.count), {});
    numbers.integers = anew.integers;
    cost.bits += anew.cost.bits - std::min(anew.cost.bits, recipe.cost.bits);
  }
  put_records(numbers.integers, integers);
  if (numbers.fix_count == 0) return numbers;

  const ConstBytes used = fixes.first(numbers.fix_count * numbers.width);
  std::ranges::copy(mask, claim(mask.size()).begin());
  study_.kernel.planes.at(column.width(), Transform::none).split(used, claim(used.size()));
  if (const std::size_t more = numbers.fix_count - std::min(numbers.fix_count, recipe.fix_count)) {
    cost.bits += more * 8 + fix_planes_bits(study_.kernel, used, column.width(), more);
  }
  return numbers;
}

/// If a dictionary beats the rival, this puts it in the sequence and returns its cost. It takes
/// repeats out too if they pay, unless `result` has them out already.
std::optional<Cost> ColumnBuilder::try_dictionary(const ColumnView& column, const Recipe& rival,
                                                  std::size_t expected_size, Column& result) {
  const ConstBytes values(column.values.data, column.values.count * column.width());
  Dictionary dictionary(values, column.width(), column.is_big_endian, dictionary_room_);
  if (!dictionary.build(study_.kernel, expected_size)) return std::nullopt;
  const unsigned width = index_width(dictionary.size());
  const SampleMap to_ranks{.dictionary = &dictionary};
  constexpr unsigned kIdWidth = Dictionary::kIdWidth;
  const ColumnView ids = column.with(dictionary.ids(), kIdWidth);
  std::optional<RepeatSearch> search;
  if (!result.repeats.has_mask()) search.emplace(study_, ids);

  struct Order {
    ColumnView entries;
    Recipe for_entries;
    Recipe for_ranks;
    [[nodiscard]] Cost cost() const { return for_entries.cost + for_ranks.cost; }
  };
  const auto estimate = [&](ConstBytes entries) {
    Order order{column.loose(entries), choose_numbers(study_, column.loose(entries)),
                recipe_under(study_, ids, to_ranks)};
    if (search) try_repeats(study_, ids, *search, to_ranks, false, order.for_ranks);
    return order;
  };
  Order order = estimate(dictionary.rank_by_value());
  // One byte has all its ranks in one code anyway, and prediction needs them in order of value.
  // Counts must also be high enough to differ.
  const bool may_gain = (!order.for_ranks.is_predicted || order.for_ranks.repeats.has_mask()) &&
                        column.values.count >= 4 * dictionary.size();
  if (width > 1 && (may_gain || study_.effort == Effort::best)) {
    const Order by_count = estimate(dictionary.rank_by_count());
    if (by_count.cost().bits < order.cost().bits) {
      order = by_count;
    } else {
      dictionary.rank_by_value();
    }
  }
  // The time to build it is spent either way.
  Cost cost =
      order.cost() + Cost{0, cycles::dictionary(column.values.count, dictionary.size()) / 4};
  if (!column.is_cheaper(study_, cost, rival.cost)) return std::nullopt;

  ConstBytes kept_ids = dictionary.ids();
  if (order.for_ranks.repeats.has_mask()) {
    // The first of each value is kept, so there are no more entries than values.
    const Masks masks = put_masks(kept_ids, kIdWidth, order.for_ranks.repeats);
    result.repeats = masks.repeats;
    kept_ids = keep(masks, kept_ids, kIdWidth);
  }
  result.list.entries = put_numbers(order.entries, order.for_entries, cost);
  const Bytes ranks = integers_room_.first(kept_ids.size() / kIdWidth * width);
  dictionary.to_ranks(kept_ids, ranks.data());
  Records records = order.for_ranks.integers;
  if (order.for_ranks.repeats.has_mask()) {
    records = loose_recipe(study_, column.with(ranks, width).loose(ranks), std::nullopt).integers;
  }
  result.list.numbers = {.count = ranks.size() / width, .width = width, .integers = records};
  put_records(records, ranks);
  return cost;
}

void ColumnBuilder::add(const ColumnView& column, const Recipe& recipe) {
  const std::size_t count = column.values.count;
  const ConstBytes values = take_values(column.width());
  ColumnView whole = column;
  whole.values = Array::of(values, column.width());
  Column& result = columns_.emplace_back(Column{column.width(), {.not_above = count}, {}});

  // Where few values repeat, a dictionary can make prediction the better way, so it comes first.
  const bool is_mostly_repeats = recipe.repeats.has_mask() && 2 * recipe.repeats.kept <= count;
  if (recipe.hoped_entries != 0 && !is_mostly_repeats) {
    if (const auto cost = try_dictionary(whole, recipe, recipe.hoped_entries, result)) {
      cost_ += *cost;
      return;
    }
  }
  if (!recipe.repeats.has_mask()) {
    cost_ += recipe.cost;
    result.list.numbers = put_numbers(whole, recipe, cost_);
    return;
  }

  const Masks masks = put_masks(values, column.width(), recipe.repeats);
  result.repeats = masks.repeats;
  ColumnView kept = column.loose(keep(masks, values, column.width()));
  kept.other_bits += recipe.repeats.masks.bits;
  const Recipe for_kept = loose_recipe(study_, kept, recipe.steps);
  std::optional<Cost> cost;
  if (recipe.hoped_entries != 0 && is_mostly_repeats && kept.values.can_be_sampled()) {
    cost = try_dictionary(kept, for_kept, recipe.hoped_entries, result);
  }
  if (!cost) result.list.numbers = put_numbers(kept, for_kept, cost.emplace(for_kept.cost));
  // The kept values have a sample of their own, which tells only what has been gained or lost on
  // them. The recipe's compares with the other bids.
  cost->bits = (recipe.cost.bits - recipe.repeats.masks.bits) * cost->bits / for_kept.cost.bits;
  cost_ += recipe.repeats.masks + *cost;
}

void ColumnBuilder::add_plain(const RecordsEstimate& estimate) {
  const std::size_t size = estimate.records.size;
  const std::size_t count = shape_.count(study_.block.size());
  const Numbers numbers{.count = count, .width = size, .integers = estimate.records};
  columns_.push_back({size, {.not_above = count}, {.numbers = numbers}});
  put_records(estimate.records, take_values(size));
  cost_ += estimate.cost;
}

std::optional<Bid> ColumnBuilder::finish() {
  const ConstBytes block = study_.block;
  const std::size_t count = shape_.count(block.size());
  gather_ends(block, shape_.phase, claim(block.size() - count * shape_.record_size));
  const bool has_news = std::ranges::any_of(columns_, [](const Column& column) {
    return column.repeats.has_mask() || column.list.entries || column.list.numbers.steps;
  });
  if (is_too_long_ || !has_news) return std::nullopt;
  shape_.columns = columns_;
  return Bid{.shape = shape_, .cost = cost_, .sequence = sequence_.first(size_)};
}

}  // namespace huff::core
