#pragma once

#include "frame/index.hpp"
#include "frame/pipeline.hpp"
#include "frame/record_reader.hpp"

namespace huff::core {

/// Random access through the indexes. huff::Reader documents the calls.
class RangeReader {
 public:
  /// If the source is in memory, `in_memory` is all of it.
  RangeReader(const Kernel& kernel, Source source, ConstBytes in_memory, OptionValues options);

  [[nodiscard]] const BlockIndex& index() const { return index_; }
  std::size_t read(std::uint64_t offset, Bytes output);
  BlockInfo describe(std::size_t block);
  std::uint64_t number(std::size_t block, Detail detail);
  const std::string& text(std::size_t block, Detail detail);

 private:
  class BlockWorker final : public Worker {
   public:
    explicit BlockWorker(const RangeReader& reader)
        : reader_(reader), records_(reader.kernel_, reader.source_, reader.in_memory_) {}
    void run(Job& job) override;
    [[nodiscard]] std::unique_ptr<Worker> another() const override;
    RecordReader& records() { return records_; }

   private:
    const RangeReader& reader_;
    RecordReader records_;
  };

  /// The block that was last described, or read in part.
  struct Cached {
    std::optional<std::size_t> number;
    Buffer buffer;
    ConstBytes bytes;
    BlockInfo info;
    BlockDetails details;
  };

  const Cached& load(std::size_t block);
  void read_blocks(std::uint64_t offset, Bytes output);
  void submit(const BlockIndex::Location& block, Bytes output);
  bool finish_oldest();

  const Kernel& kernel_;
  Source source_;
  ConstBytes in_memory_;
  OptionValues options_;
  BlockIndex index_;
  Cached cached_;
  std::string text_;
  BlockWorker own_worker_;
  Pipeline pipeline_;  // after all that its threads use, so that they stop before it goes
};

}  // namespace huff::core
