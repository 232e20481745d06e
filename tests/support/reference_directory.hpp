// The sections "Directory" and "Code table" of docs/format.md.
#pragma once

#include "support/reference_code.hpp"

namespace reference {

struct Segment {
  unsigned kind = 0;
  std::size_t size = 0;
  std::uint8_t byte = 0;  ///< a run's byte, or the common one
  std::size_t m = 0;
  Codes codes;
  std::vector<std::size_t> tier_sizes;
};

/// What a directory's reader must know of its block.
struct BlockFacts {
  unsigned format = 1;
  bool has_lanes = false;
  std::size_t original_size = 0;
  std::size_t sequence_size = 0;
};

/// In the order in which they are written: a sparse segment, its mask, its values.
std::vector<Segment> read_segments(BitStream& in, const BlockFacts& block);

}  // namespace reference
