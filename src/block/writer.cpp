#include "block/writer.hpp"

#include "base/fail.hpp"
#include "block/plain.hpp"
#include "block/stored.hpp"

namespace huff::core {

void BlockWriter::prepare(const Draft& draft, BlockHeader& header) {
  const Directory& directory = draft.directory;
  // A segment takes at most 56 bits beside its table, a tier size 21, and a lane 18.
  directory_bytes_ =
      directory_buffer_.get(max_parameters_size(directory.shape) + 8 * directory.segments.size() +
                            sizeof(PackedTable) * draft.tables.size() +
                            3 * directory.tier_sizes.size() + 3 * std::size_t{kMaxLanes});
  directory_writer_ = BitWriter(directory_bytes_);
  directory.write(header, directory_writer_, draft.tables);

  const std::uint64_t bits = directory_writer_.bit_count() + draft.code_bits +
                             std::uint64_t{kLaneOverheadBits} * lane_count(directory.layout);
  header.body_size = static_cast<std::size_t>((bits + 7) / 8) + directory.stored_size();
}

void BlockWriter::write(const Kernel& kernel, const Draft& draft, const BlockHeader& header,
                        Bytes scratch, Bytes record) {
  const Directory& directory = draft.directory;
  header.write(take_front(record, header.size()));
  const Bytes coded = take_front(record, record.size() - directory.stored_size());
  if (directory.layout == Layout::plain) {
    write_plain(draft, coded);
  } else {
    write_lanes(kernel, draft, scratch, coded, record);
  }
  for (std::size_t i = 0; i < directory.segments.size(); ++i) {
    if (directory.segments[i].kind != SegmentKind::stored) continue;
    const ConstBytes content = draft.contents[i];
    // As records of one byte, which the kernel copies with its widest vectors.
    const PlaneSource source{content.data(), kStoredBias};
    kernel.records.join({&source, 1}, take_front(record, content.size()));
  }
}

void BlockWriter::write_plain(const Draft& draft, Bytes coded) const {
  const Directory& directory = draft.directory;
  BitWriter writer(coded);
  writer.put_bits(directory_bytes_, directory_writer_.bit_count());
  for (std::size_t i = 0; i < directory.segments.size(); ++i) {
    const Segment& segment = directory.segments[i];
    if (segment.is_coded()) encode_plain(directory.codes[segment.code], draft.contents[i], writer);
  }
  if ((writer.bit_count() + 7) / 8 != coded.size()) fail_changed_input();
}

// The stream is written backwards, straight into its place. Its end is known in advance because
// every code bit is either in the stream or still in a lane. The kernels' scribble falls where the
// lanes go, which are written last.
void BlockWriter::write_lanes(const Kernel& kernel, const Draft& draft, Bytes scratch, Bytes coded,
                              ConstBytes stored) {
  const Directory& directory = draft.directory;
  LaneEncoder encoder(kernel, scratch, lane_count(directory.layout), coded);
  encoder.prefetch(stored);
  for (std::size_t i = directory.segments.size(); i-- > 0;) {
    const Segment& segment = directory.segments[i];
    if (segment.is_coded()) encoder.encode(directory.codes[segment.code], draft.contents[i]);
  }
  encoder.write_lanes(directory_writer_);
  const std::size_t front_size = (directory_writer_.bit_count() + 7) / 8;
  if (encoder.finish() != front_size) fail_changed_input();
  std::memcpy(coded.data(), directory_bytes_.data(), front_size);
}

}  // namespace huff::core
