// The first half of recovery: finding what is intact in a damaged archive.
#pragma once

#include <map>

#include "frame/record_reader.hpp"

namespace huff::core {

/// A block that decodes and passes its checksum.
struct FoundBlock {
  std::uint64_t position;
  std::size_t record_size;
  std::size_t original_size;
  std::uint64_t checksum;
};

struct FoundFrame {
  std::map<std::uint64_t, FoundBlock> blocks;  ///< by offset
  std::optional<std::uint64_t> original_size;  ///< if an intact trailer gives it
};

/// Searches the whole source, trusting no size that a failed block gives. Empty if there is no
/// trace of a frame.
std::vector<FoundFrame> salvage(RecordReader& records);

}  // namespace huff::core
