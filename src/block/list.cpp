#include "block/list.hpp"

#include <limits>

#include "base/fail.hpp"
#include "block/fixes.hpp"
#include "kernels/float_mode.hpp"

namespace huff::core {
namespace {

enum class Map { none, dictionary, step, decimals };

constexpr unsigned kMapBits = 2;
constexpr unsigned kEntryCountBits = bits_for(kMaxEntries - 1);
constexpr unsigned kIntegerWidthBits = 2;
constexpr unsigned kWidePlacesBits = bits_for(kMaxWidePlaces);
constexpr const char* kBadMap = "a column's map is invalid";

void write_value(BitWriter& writer, std::uint64_t value, unsigned width) {
  for (unsigned byte = width; byte-- > 0;) writer.put(low_byte(value >> 8 * byte), 8);
}

std::uint64_t read_value(BitReader& reader, unsigned width) {
  std::uint64_t value = 0;
  for (unsigned byte = 0; byte < width; ++byte) value = value << 8 | reader.get(8);
  return value;
}

void write_numbers(BitWriter& writer, const Numbers& numbers) {
  if (const std::optional<Steps>& steps = numbers.steps) {
    writer.put(static_cast<unsigned>(steps->places ? Map::decimals : Map::step), kMapBits);
    writer.put(steps->is_big_endian ? 1 : 0, 1);
    writer.put(bits_for(steps->integer_width) - 1, kIntegerWidthBits);
    write_value(writer, steps->base, steps->width);
    write_value(writer, steps->step, steps->width);
    if (steps->places) writer.put(*steps->places, kWidePlacesBits);
    writer.put(numbers.fix_count, bits_for(numbers.count));
  } else {
    writer.put(static_cast<unsigned>(Map::none), kMapBits);
  }
  numbers.integers.write(writer);
}

Steps read_steps(BitReader& reader, Map map, unsigned width) {
  Steps steps{.width = width};
  steps.is_big_endian = reader.get(1) != 0;
  steps.integer_width = 1U << reader.get(kIntegerWidthBits);
  steps.base = read_value(reader, width);
  steps.step = read_value(reader, width);
  require_intact(steps.integer_width <= width, kBadMap);
  if (map == Map::decimals) {
    steps.places = reader.get(kWidePlacesBits);
    require_intact(width == 8 || (width == 4 && *steps.places <= kMaxPlaces), kBadMap);
  }
  return steps;
}

/// Reads what follows the map's number.
Numbers read_numbers(BitReader& reader, Map map, std::size_t count, unsigned width) {
  require_intact(map != Map::dictionary, kBadMap);
  Numbers numbers{.count = count, .width = width};
  if (map != Map::none) {
    numbers.steps = read_steps(reader, map, width);
    numbers.fix_count = reader.get(bits_for(count));
    require_intact(numbers.fix_count <= count, kBadMap);
  }
  numbers.integers = Records::read(reader, numbers.integers_size());
  return numbers;
}

Map read_map(BitReader& reader) { return static_cast<Map>(reader.get(kMapBits)); }

/// The integers are made at the end of `values`, and a map then works forwards over them. So a list
/// takes no more of the cache than its values do.
void join_numbers(const Kernel& kernel, const Numbers& numbers, Bytes& sequence, Bytes values,
                  const ListContext& context) {
  const Bytes integers = values.last(numbers.integers_size());
  const Sequence own = context.whole.part(take_front(sequence, integers.size()),
                                          numbers.integers.planes(integers.size()));
  join_records(kernel, numbers.integers, own, integers, context.tiles);
  if (!numbers.steps) return;
  {
    const DefaultFloatMode mode;
    kernel.steps.to_values(*numbers.steps, integers.data(), values);
  }
  if (numbers.fix_count == 0) return;
  const ConstBytes mask = take_front(sequence, mask_size(numbers.count));
  add_fixes(mask, take_front(sequence, numbers.fix_count * numbers.width), numbers.steps->width,
            numbers.steps->is_big_endian, values);
}

/// The indexes are the end of `values`. Their check is a loop of its own, which vectors do, so that
/// the look-ups need none. Gathers would be no quicker than these.
template <class Value, class Index>
void look_up(ConstBytes entries, Bytes values) {
  const auto last = static_cast<Index>(entries.size() / sizeof(Value) - 1);
  ConstBytes indexes = values.last(values.size() / sizeof(Value) * sizeof(Index));
  std::array<Index, 512> tile;
  while (!indexes.empty()) {
    const ConstBytes part = take_up_to(indexes, sizeof tile);
    const std::size_t count = part.size() / sizeof(Index);
    // SSE2 can take the greater of two bytes, but of two words only with a sign.
    using Ordered = std::conditional_t<sizeof(Index) == 1, Index, std::int16_t>;
    constexpr auto kFlip = static_cast<Index>(std::numeric_limits<Ordered>::min());
    Ordered greatest = std::numeric_limits<Ordered>::min();
    std::memcpy(tile.data(), part.data(), part.size());
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      greatest = std::max(greatest, static_cast<Ordered>(tile[i] ^ kFlip));
    }
    require_intact((static_cast<Index>(greatest) ^ kFlip) <= last,
                   "an index is past the end of its dictionary");

    std::uint8_t* const to = take_front(values, count * sizeof(Value)).data();
    const std::uint8_t* const all = entries.data();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i) {
      store(to + i * sizeof(Value), load<Value>(all + tile[i] * sizeof(Value)));
    }
  }
}

}  // namespace

void List::write(BitWriter& writer) const {
  if (!entries) return write_numbers(writer, numbers);
  writer.put(static_cast<unsigned>(Map::dictionary), kMapBits);
  writer.put(entries->count - 1, kEntryCountBits);
  write_numbers(writer, *entries);
  numbers.integers.write(writer);
}

List List::read(BitReader& reader, std::size_t count, unsigned width) {
  const Map map = read_map(reader);
  if (map != Map::dictionary) return {.numbers = read_numbers(reader, map, count, width)};
  const std::size_t entry_count = reader.get(kEntryCountBits) + 1;
  require_intact(entry_count <= count && index_width(entry_count) <= width, kBadMap);
  const Map entries_map = read_map(reader);
  // The members of a braced list are read in order.
  return {read_numbers(reader, entries_map, entry_count, width),
          read_numbers(reader, Map::none, count, index_width(entry_count))};
}

void join_list(const Kernel& kernel, const List& list, Bytes& sequence, Bytes values,
               const ListContext& context) {
  if (!list.entries) return join_numbers(kernel, list.numbers, sequence, values, context);
  const Bytes entries = context.entries.first(list.entries->count * list.entries->width);
  join_numbers(kernel, *list.entries, sequence, entries, context);
  join_numbers(kernel, list.numbers, sequence, values, context);
  with_width(list.entries->width, [&]<class Value>(Value) {
    if constexpr (sizeof(Value) > 1) {
      if (list.numbers.width == 2) return look_up<Value, std::uint16_t>(entries, values);
    }
    look_up<Value, std::uint8_t>(entries, values);
  });
}

}  // namespace huff::core
