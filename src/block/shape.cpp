#include "block/shape.hpp"

#include "base/fail.hpp"

namespace huff::core {

Outline::Outline(const Shape& shape, std::size_t block_size) {
  const auto start_with = [this](Planes planes, std::size_t size) {
    parts[0] = planes;
    parts[1] = {1, size - planes.total()};
  };
  if (const auto* elements = std::get_if<Elements>(&shape)) {
    start_with(elements->planes(block_size), block_size);
  } else if (const auto* records = std::get_if<Records>(&shape)) {
    start_with(records->planes(block_size), block_size);
  } else {
    const auto& decimals = std::get<Decimals>(shape);
    const std::size_t count = decimals.floats.count(block_size);
    start_with(decimals.integers.planes(count * kIntegerSize), count * kIntegerSize);
    parts[2] = {1, mask_size(count)};
    parts[3] = decimals.fix_planes();
    parts[4] = {1, block_size - count * decimals.floats.format.width};
  }
}

std::size_t Outline::sequence_size() const {
  std::size_t size = 0;
  for (const Planes part : parts) size += part.total();
  return size;
}

void write_shape(const Shape& shape, BlockHeader& header, BitWriter& writer) {
  header.shape = static_cast<ShapeKind>(shape.index());
  header.width = 1;
  header.transform = Transform::none;
  if (const auto* elements = std::get_if<Elements>(&shape)) {
    header.width = elements->width;
    header.transform = elements->transform;
    writer.put(elements->phase, bits_for(elements->width - 1));
  } else if (const auto* records = std::get_if<Records>(&shape)) {
    records->write(writer);
  } else {
    const auto& decimals = std::get<Decimals>(shape);
    header.width = decimals.floats.format.width;
    decimals.write(writer, header.original_size);
  }
}

Shape read_shape(const BlockHeader& header, BitReader& reader) {
  if (header.shape == ShapeKind::records) return Records::read(reader, header.original_size);
  if (header.shape == ShapeKind::decimals) {
    return Decimals::read(reader, header.width, header.original_size);
  }
  const Elements elements{header.width, reader.get(bits_for(header.width - 1)), header.transform};
  require_intact(elements.phase <= header.original_size, "a block's phase is past its end");
  return elements;
}

}  // namespace huff::core
