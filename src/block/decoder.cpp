#include "block/decoder.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "block/plain.hpp"
#include "block/stored.hpp"

namespace huff::core {
namespace {

constexpr const char* kOverrun = "the codes run past their block";

/// Steps over the zeros that pad the bits to a whole byte, and returns the bytes after them.
ConstBytes after_padding(BitReader& reader, ConstBytes coded) {
  const auto padding = static_cast<unsigned>(-reader.position() % 8);
  require_intact(reader.get(padding) == 0, "a block's padding is not zero");
  require_intact(reader.position() / 8 <= coded.size(), kOverrun);
  return coded.subspan(reader.position() / 8);
}

void fill_uncoded(const Directory& directory, ConstBytes stored, Bytes sequence) {
  for (const Segment& segment : directory.segments) {
    const Bytes part = take_front(sequence, segment.size);
    if (segment.kind == SegmentKind::stored) decode_stored(take_front(stored, part.size()), part);
    if (segment.kind == SegmentKind::run) std::memset(part.data(), segment.run_byte, part.size());
  }
}

}  // namespace

BlockInfo BlockDecoder::decode(const BlockHeader& header, ConstBytes body, Bytes output) {
  BitReader reader(body);
  directory_.read(reader, header);
  const std::size_t stored_size = directory_.stored_size();
  require_intact(stored_size <= body.size(), "a block lacks its stored bytes");

  const Shape shape = directory_.shape;
  const Bytes sequence = shape.is_identity() ? output : sequence_.get(output.size());
  const std::uint64_t code_bits =
      decode_codes(reader, body.first(body.size() - stored_size), sequence);
  fill_uncoded(directory_, body.last(stored_size), sequence);
  if (!shape.is_identity()) join_block(*kernel_, shape, sequence, output);

  require_intact(kernel_->checksum(output.data(), output.size(), header.offset) == header.checksum,
                 "a block fails its checksum");
  return {.offset = header.offset,
          .original_size = header.original_size,
          .compressed_size = header.record_size(),
          .layout = header.layout,
          .width = shape.width,
          .phase = shape.phase,
          .transform = shape.transform,
          .segments = static_cast<unsigned>(directory_.segments.size()),
          .tables = static_cast<unsigned>(directory_.codes.size()),
          .code_bits = code_bits,
          .stored_bytes = stored_size};
}

BlockDetails BlockDecoder::details() const {
  BlockDetails details;
  details.record_size = directory_.shape.width;
  return details;
}

/// Fills the coded segments from the rest of `coded`, and returns the number of code bits.
std::uint64_t BlockDecoder::decode_codes(BitReader& reader, ConstBytes coded, Bytes sequence) {
  const std::size_t directory_bits = reader.position();
  if (directory_.layout == Layout::plain) {
    for (const Segment& segment : directory_.segments) {
      const Bytes part = take_front(sequence, segment.size);
      if (segment.is_coded()) decode_plain(directory_.codes[segment.code], reader, part);
    }
    const std::uint64_t code_bits = reader.position() - directory_bits;
    require_intact(after_padding(reader, coded).empty(), "a block has unused code bits");
    return code_bits;
  }

  const Lanes lanes = read_lanes(reader, lane_count(directory_.layout));
  const std::size_t bits_in_lanes =
      reader.position() - directory_bits - std::size_t{kLaneOverheadBits} * lanes.count;
  const ConstBytes stream = after_padding(reader, coded);
  LaneDecoder decoder(*kernel_, tier_buffers_in(tier_scratch_, sequence.size()), lanes, stream);
  for (const Segment& segment : directory_.segments) {
    const Bytes part = take_front(sequence, segment.size);
    if (!segment.is_coded()) continue;
    decoder.decode(directory_.codes[segment.code], directory_.tier_sizes_of(segment), part);
  }
  decoder.finish();
  return bits_in_lanes + 8 * std::uint64_t{stream.size()};
}

}  // namespace huff::core
