#include "frame/salvage.hpp"

#include <algorithm>

#include "frame/format.hpp"

namespace huff::core {
namespace {

/// Steps through a source a byte at a time, with enough in view for any header or trailer.
class Scanner {
 public:
  explicit Scanner(const Source& source) : source_(source) {}

  ConstBytes view(std::uint64_t position) {
    const std::uint64_t end = start_ + window_.size();
    if (position + kLookAhead > end && end < source_.size) {
      start_ = position;
      window_ = buffer_.get(
          static_cast<std::size_t>(std::min<std::uint64_t>(kWindowSize, source_.size - position)));
      source_.read_at(position, std::as_writable_bytes(window_));
    }
    return window_.subspan(static_cast<std::size_t>(position - start_));
  }

 private:
  static constexpr std::size_t kLookAhead = std::max(kMaxBlockHeaderSize, kTrailerSize);
  static constexpr std::size_t kWindowSize = 16 * kKiB;

  const Source& source_;
  Buffer buffer_;
  Bytes window_;
  std::uint64_t start_ = 0;
};

class Salvager {
 public:
  explicit Salvager(RecordReader& records) : records_(records), size_(records.source().size) {}

  std::vector<FoundFrame> run() {
    Scanner scanner(records_.source());
    while (position_ < size_) {
      const ConstBytes bytes = scanner.view(position_);
      if (!take_block(bytes) && !take_frame_header(bytes) && !take_trailer(bytes)) ++position_;
    }
    return std::move(frames_);
  }

 private:
  FoundFrame& open_frame() {
    if (frames_.empty() || frames_.back().original_size) frames_.emplace_back();
    return frames_.back();
  }

  bool take_frame_header(ConstBytes bytes) {
    if (bytes.size() < kFrameHeader.size() ||
        !std::ranges::equal(bytes.first(kFrameHeader.size()), kFrameHeader)) {
      return false;
    }
    frames_.emplace_back();
    position_ += kFrameHeader.size();
    return true;
  }

  bool take_trailer(ConstBytes bytes) {
    // No real size reaches 2^56, which rules out most positions before any hashing.
    if (bytes.size() < kTrailerSize || load<std::uint64_t>(bytes.data()) >> 56 != 0) return false;
    const std::optional<IndexDigest> trailer = parse_trailer(bytes);
    if (!trailer || trailer->original_size / kMaxBlockSize > trailer->block_count) return false;
    open_frame().original_size = trailer->original_size;
    position_ += kTrailerSize;
    return true;
  }

  bool take_block(ConstBytes bytes) {
    const std::optional<BlockHeader> header = intact_block(bytes);
    if (!header) return false;
    FoundFrame* frame = &open_frame();
    // An offset that goes back is a swapped or repeated block if the blocks still touch. After a
    // gap, or with other content, it is the next frame, whose header was lost.
    if (!frame->blocks.empty() && header->offset <= frame->blocks.rbegin()->first) {
      const auto same = frame->blocks.find(header->offset);
      const bool differs = same != frame->blocks.end() && same->second.checksum != header->checksum;
      if (differs || position_ != last_block_end_) frame = &frames_.emplace_back();
    }
    frame->blocks.insert(
        {header->offset,
         {position_, header->record_size(), header->original_size, header->checksum}});
    last_block_end_ = position_ += header->record_size();
    return true;
  }

  std::optional<BlockHeader> intact_block(ConstBytes bytes) {
    if (!BlockHeader::starts(bytes)) return std::nullopt;
    BlockHeader header;
    if (!succeeds([&] { header = BlockHeader::parse(bytes); })) return std::nullopt;
    if (header.record_size() > size_ - position_) return std::nullopt;
    const ConstBytes record = records_.fetch(position_, header.record_size());
    if (!succeeds([&] { records_.decode(record); })) return std::nullopt;
    return header;
  }

  template <class Step>
  static bool succeeds(const Step& step) {
    try {
      step();
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  RecordReader& records_;
  std::uint64_t size_;
  std::uint64_t position_ = 0;
  std::uint64_t last_block_end_ = 0;
  std::vector<FoundFrame> frames_;
};

}  // namespace

std::vector<FoundFrame> salvage(RecordReader& records) { return Salvager(records).run(); }

}  // namespace huff::core
