#include "block/directory.hpp"

#include "base/fail.hpp"

namespace huff::core {
namespace {

constexpr unsigned kKindBits = 2;
constexpr unsigned kKibSizeBits = 10;
constexpr unsigned kByteSizeBits = 20;
constexpr const char* kBadSegment = "a segment is invalid";

// A size is `1` for the rest of the block, `01` and a number of KiB, or `00` and one of bytes.
void write_size(BitWriter& writer, std::size_t size, bool is_last) {
  if (is_last) {
    writer.put(1, 1);
  } else if (size % kKiB == 0) {
    writer.put(1U << kKibSizeBits | size / kKiB, 2 + kKibSizeBits);
  } else {
    writer.put(size, 2 + kByteSizeBits);
  }
}

std::size_t read_size(BitReader& reader, std::size_t rest) {
  if (reader.get(1) != 0) return rest;
  const std::size_t size =
      reader.get(1) != 0 ? reader.get(kKibSizeBits) * kKiB : reader.get(kByteSizeBits);
  require_intact(size > 0 && size < rest, kBadSegment);
  return size;
}

/// Each size takes as many bits as the one before needs. The list ends with the tiers or at a 0.
void read_tier_sizes(BitReader& reader, Directory& directory, Segment& segment) {
  segment.first_tier = directory.tier_sizes.size();
  std::size_t previous = segment.size;
  for (Tier tier(directory.codes[segment.code]); tier.has_escape() && previous > 0;
       tier = tier.next()) {
    const unsigned size = reader.get(bits_for(previous));
    require_intact(size <= previous, kBadSegment);
    directory.tier_sizes.push_back(size);
    ++segment.tier_count;
    previous = size;
  }
}

}  // namespace

void Directory::reset(Shape new_shape) {
  shape = new_shape;
  layout = Layout::plain;
  segments.clear();
  codes.clear();
  tier_sizes.clear();
}

const CodeLengths& Directory::last_lengths() const {
  static constexpr CodeLengths kNone{};
  return codes.empty() ? kNone : codes.back().lengths();
}

std::size_t Directory::stored_size() const {
  std::size_t size = 0;
  for (const Segment& segment : segments) {
    if (segment.kind == SegmentKind::stored) size += segment.size;
  }
  return size;
}

void Directory::write(BitWriter& writer, std::span<const PackedTable> tables) const {
  writer.put(shape.phase, bits_for(shape.width - 1));
  std::size_t tables_written = 0;
  for (const Segment& segment : segments) {
    writer.put(static_cast<unsigned>(segment.kind), kKindBits);
    write_size(writer, segment.size, &segment == &segments.back());
    switch (segment.kind) {
      case SegmentKind::new_code: tables[tables_written++].write(writer); break;
      case SegmentKind::reused_code: writer.put(segment.code, bits_for(tables_written - 1)); break;
      case SegmentKind::run: writer.put(segment.run_byte, 8); break;
      case SegmentKind::stored: break;
    }
    if (layout == Layout::plain) continue;
    std::size_t previous = segment.size;
    for (const std::uint32_t size : tier_sizes_of(segment)) {
      writer.put(size, bits_for(previous));
      previous = size;
    }
  }
}

void Directory::read(BitReader& reader, const BlockHeader& header) {
  reset({header.width, reader.get(bits_for(header.width - 1)), header.transform});
  layout = header.layout;
  require_intact(shape.phase <= header.original_size, "a block's phase is past its end");
  for (std::size_t rest = header.original_size; rest > 0; rest -= segments.back().size) {
    require_intact(segments.size() < kMaxSegments, "a block has too many segments");
    Segment& segment = segments.emplace_back();
    segment.kind = static_cast<SegmentKind>(reader.get(kKindBits));
    segment.size = read_size(reader, rest);
    switch (segment.kind) {
      case SegmentKind::new_code:
        segment.code = codes.size();
        codes.push_back(read_table(reader, last_lengths()));
        break;
      case SegmentKind::reused_code:
        require_intact(!codes.empty(), kBadSegment);
        segment.code = reader.get(bits_for(codes.size() - 1));
        require_intact(segment.code < codes.size(), kBadSegment);
        break;
      case SegmentKind::run: segment.run_byte = low_byte(reader.get(8)); break;
      case SegmentKind::stored: break;
    }
    if (segment.is_coded() && layout != Layout::plain) read_tier_sizes(reader, *this, segment);
  }
}

}  // namespace huff::core
