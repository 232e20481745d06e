#include "frame/recovery/salvage.hpp"

#include <algorithm>

#include "frame/recovery/restorer.hpp"

namespace huff::core {
namespace {

constexpr std::size_t kScanSize = 16 * kKiB;
/// Enough for any header or trailer.
constexpr std::size_t kLookAhead = std::max(kMaxBlockHeaderSize, kTrailerSize);

// A header of 20 bytes can claim a MiB of work that ends in a failed checksum. So the bytes that
// are read and decoded in vain are limited: to a fixed amount, a multiple of the input searched,
// and the output. Real damage wastes one block at each spot, and stays far below that.
constexpr std::uint64_t kFreeWaste = 64 * kMiB;
constexpr std::uint64_t kWastePerInputByte = 16;

std::optional<BlockHeader> header_at_start(ConstBytes bytes) {
  if (!BlockHeader::starts(bytes)) return std::nullopt;
  try {
    return BlockHeader::parse(bytes);
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool is_ascii_text(std::uint8_t byte) {
  return (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\r' || byte == '\n';
}

class Salvager {
 public:
  Salvager(const Kernel& kernel, const Source& source, const OptionValues& options,
           RecoveredOutput& output)
      : options_(options),
        size_(source.size),
        window_(reader_of(source), kScanSize),
        far_window_(reader_of(source), 0),
        restorer_(kernel, source, output) {}

  std::optional<std::uint64_t> run() {
    std::uint64_t zeros_start = 0;
    while (position_ < size_) {
      const ConstBytes bytes = window_.view(position_, kLookAhead);
      const bool is_zero = bytes[0] == 0;
      if (take_block(bytes) || take_frame_header(bytes) || take_trailer(bytes)) {
        zeros_start = position_ = restorer_.explained_end();
        continue;
      }
      if (++position_ % kMiB == 0) options_.check_interrupt();
      if (!is_zero) zeros_start = position_;
    }
    if (restorer_.explained_end() == 0) return std::nullopt;
    const bool is_padded = options_.rules.zero_padding && restorer_.is_between_frames() &&
                           zeros_start == restorer_.explained_end();
    restorer_.finish(is_padded || ends_in_stray_text() ? restorer_.explained_end() : size_);
    return is_padded ? size_ - zeros_start : 0;
  }

 private:
  /// What `echo >>` appends: whole lines of text, too short to hide a frame. Any other bytes could
  /// be what is left of one.
  bool ends_in_stray_text() {
    const ConstBytes rest = window_.view(restorer_.explained_end(), kEmptyFrameSize);
    return !rest.empty() && rest.size() < kEmptyFrameSize && rest.back() == '\n' &&
           std::ranges::all_of(rest, is_ascii_text);
  }

  bool take_frame_header(ConstBytes bytes) {
    if (bytes.size() < kFrameHeader.size() || bytes[0] != kFrameHeader[0] ||
        !std::ranges::equal(bytes.first(kFrameHeader.size()), kFrameHeader)) {
      return false;
    }
    restorer_.add_frame_header(position_);
    return true;
  }

  bool take_trailer(ConstBytes bytes) {
    // No real size reaches 2^56, and no trailer is all zeros. That rules out most positions before
    // any hashing.
    if (bytes.size() < kTrailerSize) return false;
    const auto size = load<std::uint64_t>(bytes.data());
    if (size >> 56 != 0 || (size == 0 && load<std::uint64_t>(&bytes[kTrailerSize - 8]) == 0)) {
      return false;
    }
    const std::optional<IndexDigest> trailer = parse_trailer(bytes);
    if (!trailer || trailer->original_size / kMaxBlockSize > trailer->block_count) return false;
    restorer_.add_trailer(position_, *trailer);
    return true;
  }

  bool take_block(ConstBytes bytes) {
    const std::optional<BlockHeader> header = header_at_start(bytes);
    if (!header) return false;
    const bool is_repeat = restorer_.is_repeat(position_, *header);
    if (header->record_size() > size_ - position_ ||
        !((!is_repeat && is_followed_by_next(*header)) || decodes(*header, is_repeat))) {
      restorer_.note_failed_block(position_, *header);
      return false;
    }
    restorer_.add_block(position_, *header);
    return true;
  }

  /// A header's check has 16 bits, so noise can pass for one. Two that agree are real.
  bool is_followed_by_next(const BlockHeader& header) {
    const std::uint64_t end = position_ + header.record_size();
    Window& window = window_.holds(end, kLookAhead) ? window_ : far_window_;
    const std::optional<BlockHeader> next = header_at_start(window.view(end, kLookAhead));
    return next && next->offset == header.offset + header.original_size;
  }

  bool decodes(const BlockHeader& header, bool is_repeat) {
    const std::uint64_t cost = header.record_size() + header.original_size;
    if (waste_ + cost > kFreeWaste + kWastePerInputByte * position_ + restorer_.promised_size()) {
      return false;
    }
    const bool is_intact = !restorer_.decode(position_, header).empty();
    if (!is_intact || is_repeat) waste_ += cost;
    options_.check_interrupt();
    return is_intact;
  }

  const OptionValues& options_;
  std::uint64_t size_;
  Window window_;
  Window far_window_;
  Restorer restorer_;
  std::uint64_t position_ = 0;
  std::uint64_t waste_ = 0;
};

}  // namespace

std::optional<std::uint64_t> salvage(const Kernel& kernel, const Source& source,
                                     const OptionValues& options, RecoveredOutput& output) {
  return Salvager(kernel, source, options, output).run();
}

}  // namespace huff::core
