#pragma once

#include "plan/planner.hpp"

namespace huff::core {

/// Encodes blocks in two passes, and keeps its memory from one to the next.
class BlockEncoder {
 public:
  BlockEncoder(const Kernel& kernel, const EncodeSettings& settings)
      : kernel_(&kernel), planner_(kernel, settings), may_store_(!settings.fixed_code) {}

  /// The first pass, over 1 to kMaxBlockSize bytes. Returns the exact size of the block's record.
  std::size_t plan(ConstBytes block, std::uint64_t offset);

  /// The second pass. `record` has the planned size, and the block must not have changed.
  void write(Bytes record);

 private:
  void write_directory();
  void write_plain(Bytes coded) const;
  void write_lanes(Bytes coded);

  const Kernel* kernel_;
  Planner planner_;
  bool may_store_;
  BlockHeader header_;
  Buffer directory_buffer_;
  Bytes directory_bytes_;
  BitWriter directory_writer_{{}};
  Buffer tier_scratch_;
};

}  // namespace huff::core
