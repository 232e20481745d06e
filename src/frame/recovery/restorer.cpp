#include "frame/recovery/restorer.hpp"

#include <utility>

namespace huff::core {
namespace {

std::uint64_t end_of(const BlockHeader& block) { return block.offset + block.original_size; }

bool overlap(const BlockHeader& a, const BlockHeader& b) {
  return a.offset < end_of(b) && b.offset < end_of(a);
}

bool have_same_content(const BlockHeader& a, const BlockHeader& b) {
  return a.offset == b.offset && a.original_size == b.original_size && a.checksum == b.checksum;
}

IndexEntry entry_of(const BlockHeader& block) { return {block.original_size, block.record_size()}; }

}  // namespace

ConstBytes Restorer::decode(std::uint64_t position, const BlockHeader& header) {
  const ConstBytes record = records_.fetch(position, header.record_size());
  const Bytes bytes = block_.get(header.original_size);
  try {
    records_.decode(record, header.offset, bytes);
    return bytes;
  } catch (const Error&) {
    return {};
  }
}

Restorer::Standing Restorer::step_over(std::uint64_t position, std::uint64_t size) {
  if (position != explained_end_) ++stretch_;
  explained_end_ = position + size;
  return {stretch_};
}

/// A frame whose header is lost can account for the bytes before it only by starting right after
/// the last piece.
Restorer::Frame& Restorer::open_frame() {
  if (!frame_) frame_ = Frame{explained_end_, {}};
  return *frame_;
}

void Restorer::add_frame_header(std::uint64_t position) {
  finish(position);
  frame_ = Frame{position, step_over(position, kFrameHeader.size())};
}

bool Restorer::is_repeat(std::uint64_t position, const BlockHeader& header) const {
  if (!frame_ || position != explained_end_) return false;
  const auto same = frame_->waiting.find(header.offset);
  return same != frame_->waiting.end() && have_same_content(same->second.header, header);
}

/// An offset that goes back is a swapped block if the blocks still touch and its place is free.
/// Otherwise it is the next frame, whose header was lost.
bool Restorer::fits_frame(std::uint64_t position, const BlockHeader& header) const {
  const auto& [start, last, waiting, failed_entries, failed, written_end, written] = *frame_;
  if (header.offset < written_end) return false;
  if (failed && overlap(*failed, header) && !have_same_content(*failed, header)) return false;
  const auto next = waiting.lower_bound(header.offset);
  if (next != waiting.begin() && overlap(std::prev(next)->second.header, header)) return false;
  return next == waiting.end() ||
         (position == explained_end_ && !overlap(next->second.header, header));
}

void Restorer::add_block(std::uint64_t position, const BlockHeader& header) {
  if (!is_repeat(position, header)) {
    if (frame_ && !fits_frame(position, header)) close_frame_without_end();
    waiting_size_ += header.original_size;
  }
  Frame& frame = open_frame();
  frame.waiting[header.offset] = {position, header, step_over(position, header.record_size())};
  // Past the limit, writing fails, and so no more work is spent than the limit allows.
  if (frame.waiting.size() > kMaxWaitingBlocks || !output_.has_room(waiting_size_)) write_waiting();
}

void Restorer::note_failed_block(std::uint64_t position, const BlockHeader& header) {
  if (!frame_ || position != explained_end_) return;
  frame_->failed = header;
  frame_->failed_entries[position] = entry_of(header);
}

void Restorer::add_trailer(std::uint64_t position, const IndexDigest& trailer) {
  Frame& frame = open_frame();
  const std::uint64_t index_size = trailer.block_count * IndexEntry::kSize;
  Standing end;
  if (index_size < position - explained_end_ && place_blocks(position - index_size, trailer)) {
    end = {step_over(position - index_size - 1, 0).stretch, true};
  }
  step_over(position, kTrailerSize);
  write_waiting();
  // Blocks that were written before the index came have not been held against it.
  if (frame.written.original_size >= trailer.original_size && frame.written != trailer) end = {};
  write_up_to(std::max(trailer.original_size, frame.written_end), end);
  frame_.reset();
}

/// Holds the waiting blocks against the index. False if there is none to be had.
bool Restorer::place_blocks(std::uint64_t index_start, const IndexDigest& trailer) {
  if (const auto records_size = checked_records_size(entries_, index_start, trailer)) {
    place_blocks_by(index_start - 1, *records_size, [&](const auto& visit) {
      for_each_entry(entries_, index_start, trailer.block_count, visit);
    });
    return true;
  }
  // If every block is there, they make the same index.
  const auto for_each_block = [&](const auto& visit) {
    for (const auto& [offset, block] : frame_->waiting) visit(entry_of(block.header));
  };
  IndexDigest digest;
  std::uint64_t records_size = 0;
  for_each_block([&](IndexEntry entry) {
    digest.add(entry);
    records_size += entry.record_size;
  });
  if (digest != trailer) return false;
  place_blocks_by(index_start - 1, records_size, for_each_block);
  return true;
}

/// `end` is the position of the end marker. After lost bytes the index can lead to positions below
/// 0, which wrap around and match nothing.
template <class ForEachEntry>
void Restorer::place_blocks_by(std::uint64_t end, std::uint64_t records_size,
                               const ForEachEntry& for_each) {
  std::uint64_t position = end - records_size;
  std::uint64_t offset = 0;
  if (frame_->written_end == 0) {
    frame_->last.is_placed = position - kFrameHeader.size() == frame_->start;
  }
  auto next = frame_->waiting.begin();
  const auto disown_before = [&](std::uint64_t limit) {
    for (; next != frame_->waiting.end() && next->first < limit; ++next) next->second.standing = {};
  };
  Standing* previous = &frame_->last;
  for_each([&](IndexEntry entry) {
    disown_before(offset);
    // A header that the index does not know shows that the piece before it is of another frame.
    const auto failed = frame_->failed_entries.find(position);
    if (failed != frame_->failed_entries.end() && failed->second != entry) {
      previous->is_placed = false;
    }
    if (next != frame_->waiting.end() && next->first == offset &&
        entry_of(next->second.header) == entry) {
      previous = &next->second.standing;
      previous->is_placed = next->second.position == position;
      ++next;
    }
    position += entry.record_size;
    offset += entry.original_size;
  });
  disown_before(UINT64_MAX);
}

void Restorer::write_waiting() {
  for (const auto& [offset, block] : frame_->waiting) {
    write_up_to(offset, block.standing);
    output_.require_room(block.header.original_size);
    if (const ConstBytes bytes = decode(block.position, block.header); !bytes.empty()) {
      output_.write(bytes);
    } else {
      output_.write_hole(block.header.original_size);
    }
    frame_->written_end = end_of(block.header);
    frame_->written.add(entry_of(block.header));
  }
  frame_->waiting.clear();
  frame_->failed_entries.clear();
  waiting_size_ = 0;
}

/// Joins the last piece written to the next, which starts at `offset`.
void Restorer::write_up_to(std::uint64_t offset, Standing next) {
  const Standing last = std::exchange(frame_->last, next);
  const std::uint64_t hole = offset - frame_->written_end;
  const bool touches = hole == 0 && last.stretch != 0 && last.stretch == next.stretch;
  if (!touches && !(last.is_placed && next.is_placed)) output_.note_doubt();
  output_.write_hole(hole);
}

void Restorer::close_frame_without_end() {
  write_waiting();
  output_.note_doubt();
  frame_.reset();
}

void Restorer::finish(std::uint64_t end) {
  if (frame_) close_frame_without_end();
  if (end != explained_end_) output_.note_doubt();
}

}  // namespace huff::core
