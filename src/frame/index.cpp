#include "frame/index.hpp"

#include "frame/parser.hpp"

namespace huff::core {

std::optional<std::uint64_t> checked_records_size(Window& window, std::uint64_t position,
                                                  const IndexDigest& trailer) {
  IndexDigest digest;
  std::uint64_t size = 0;
  bool in_range = true;
  while (in_range && digest.block_count < trailer.block_count) {
    for_each_entry(
        window, position + digest.block_count * IndexEntry::kSize,
        std::min<std::uint64_t>(trailer.block_count - digest.block_count, kEntriesPerRead),
        [&](IndexEntry entry) {
          in_range = in_range && entry.is_in_range();
          digest.add(entry);
          size += entry.record_size;
        });
  }
  return in_range && digest == trailer ? std::optional(size) : std::nullopt;
}

BlockIndex::BlockIndex(const Source& source, ArchiveRules rules)
    : source_(source), entries_(reader_of(source), 0), other_parts_(reader_of(source), 0) {
  const std::uint64_t end = rules.zero_padding ? end_before_padding() : source.size;
  if (end == 0 || !read_all_pages(end)) {
    // From behind, a cut, foreign, newer and damaged archive look alike. From the front they
    // differ.
    FrameParser({.zero_padding = rules.zero_padding}).walk(source);
    fail(Status::damaged, "its index is invalid");
  }
  padding_ = source.size - end;
  if (original_size() > rules.max_output) fail_output_limit(rules.max_output);
}

/// 0 if no trailer lies before the zeros.
std::uint64_t BlockIndex::end_before_padding() {
  std::uint64_t end = source_.size;
  for (std::size_t others = 0; others == 0 && end > 0; end += others) {
    const auto size = static_cast<std::size_t>(std::min<std::uint64_t>(end, Window::kForHeaders));
    end -= size;
    others = without_final_zeros(other_parts_.view(end, size)).size();
  }
  // The trailer's own last bytes can be zeros.
  const std::uint64_t last = std::min(source_.size, end + kTrailerSize - 1);
  for (end = std::max<std::uint64_t>(end, kEmptyFrameSize); end <= last; ++end) {
    if (parse_trailer(other_parts_.view(end - kTrailerSize, kTrailerSize))) return end;
  }
  return 0;
}

bool BlockIndex::read_all_pages(std::uint64_t end) {
  Cursor cursor{.position = end};
  for (std::size_t number = 0; cursor.position > 0; ++number) {
    page_starts_.push_back(cursor);
    Page& slot = number < kPagesKept ? pages_.emplace_back() : pages_[number % kPagesKept];
    if (!read_page(cursor, slot.blocks)) return false;
    slot.number = number;
    block_count_ += slot.blocks.size();
  }
  page_starts_.push_back(cursor);
  return true;
}

/// Moves the cursor back over a page of blocks, or to the archive's start. False for a bad frame.
bool BlockIndex::read_page(Cursor& cursor, std::vector<Location>& blocks) {
  blocks.clear();
  while (blocks.size() < kPageSize && cursor.position > 0) {
    if (cursor.entries_left == 0 && !enter_frame(cursor)) return false;
    const auto count = static_cast<std::size_t>(
        std::min<std::uint64_t>(cursor.entries_left, kPageSize - blocks.size()));
    cursor.entries_left -= count;
    cursor.entries_end -= count * IndexEntry::kSize;
    const ConstBytes entries =
        count == 0 ? ConstBytes() : entries_.view(cursor.entries_end, count * IndexEntry::kSize);
    for (std::size_t i = count; i-- > 0;) {
      const IndexEntry entry = IndexEntry::parse(entries.subspan(i * IndexEntry::kSize));
      // Checked again, since this may be a second reading of a source that has changed.
      if (!entry.is_in_range() || entry.record_size + kFrameHeader.size() > cursor.position) {
        return false;
      }
      cursor.position -= entry.record_size;
      cursor.offset_in_frame -= entry.original_size;
      cursor.to_end += entry.original_size;
      blocks.push_back({entry, cursor.position, cursor.offset_in_frame, cursor.to_end});
    }
    if (cursor.entries_left == 0) cursor.position -= kFrameHeader.size();
  }
  return true;
}

/// Checks the frame that ends at the cursor, and moves the cursor to its end marker.
bool BlockIndex::enter_frame(Cursor& cursor) {
  const std::uint64_t end = cursor.position;
  if (end < kEmptyFrameSize) return false;
  const std::optional<IndexDigest> trailer =
      parse_trailer(other_parts_.view(end - kTrailerSize, kTrailerSize));
  if (!trailer || trailer->block_count > (end - kEmptyFrameSize) / IndexEntry::kSize) return false;

  const std::uint64_t marker = end - kTrailerSize - trailer->block_count * IndexEntry::kSize - 1;
  const std::optional<std::uint64_t> records = checked_records_size(entries_, marker + 1, *trailer);
  if (!records || *records + kFrameHeader.size() > marker) return false;
  const std::uint64_t start = marker - *records - kFrameHeader.size();
  if (other_parts_.view(marker, 1)[0] != kEndMarker ||
      !std::ranges::equal(other_parts_.view(start, kFrameHeader.size()), kFrameHeader)) {
    return false;
  }
  cursor = {marker, end - kTrailerSize, trailer->block_count, trailer->original_size,
            cursor.to_end};
  return true;
}

const std::vector<BlockIndex::Location>& BlockIndex::page(std::size_t number) {
  Page& slot = pages_[number % kPagesKept];
  if (slot.number != number) {
    slot.number.reset();
    Cursor cursor = page_starts_[number];
    require_intact(read_page(cursor, slot.blocks) && cursor == page_starts_[number + 1] &&
                       slot.blocks.size() == std::min(kPageSize, block_count_ - number * kPageSize),
                   "its index changed while it was being read");
    slot.number = number;
  }
  return slot.blocks;
}

BlockIndex::Location BlockIndex::locate(std::size_t block) {
  const std::size_t from_end = block_count_ - 1 - block;
  return page(from_end / kPageSize)[from_end % kPageSize];
}

std::size_t BlockIndex::block_at(std::uint64_t offset) {
  const auto count_after = [to_end = original_size() - offset](const auto& places, auto member) {
    return static_cast<std::size_t>(std::ranges::lower_bound(places, to_end, {}, member) -
                                    places.begin());
  };
  const std::size_t number = count_after(page_starts_, &Cursor::to_end) - 1;
  return block_count_ - 1 - (number * kPageSize + count_after(page(number), &Location::to_end));
}

}  // namespace huff::core
