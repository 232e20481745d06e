#include "plan/block_encoder.hpp"

#include <cassert>

#include "block/plain.hpp"
#include "block/stored.hpp"

namespace huff::core {

std::size_t BlockEncoder::plan(ConstBytes block, std::uint64_t offset) {
  header_.offset = offset;
  header_.original_size = block.size();
  header_.checksum = kernel_->checksum(block.data(), block.size(), offset);
  planner_.plan(block);
  write_directory();
  // A stored block's directory takes one byte. Nothing larger is written, which bounds growth.
  if (may_store_ && header_.body_size > block.size() + 1) {
    planner_.store(block);
    write_directory();
  }
  return header_.record_size();
}

/// Writes the directory aside, which gives the body's size.
void BlockEncoder::write_directory() {
  const Plan& plan = planner_.chosen();
  const Directory& directory = plan.directory();
  // A segment takes at most 35 bits beside its table, a tier size 21, and a lane 18.
  directory_bytes_ = directory_buffer_.get(
      8 * directory.segments.size() + sizeof(PackedTable) * plan.tables().size() +
      3 * directory.tier_sizes.size() + 3 * std::size_t{kMaxLanes});
  directory_writer_ = BitWriter(directory_bytes_);
  directory.write(directory_writer_, plan.tables());

  const std::uint64_t bits = directory_writer_.bit_count() + plan.code_bits() +
                             std::uint64_t{kLaneOverheadBits} * lane_count(directory.layout);
  header_.body_size = static_cast<std::size_t>((bits + 7) / 8) + directory.stored_size();
  header_.layout = directory.layout;
  header_.width = directory.shape.width;
  header_.transform = directory.shape.transform;
}

void BlockEncoder::write(Bytes record) {
  const Directory& directory = planner_.chosen().directory();
  header_.write(take_front(record, header_.size()));
  const Bytes coded = take_front(record, record.size() - directory.stored_size());
  if (directory.layout == Layout::plain) {
    write_plain(coded);
  } else {
    write_lanes(coded);
  }
  ConstBytes sequence = planner_.sequence();
  for (const Segment& segment : directory.segments) {
    const ConstBytes part = take_front(sequence, segment.size);
    if (segment.kind == SegmentKind::stored) encode_stored(part, take_front(record, part.size()));
  }
}

void BlockEncoder::write_plain(Bytes coded) const {
  const Directory& directory = planner_.chosen().directory();
  BitWriter writer(coded);
  writer.put_bits(directory_bytes_, directory_writer_.bit_count());
  ConstBytes sequence = planner_.sequence();
  for (const Segment& segment : directory.segments) {
    const ConstBytes part = take_front(sequence, segment.size);
    if (segment.is_coded()) encode_plain(directory.codes[segment.code], part, writer);
  }
}

// The stream is written backwards, straight into its place. Its end is known in advance because
// every code bit is either in the stream or still in a lane. The kernels' scribble falls where the
// lanes go, which are written last.
void BlockEncoder::write_lanes(Bytes coded) {
  static_assert(kLaneGroup * kLaneOverheadBits / 8 >= kLaneSlack);
  const Directory& directory = planner_.chosen().directory();
  LaneEncoder encoder(*kernel_, tier_buffers_in(tier_scratch_, header_.original_size),
                      lane_count(directory.layout), coded.data() + coded.size());
  ConstBytes sequence = planner_.sequence();
  for (auto segment = directory.segments.rbegin(); segment != directory.segments.rend();
       ++segment) {
    if (segment->is_coded()) {
      encoder.encode(directory.codes[segment->code], sequence.last(segment->size));
    }
    sequence = sequence.first(sequence.size() - segment->size);
  }
  encoder.write_lanes(directory_writer_);
  const std::size_t front_size = (directory_writer_.bit_count() + 7) / 8;
  assert(coded.data() + front_size == encoder.stream());
  std::memcpy(coded.data(), directory_bytes_.data(), front_size);
}

}  // namespace huff::core
