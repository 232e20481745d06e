#pragma once

#include "base/fail.hpp"
#include "block/decoder.hpp"

namespace huff::core {

/// Reads and decodes single blocks at known positions of a source.
class RecordReader {
 public:
  struct Block {
    BlockInfo info;
    ConstBytes bytes;  ///< valid until the next read
  };

  RecordReader(const Kernel& kernel, Source source)
      : source_(std::move(source)), decoder_(kernel) {}

  [[nodiscard]] const Source& source() const { return source_; }

  /// The bytes are valid until the next call.
  ConstBytes fetch(std::uint64_t position, std::size_t size) {
    const Bytes bytes = record_.get(size);
    source_.read_at(position, std::as_writable_bytes(bytes));
    return bytes;
  }

  /// Decodes what fetch() returned, or fails.
  Block decode(ConstBytes record) {
    const BlockHeader header = BlockHeader::parse(record);
    require_intact(header.record_size() == record.size(), "its index does not match its blocks");
    const Bytes output = output_.get(header.original_size);
    return {decoder_.decode(header, record.last(header.body_size), output), output};
  }

 private:
  Source source_;
  BlockDecoder decoder_;
  Buffer record_;
  Buffer output_;
};

}  // namespace huff::core
