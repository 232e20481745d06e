#pragma once

#include "frame/format.hpp"
#include "plan/block_encoder.hpp"

namespace huff::core {

/// Encodes a portion, which is each MiB of the input or what comes before a flush, as one or more
/// blocks. Where those end depends on the portion alone, and so not on threads or reads.
class PortionEncoder {
 public:
  PortionEncoder(const Kernel& kernel, const EncodeSettings& settings)
      : encoder_(kernel, settings) {}

  /// Changes the settings, and keeps the memory.
  void configure(const EncodeSettings& settings) { encoder_.configure(settings); }

  /// The first pass, over 1 to kMaxBlockSize bytes. Returns the exact size of the blocks' records.
  std::size_t plan(ConstBytes portion, std::uint64_t offset);
  [[nodiscard]] const PortionIndex& blocks() const { return blocks_; }

  /// The second pass. `records` has the planned size.
  void write(Bytes records);

 private:
  std::size_t plan_blocks(ConstBytes portion, std::uint64_t offset,
                          std::span<const std::size_t> cuts);

  BlockEncoder encoder_;
  PortionIndex blocks_;
  // There is memory for one plan, so all blocks but the largest are written aside in the first
  // pass.
  Buffer buffer_;
  Bytes written_;
  std::size_t size_before_ = 0;  // the bytes of the blocks before the largest
};

}  // namespace huff::core
