#include "block/decimals.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "kernels/float_mode.hpp"

namespace huff::core {
namespace {

constexpr unsigned kPlacesBits = bits_for(kMaxPlaces);
constexpr const char* kBadDecimals = "a block's decimals are invalid";

template <class Bits>
void add_fix(std::uint8_t* value, bool is_big_endian, ConstBytes fix_planes, std::size_t index) {
  Bits zigzagged = 0;
  for (std::size_t p = 0; p < sizeof(Bits); ++p) {
    zigzagged |= Bits{fix_planes[p * (fix_planes.size() / sizeof(Bits)) + index]} << 8 * p;
  }
  using Zigzag = ScalarPlanes<Bits, Transform::delta>;
  const Bits quotient = reordered(load<Bits>(value), is_big_endian);
  store(value, reordered(Zigzag::backward(zigzagged, quotient), is_big_endian));
}

template <class Bits>
void add_fixes(ConstBytes mask, ConstBytes fix_planes, bool is_big_endian, Bytes floats) {
  const std::size_t fix_count = fix_planes.size() / sizeof(Bits);
  std::size_t used = 0;
  for (std::size_t first = 0; !mask.empty(); first += 64) {
    std::uint64_t marks =
        mask.size() >= 8 ? take_integer(mask, 8) : take_integer(mask, mask.size());
    for (; marks != 0; marks &= marks - 1) {
      const std::size_t at =
          (first + static_cast<std::size_t>(std::countr_zero(marks))) * sizeof(Bits);
      require_intact(at < floats.size() && used < fix_count, kBadDecimals);
      add_fix<Bits>(&floats[at], is_big_endian, fix_planes, used++);
    }
  }
  require_intact(used == fix_count, kBadDecimals);
}

}  // namespace

std::size_t Decimals::sequence_size(std::size_t block_size) const {
  const std::size_t count = floats.count(block_size);
  const std::size_t ends = block_size - count * floats.format.width;
  return count * kIntegerSize + mask_size(count) + fix_planes().total() + ends;
}

void Decimals::write(BitWriter& writer, std::size_t block_size) const {
  writer.put(floats.phase, bits_for(floats.format.width - 1));
  writer.put(floats.format.is_big_endian ? 1 : 0, 1);
  writer.put(floats.format.places, kPlacesBits);
  writer.put(fix_count, bits_for(floats.max_fixes(block_size)));
  integers.write(writer);
}

Decimals Decimals::read(BitReader& reader, unsigned width, std::size_t block_size) {
  Floats floats{.format = {.width = width}, .phase = reader.get(bits_for(width - 1))};
  floats.format.is_big_endian = reader.get(1) != 0;
  floats.format.places = reader.get(kPlacesBits);
  require_intact(floats.phase <= block_size && floats.format.places <= kMaxPlaces, kBadDecimals);
  const std::size_t fix_count = reader.get(bits_for(floats.max_fixes(block_size)));
  require_intact(fix_count <= floats.max_fixes(block_size), kBadDecimals);
  return {floats, fix_count, Records::read(reader, floats.count(block_size) * kIntegerSize)};
}

std::optional<DecimalParts> take_floats_apart(const Kernel& kernel, Floats floats, ConstBytes block,
                                              Bytes room) {
  const std::size_t count = floats.count(block.size());
  const unsigned width = floats.format.width;
  const Bytes integers = take_front(room, count * kIntegerSize);
  const Bytes mask = take_front(room, mask_size(count));
  const Bytes fixes = room.first(floats.max_fixes(block.size()) * width);
  std::ranges::fill(mask, 0);
  const DefaultFloatMode mode;
  const std::optional<std::size_t> fix_count =
      kernel.decimals.to_integers(floats.format, block.subspan(floats.phase, count * width),
                                  integers.data(), {mask.data(), fixes});
  if (!fix_count) return std::nullopt;
  return DecimalParts{integers, mask, fixes.first(*fix_count * width)};
}

void split_decimals(const Kernel& kernel, const Decimals& decimals, const DecimalParts& parts,
                    ConstBytes block, Bytes sequence, Buffer& scratch) {
  split_records(kernel, decimals.integers, parts.integers,
                take_front(sequence, parts.integers.size()), scratch);
  std::ranges::copy(parts.mask, take_front(sequence, parts.mask.size()).begin());
  kernel.planes.at(decimals.floats.format.width, Transform::none)
      .split(parts.fixes, take_front(sequence, parts.fixes.size()));
  gather_ends(block, decimals.floats.phase, sequence);
}

void join_decimals(const Kernel& kernel, const Decimals& decimals, const Sequence& sequence,
                   Bytes block, Buffer& scratch) {
  const DecimalFormat format = decimals.floats.format;
  const std::size_t count = decimals.floats.count(block.size());
  const Bytes floats = block.subspan(decimals.floats.phase, count * format.width);
  const Bytes integers = floats.last(count * kIntegerSize);
  join_records(kernel, decimals.integers, sequence, integers, scratch);
  {
    const DefaultFloatMode mode;
    kernel.decimals.to_floats(format, integers.data(), floats);
  }
  ConstBytes rest = sequence.bytes().subspan(integers.size());
  const ConstBytes mask = take_front(rest, mask_size(count));
  const ConstBytes fix_planes = take_front(rest, decimals.fix_planes().total());
  (format.width == 4 ? add_fixes<std::uint32_t>
                     : add_fixes<std::uint64_t>)(mask, fix_planes, format.is_big_endian, floats);
  scatter_ends(rest, decimals.floats.phase, block);
}

}  // namespace huff::core
