// The second pass over a block, which makes no choices: it writes what the first pass drafted.
#pragma once

#include "block/directory.hpp"

namespace huff::core {

struct Draft {
  Directory directory;
  std::vector<PackedTable> tables;   ///< the packed forms of directory.codes
  std::vector<ConstBytes> contents;  ///< of each of directory.segments
  std::uint64_t code_bits = 0;
};

class BlockWriter {
 public:
  /// Writes the directory aside, and sets the header's mode and its exact body size.
  void prepare(const Draft& draft, BlockHeader& header);

  /// `record` has the header's size. The scratch has tier_scratch_size for the block.
  void write(const Kernel& kernel, const Draft& draft, const BlockHeader& header, Bytes scratch,
             Bytes record);

 private:
  void write_plain(const Draft& draft, Bytes coded) const;
  void write_lanes(const Kernel& kernel, const Draft& draft, Bytes scratch, Bytes coded,
                   ConstBytes stored);

  Buffer directory_buffer_;
  Bytes directory_bytes_;
  BitWriter directory_writer_{{}};
};

}  // namespace huff::core
