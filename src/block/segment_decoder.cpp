#include "block/segment_decoder.hpp"

#include "base/fail.hpp"
#include "block/plain.hpp"
#include "block/stored.hpp"

namespace huff::core {

// A sparse segment needs its mask, and then a value for each bit of that, which a damaged mask can
// ask for. The mask's own mask and values, if it is sparse, borrow the room of those values.
std::size_t SegmentDecoder::scratch_size(std::size_t block_size) {
  return tier_scratch_size(block_size) + 9 * (mask_size(block_size) + 1) + kSparseSlack;
}

SegmentDecoder::SegmentDecoder(const Kernel& kernel, const Directory& directory, ConstBytes body,
                               BitReader reader, std::size_t block_size, Bytes scratch)
    : kernel_(kernel), directory_(directory), segments_(directory.segments), reader_(reader) {
  const std::size_t stored_size = directory.stored_size();
  require_intact(stored_size <= body.size(), "a block lacks its stored bytes");
  coded_ = body.first(body.size() - stored_size);
  stored_ = body.last(stored_size);
  const Bytes tier_scratch = take_front(scratch, tier_scratch_size(block_size));
  sparse_scratch_ = scratch;
  if (directory.layout == Layout::plain) return;

  const Lanes lanes = read_lanes(reader_, lane_count(directory.layout));
  code_bits_ =
      reader_.position() - reader.position() - std::size_t{kLaneOverheadBits} * lanes.count;
  const ConstBytes stream = after_padding();
  code_bits_ += 8 * std::uint64_t{stream.size()};
  lanes_.emplace(kernel, tier_scratch, lanes, stream);
}

void SegmentDecoder::decode_all(Sequence& sequence) {
  const std::size_t start = reader_.position();
  for (Bytes rest = sequence.bytes(); !rest.empty();) {
    const Segment& segment = segments_.front();
    const Bytes part = take_front(rest, segment.size);
    if (segment.kind == SegmentKind::stored || segment.kind == SegmentKind::run) {
      sequence.fill(part, take_uncoded(take_front(segments_, 1)[0]));
    } else {
      decode_next(part, sparse_scratch_);
    }
  }
  if (lanes_) return lanes_->finish();
  code_bits_ = reader_.position() - start;
  require_intact(after_padding().empty(), "a block has unused code bits");
}

// NOLINTNEXTLINE(misc-no-recursion): sparse segments nest kMaxSparseDepth deep
void SegmentDecoder::decode_next(Bytes bytes, Bytes scratch) {
  const Segment& segment = take_front(segments_, 1)[0];
  if (segment.kind == SegmentKind::sparse) {
    decode_sparse(segment, bytes, scratch);
  } else if (!segment.is_coded()) {
    copy_from(take_uncoded(segment), 0, bytes);
  } else if (lanes_) {
    lanes_->decode(directory_.codes[segment.code], directory_.tier_sizes_of(segment), bytes);
  } else {
    decode_plain(directory_.codes[segment.code], reader_, bytes);
  }
}

// NOLINTNEXTLINE(misc-no-recursion)
void SegmentDecoder::decode_sparse(const Segment& segment, Bytes bytes, Bytes scratch) {
  const Bytes mask = take_front(scratch, mask_size(bytes.size()));
  decode_next(mask, scratch);
  const Bytes values = scratch.first(segments_.front().size);
  decode_next(values, {});
  const std::uint8_t* end = kernel_.sparse.join(mask.data(), values.data(), segment.byte, bytes);
  const bool is_padded_with_zeros = mask.back() >> ((bytes.size() - 1) % 8 + 1) == 0;
  require_intact(end == values.data() + values.size() && is_padded_with_zeros,
                 "a sparse segment's mask does not match its values");
}

PlaneSource SegmentDecoder::take_uncoded(const Segment& segment) {
  if (segment.kind == SegmentKind::run) return {nullptr, segment.byte};
  return {take_front(stored_, segment.size).data(), low_byte(-kStoredBias)};
}

/// Steps over the zeros that pad the bits to a whole byte, and returns the bytes after them.
ConstBytes SegmentDecoder::after_padding() {
  const auto padding = static_cast<unsigned>(-reader_.position() % 8);
  require_intact(reader_.get(padding) == 0, "a block's padding is not zero");
  require_intact(reader_.position() / 8 <= coded_.size(), "the codes run past their block");
  return coded_.subspan(reader_.position() / 8);
}

}  // namespace huff::core
