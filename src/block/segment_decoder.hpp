#pragma once

#include "block/directory.hpp"

namespace huff::core {

/// Turns the rest of a body, after its directory, into the sequence.
class SegmentDecoder {
 public:
  static std::size_t scratch_size(std::size_t block_size);

  /// `reader` has just read the directory from `body`.
  SegmentDecoder(const Kernel& kernel, const Directory& directory, ConstBytes body,
                 BitReader reader, std::size_t block_size, Bytes scratch);

  void prefetch(ConstBytes upcoming) {
    if (lanes_) lanes_->prefetch(upcoming);
  }

  /// Fails unless the segments use up the body exactly.
  void decode_all(Sequence& sequence);

  /// The bits that the codes took, once all are decoded.
  [[nodiscard]] std::uint64_t code_bits() const { return code_bits_; }

 private:
  void decode_next(Bytes bytes, Bytes scratch);
  void decode_sparse(const Segment& segment, Bytes bytes, Bytes scratch);
  PlaneSource take_uncoded(const Segment& segment);
  ConstBytes after_padding();

  const Kernel& kernel_;
  const Directory& directory_;
  std::span<const Segment> segments_;  // still to come
  ConstBytes coded_;
  ConstBytes stored_;  // still to come
  BitReader reader_;
  std::optional<LaneDecoder> lanes_;
  Bytes sparse_scratch_;
  std::uint64_t code_bits_ = 0;
};

}  // namespace huff::core
