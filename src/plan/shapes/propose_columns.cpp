// Each way to cut the block into columns gets a recipe for each, from the sample. Only the way that
// promises the most is built, and only if that could beat the other bids.
#include "plan/shapes/columns/column_builder.hpp"
#include "plan/shapes/proposers.hpp"

namespace huff::core {
namespace {

/// In a smaller block, the recipes would take as long as the coding.
constexpr std::size_t kMinColumnsSize = 20 * kKiB;
constexpr std::size_t kMinColumnsSizeAtBest = 2 * kKiB;
/// Only in a block of this size and this many bits is noise worth a look for hashes.
constexpr std::size_t kMinHashesSize = 128 * kKiB;
constexpr std::size_t kNoiseBitsPerByte = 7;
/// With more fields that vary, the recipes would take as long as the coding too.
constexpr std::size_t kMostFields = 24;
/// Two readings whose scores are within so many thousandths can be in the wrong order.
constexpr std::uint64_t kCloseReading = 15;

struct Cut {
  std::size_t record_size = 1;
  std::size_t phase = 0;
  std::span<const PlannedColumn> parts;
  const RuleSearch* layout = nullptr;  ///< with the rules for plain parts, if there are several
  Cost time{};                         ///< beside that of the parts

  [[nodiscard]] Cost hope() const {
    Cost cost = time;
    for (const PlannedColumn& part : parts) cost += part.recipe.hope;
    return cost;
  }
  [[nodiscard]] bool is_plain() const {
    return std::ranges::all_of(parts,
                               [](const PlannedColumn& part) { return part.recipe.is_plain(); });
  }
};

/// Older releases cannot read columns. That is charged like half a cycle for each byte.
Cost newer_format(const Study& study) { return {0, study.block.size() / 2}; }

/// The whole block as numbers of one kind. Its records, if it has any, are channels of those.
Cut as_one_column(Evidence& evidence, Field field, std::vector<PlannedColumn>& room) {
  const Study& study = evidence.study;
  const RuleSearch* layout = evidence.best_layout(field.width);
  ColumnView column{Array::of(study.block.subspan(field.offset), field.width), field.is_big_endian,
                    field.width};
  if (layout != nullptr) {
    column.channels = layout->record_size() / field.width;
    column.row = layout->row();
  }
  column.repeat_row = column.channels > 1 ? column.channels : 0;
  if (evidence.row_size() != 0 && evidence.row_size() % field.width == 0) {
    column.repeat_row = evidence.row_size() / field.width;
  }
  const Recipe plain = layout != nullptr
                           ? plain_recipe(layout->of(field.offset, layout->record_size()))
                           : recipe_under(study, column, {});
  room.push_back({column, choose_recipe(study, column, plain)});
  return {field.width, field.offset, std::span(room).last(1), nullptr, newer_format(study)};
}

Cut as_fields(const Study& study, const RuleSearch& layout, std::span<const Field> fields,
              std::vector<PlannedColumn>& room) {
  const std::size_t size = layout.record_size();
  Cut cut{size, fields[0].offset, {}, &layout, newer_format(study)};
  const std::size_t count = (study.block.size() - cut.phase) / size;
  const std::uint64_t all_bits = layout.of(cut.phase, size).cost.bits;
  const std::uint8_t* values = &study.block[cut.phase];
  for (const Field& field : fields) {
    Recipe recipe = plain_recipe(layout.of(field.offset, field.width));
    recipe.hope = recipe.cost;
    // Many fields together can pass the time past which little more is charged, so each pays half.
    const ColumnView column{{values, count, field.width, size},
                            field.is_big_endian,
                            size,
                            1,
                            layout.row(),
                            layout.row(),
                            (all_bits - std::min(all_bits, recipe.cost.bits)) / 2};
    // A field with under a hundredth of the bits has too little to give.
    if (!field.is_constant && 100 * recipe.cost.bits >= all_bits) {
      const Recipe chosen = choose_recipe(study, column, recipe);
      if (column.is_cheaper(study, chosen.hope + Cost{0, cycles::kOwnColumn * count},
                            recipe.cost)) {
        recipe = chosen;
      }
    }
    if (!field.is_constant) cut.time.cycles += cycles::kOwnColumn * count;
    room.push_back({column, recipe});
    values += field.width;
  }
  cut.parts = std::span(room).last(fields.size());
  return cut;
}

/// Hashes that are used as ids look like noise in every byte, but whole ones recur.
SmallList<Field, 2> likely_hashes(const Evidence& evidence) {
  const Study& study = evidence.study;
  if (study.block.size() < kMinHashesSize ||
      evidence.plain_bits(1).value_or(0) < kNoiseBitsPerByte * study.block.size()) {
    return {};
  }
  if (!has_recurring_values(study, Array::of(study.block, 4))) return {};
  if (!has_recurring_values(study, Array::of(study.block, 8))) return {Field{.width = 4}};
  return {Field{.width = 8}, Field{.width = 4}};
}

/// The likeliest ways to read the block as numbers of one kind: one, unless it is a close call.
SmallList<Field, 2> likely_numbers(Evidence& evidence) {
  unsigned width = evidence.width();
  // Part of a wider number can pass for a decimal by chance.
  if (const std::optional<Floats>& floats = evidence.floats();
      floats && floats->format.width >= width) {
    return {{floats->phase, floats->format.width, floats->format.is_big_endian}};
  }
  // A signal that fills its range looks like noise at every position.
  const RuleSearch* layout = evidence.best_layout(1);
  if (width == 1 && layout != nullptr && is_value_size(layout->record_size())) {
    width = static_cast<unsigned>(layout->record_size());
  }
  if (width == 1) return {Field{}};
  const FieldSearch::Reading little = evidence.little_endian(width);
  const FieldSearch::Reading big = FieldSearch(evidence.study.records(width)).whole(true);
  if (little.bits == big.bits || !is_within(big.bits, little.bits, kCloseReading)) {
    return {little.field};
  }
  if (!is_within(little.bits, big.bits, kCloseReading)) return {big.field};
  return {little.field, big.field};
}

/// A record as wide as the numbers may be two of half the width, unless they have a recipe already.
std::optional<Cut> as_struct(Evidence& evidence, Field number, bool has_recipe,
                             std::vector<PlannedColumn>& room) {
  const RuleSearch* layout = evidence.best_layout(1);
  if (layout == nullptr) return std::nullopt;
  const std::size_t size = layout->record_size();
  if (size > kMaxStructSize || (size <= number.width && (size != kWidths.back() || has_recipe))) {
    return std::nullopt;
  }
  const Fields fields = FieldSearch(evidence.study.records(size)).parts(number.is_big_endian);
  const auto varying =
      static_cast<std::size_t>(std::ranges::count(fields, false, &Field::is_constant));
  if (varying < 2 || varying > kMostFields) return std::nullopt;
  return as_fields(evidence.study, *layout, fields, room);
}

std::optional<Bid> build(const Study& study, Workshop& workshop, const Cut& cut) {
  static_assert(2 * kMostFields + 1 <= kMaxColumns);
  // Plain neighbours are one column, in which they can keep their links.
  SmallList<std::size_t, kMaxColumns> sizes;
  SmallList<const PlannedColumn*, kMaxColumns> firsts;
  for (const PlannedColumn& part : cut.parts) {
    if (firsts.empty() || !part.recipe.is_plain() || !firsts.back()->recipe.is_plain()) {
      sizes.push_back(0);
      firsts.push_back(&part);
    }
    sizes.back() += part.view.width();
  }
  ColumnBuilder builder(study, workshop, sizes, cut.phase);
  for (std::size_t i = 0, offset = cut.phase; i < sizes.size(); offset += sizes[i++]) {
    if (firsts[i]->recipe.is_plain()) {
      builder.add_plain(cut.layout->of(offset, sizes[i]));
    } else {
      builder.add(firsts[i]->view, firsts[i]->recipe);
    }
  }
  std::optional<Bid> bid = builder.finish();
  if (bid) bid->cost += cut.time;
  return bid;
}

}  // namespace

std::size_t Workshop::scratch_size(std::size_t block_size) {
  return block_size < kMinColumnsSizeAtBest ? 0 : ColumnBuilder::scratch_size(block_size);
}

void propose_columns(Evidence& evidence, Judge& judge, Workshop& workshop) {
  const Study& study = evidence.study;
  if (study.block.size() <
      (study.effort == Effort::best ? kMinColumnsSizeAtBest : kMinColumnsSize)) {
    return;
  }
  const bool is_shapeless = evidence.width() == 1 && evidence.layouts().empty();
  const SmallList<Field, 2> numbers =
      is_shapeless ? likely_hashes(evidence) : likely_numbers(evidence);
  if (numbers.empty()) return;
  std::optional<Cut> best;
  const auto consider = [&](const std::optional<Cut>& cut) {
    if (!cut || cut->is_plain()) return;
    if (!best || judge.price_of(cut->hope()) < judge.price_of(best->hope())) best = cut;
  };
  // The cuts point into this, so it must not move.
  workshop.planned.clear();
  workshop.planned.reserve(2 + kMaxStructSize);
  for (const Field& number : numbers) consider(as_one_column(evidence, number, workshop.planned));
  consider(as_struct(evidence, numbers[0], best.has_value(), workshop.planned));
  if (!best || !judge.is_contender(best->hope())) return;
  if (const std::optional<Bid> bid = build(study, workshop, *best)) judge.offer(*bid);
}

}  // namespace huff::core
