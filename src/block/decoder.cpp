#include "block/decoder.hpp"

#include <utility>

#include "base/fail.hpp"
#include "block/segment_decoder.hpp"

namespace huff::core {
namespace {

/// With the planes that can be taken straight from the archive: the first, or a column's largest.
Sequence sequence_for(const Shape& shape, std::size_t block_size, Bytes room) {
  std::pair<std::size_t, Planes> chosen;
  if (const auto* columns = std::get_if<Columns>(&shape)) {
    chosen = columns->largest_planes(block_size);
  } else {
    bool is_first = true;
    for_each_part(shape, block_size, [&](Planes part) {
      if (std::exchange(is_first, false)) chosen.second = part;
    });
  }
  return {room, chosen.first, chosen.second};
}

}  // namespace

BlockInfo BlockDecoder::decode(const BlockHeader& header, ConstBytes body, Bytes output) {
  BitReader reader(body);
  directory_.read(reader, header);
  const Shape& shape = directory_.shape;

  // Few of these pages are touched. One large allocation also keeps glibc from returning a coder's
  // memory to the system between one-call uses, which would cost a page fault for each 4 KiB.
  const std::size_t sequence_room = max_sequence_size(output.size()) + kPredictionStep;
  Bytes scratch = scratch_.get(sequence_room + std::max(SegmentDecoder::scratch_size(output.size()),
                                                        join_columns_scratch_size(output.size())));
  const Bytes room = take_front(scratch, sequence_room).first(sequence_size(shape, output.size()));
  Sequence sequence =
      is_identity(shape) ? Sequence(output, 0, {}) : sequence_for(shape, output.size(), room);

  SegmentDecoder segments(*kernel_, directory_, body, reader, output.size(), scratch);
  if (!is_identity(shape)) segments.prefetch(output);
  segments.decode_all(sequence);
  if (!is_identity(shape)) join(sequence, output, scratch);
  require_intact(kernel_->checksum(output.data(), output.size(), header.offset) == header.checksum,
                 "a block fails its checksum");

  const Elements nearest = nearest_elements(directory_);
  return {.offset = header.offset,
          .original_size = header.original_size,
          .compressed_size = header.record_size(),
          .layout = header.layout,
          .width = nearest.width,
          .phase = nearest.phase,
          .transform = nearest.transform,
          .segments = static_cast<unsigned>(directory_.segments.size()),
          .tables = static_cast<unsigned>(directory_.codes.size()),
          .code_bits = segments.code_bits(),
          .stored_bytes = directory_.stored_size()};
}

void BlockDecoder::join(const Sequence& sequence, Bytes output, Bytes scratch) {
  if (const auto* elements = std::get_if<Elements>(&directory_.shape)) {
    join_elements(*kernel_, *elements, sequence, output);
  } else if (const auto* records = std::get_if<Records>(&directory_.shape)) {
    join_records(*kernel_, *records, sequence, output, tile_scratch_);
  } else if (const auto* columns = std::get_if<Columns>(&directory_.shape)) {
    join_columns(*kernel_, *columns, sequence, output, scratch, tile_scratch_);
  } else {
    join_decimals(*kernel_, std::get<Decimals>(directory_.shape), sequence, output, tile_scratch_);
  }
}

}  // namespace huff::core
