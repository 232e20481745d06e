#pragma once

#include "block/details.hpp"
#include "block/directory.hpp"

namespace huff::core {

/// Decodes blocks, and keeps its memory from one to the next.
class BlockDecoder {
 public:
  explicit BlockDecoder(const Kernel& kernel) : kernel_(&kernel) {}

  /// Fills `output` with bytes that passed the checksum, or fails. The spans have the header's
  /// sizes. The result's offset is the header's.
  BlockInfo decode(const BlockHeader& header, ConstBytes body, Bytes output);

  /// Describes the block that was last decoded without failure.
  [[nodiscard]] BlockDetails details() const;

 private:
  std::uint64_t decode_codes(BitReader& reader, ConstBytes coded, Bytes sequence);

  const Kernel* kernel_;
  Directory directory_;
  Buffer tier_scratch_;
  Buffer sequence_;
};

}  // namespace huff::core
