#include "frame/range_reader.hpp"

#include <algorithm>

#include "frame/parser.hpp"

namespace huff::core {

RangeReader::RangeReader(const Kernel& kernel, Source source)
    : records_(kernel, std::move(source)) {
  std::optional<std::uint64_t> end = records_.source().size;
  do {
    end = read_frame_before(*end);
  } while (end.value_or(0) > 0);
  if (!end) {
    // From behind, a cut, foreign, newer and damaged archive look alike. From the front they
    // differ.
    FrameParser().walk(records_.source());
    fail(Status::damaged, "its index is invalid");
  }
  std::ranges::reverse(blocks_);
  for (Location& block : blocks_) {
    block.offset = original_size_;
    original_size_ += block.entry.original_size;
  }
}

/// Appends the frame's blocks, last first, and returns where it starts; nothing if it is invalid.
std::optional<std::uint64_t> RangeReader::read_frame_before(std::uint64_t end) {
  if (end < kEmptyFrameSize) return std::nullopt;
  const std::optional<IndexDigest> trailer =
      parse_trailer(records_.fetch(end - kTrailerSize, kTrailerSize));
  if (!trailer || trailer->block_count > (end - kEmptyFrameSize) / IndexEntry::kSize) {
    return std::nullopt;
  }

  // The index is read in pieces and checked as it comes, so a false count allocates nothing.
  const std::uint64_t index_end = end - kTrailerSize;
  const std::uint64_t index_start = index_end - trailer->block_count * IndexEntry::kSize;
  const std::size_t first = blocks_.size();
  IndexDigest digest;
  std::uint64_t frame_size = kFrameHeader.size();  // up to the end marker
  for (std::uint64_t at = index_start; at < index_end;) {
    constexpr std::uint64_t kPieceSize = 4096 * IndexEntry::kSize;
    ConstBytes piece =
        records_.fetch(at, static_cast<std::size_t>(std::min(kPieceSize, index_end - at)));
    at += piece.size();
    while (!piece.empty()) {
      const IndexEntry entry = IndexEntry::parse(take_front(piece, IndexEntry::kSize));
      blocks_.push_back({entry, frame_size, digest.original_size, 0});
      digest.add(entry);
      frame_size += entry.record_size;
      if (!entry.is_in_range() || frame_size >= index_start) return std::nullopt;
    }
  }
  const std::uint64_t start = index_start - 1 - frame_size;
  if (digest != *trailer || records_.fetch(index_start - 1, 1)[0] != kEndMarker ||
      !std::ranges::equal(records_.fetch(start, kFrameHeader.size()), kFrameHeader)) {
    return std::nullopt;
  }
  const std::span<Location> added = std::span(blocks_).subspan(first);
  for (Location& block : added) block.position += start;
  std::ranges::reverse(added);
  return start;
}

const RecordReader::Block& RangeReader::load_block(std::size_t index) {
  if (cached_index_ == index) return cached_;
  cached_index_.reset();
  const Location& block = blocks_[index];
  cached_ = records_.decode(records_.fetch(block.position, block.entry.record_size));
  require_intact(cached_.info.offset == block.offset_in_frame &&
                     cached_.bytes.size() == block.entry.original_size,
                 "its index does not match its blocks");
  cached_.info.offset = block.offset;
  cached_index_ = index;
  return cached_;
}

std::size_t RangeReader::read(std::uint64_t offset, Bytes output) {
  Bytes rest = output;
  while (!rest.empty() && offset < original_size_) {
    const auto after = std::ranges::upper_bound(blocks_, offset, {}, &Location::offset);
    const RecordReader::Block& block =
        load_block(static_cast<std::size_t>(after - blocks_.begin()) - 1);
    const ConstBytes from_offset =
        block.bytes.subspan(static_cast<std::size_t>(offset - block.info.offset));
    const std::size_t size = std::min(from_offset.size(), rest.size());
    std::memcpy(take_front(rest, size).data(), from_offset.data(), size);
    offset += size;
  }
  return output.size() - rest.size();
}

BlockInfo RangeReader::describe(std::size_t index) {
  if (index >= blocks_.size()) fail(Status::misuse, "there is no such block");
  return load_block(index).info;
}

}  // namespace huff::core
