#pragma once

#include "base/fail.hpp"
#include "block/decoder.hpp"

namespace huff::core {

/// Reads and decodes single blocks at known positions of a source, which must outlive it.
class RecordReader {
 public:
  /// If the source is in memory, `in_memory` is all of it, and nothing is copied.
  RecordReader(const Kernel& kernel, const Source& source, ConstBytes in_memory = {})
      : source_(source), in_memory_(in_memory), decoder_(kernel) {}

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] const BlockDecoder& decoder() const { return decoder_; }

  /// The bytes are valid until the next call.
  ConstBytes fetch(std::uint64_t position, std::size_t size) {
    if (!in_memory_.empty()) return in_memory_.subspan(static_cast<std::size_t>(position), size);
    const Bytes bytes = record_.get(size);
    source_.read_at(position, std::as_writable_bytes(bytes));
    return bytes;
  }

  /// Decodes what fetch() returned, which must be the block at `offset` of its frame and fill
  /// `output`, or fails.
  BlockInfo decode(ConstBytes record, std::uint64_t offset, Bytes output) {
    const BlockHeader header = BlockHeader::parse(record);
    require_intact(header.record_size() == record.size() && header.offset == offset &&
                       header.original_size == output.size(),
                   "its index does not match its blocks");
    return decoder_.decode(header, record.last(header.body_size), output);
  }

 private:
  const Source& source_;
  ConstBytes in_memory_;
  BlockDecoder decoder_;
  Buffer record_;
};

}  // namespace huff::core
