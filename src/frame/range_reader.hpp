#pragma once

#include "frame/format.hpp"
#include "frame/record_reader.hpp"

namespace huff::core {

/// Random access through the indexes. huff::Reader documents the calls.
class RangeReader {
 public:
  RangeReader(const Kernel& kernel, Source source);

  [[nodiscard]] std::uint64_t original_size() const { return original_size_; }
  [[nodiscard]] std::size_t block_count() const { return blocks_.size(); }
  std::size_t read(std::uint64_t offset, Bytes output);
  BlockInfo describe(std::size_t index);

 private:
  struct Location {
    IndexEntry entry;
    std::uint64_t position;
    std::uint64_t offset_in_frame;
    std::uint64_t offset;
  };

  std::optional<std::uint64_t> read_frame_before(std::uint64_t end);
  const RecordReader::Block& load_block(std::size_t index);

  RecordReader records_;
  std::vector<Location> blocks_;
  std::uint64_t original_size_ = 0;
  std::optional<std::size_t> cached_index_;
  RecordReader::Block cached_;
};

}  // namespace huff::core
