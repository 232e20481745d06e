// The second half of recovery: putting the pieces in order, and saying what may be missing.
//
// Nothing in a block names its frame, and damage can hide whole frames. So two neighbours in the
// output are known to belong together only if nothing unexplained lies between them in the source,
// or if both lie exactly where their frame's index puts them. Any other join is reported.
#pragma once

#include <map>

#include "frame/index.hpp"
#include "frame/record_reader.hpp"
#include "frame/recovery/recovered_output.hpp"

namespace huff::core {

/// Takes the pieces that a search finds, in the source's order, and writes their frames.
class Restorer {
 public:
  Restorer(const Kernel& kernel, const Source& source, RecoveredOutput& output)
      : records_(kernel, source), entries_(reader_of(source), 0), output_(output) {}

  void add_frame_header(std::uint64_t position);
  /// A block whose header is real. Its body may still be damaged.
  void add_block(std::uint64_t position, const BlockHeader& header);
  /// A header whose body is damaged or gone, so that the bytes after it are still unexplained.
  void note_failed_block(std::uint64_t position, const BlockHeader& header);
  void add_trailer(std::uint64_t position, const IndexDigest& trailer);
  /// `end` is where the source ends, or its padding starts.
  void finish(std::uint64_t end);

  /// Whether add_block would only replace an equal block.
  [[nodiscard]] bool is_repeat(std::uint64_t position, const BlockHeader& header) const;
  /// The block's bytes, valid until the next call; empty if it is damaged.
  ConstBytes decode(std::uint64_t position, const BlockHeader& header);

  /// Where the last piece ends; 0 before the first.
  [[nodiscard]] std::uint64_t explained_end() const { return explained_end_; }
  [[nodiscard]] bool is_between_frames() const { return !frame_; }
  /// The output so far, with the blocks that wait to be written.
  [[nodiscard]] std::uint64_t promised_size() const { return output_.size() + waiting_size_; }

 private:
  /// What is known about where a block, or a frame's start or end, belongs.
  struct Standing {
    /// Pieces with the same number have nothing unexplained between them. 0 matches none.
    std::uint64_t stretch = 0;
    bool is_placed = false;  ///< it lies where the index puts it
  };
  struct Block {
    std::uint64_t position;
    BlockHeader header;
    Standing standing;
  };
  struct Frame {
    std::uint64_t start;
    Standing last;  ///< of the last piece written, which at first is the frame's start
    std::map<std::uint64_t, Block> waiting{};  ///< by offset
    /// By position, the headers of failed blocks that directly follow a piece, and the last one.
    std::map<std::uint64_t, IndexEntry> failed_entries{};
    std::optional<BlockHeader> failed = std::nullopt;
    std::uint64_t written_end = 0;  ///< as an offset
    IndexDigest written{};
  };
  /// Blocks wait for their frame's index. More than this many are written without it.
  static constexpr std::size_t kMaxWaitingBlocks = 65536;

  Standing step_over(std::uint64_t position, std::uint64_t size);
  Frame& open_frame();
  [[nodiscard]] bool fits_frame(std::uint64_t position, const BlockHeader& header) const;
  bool place_blocks(std::uint64_t index_start, const IndexDigest& trailer);
  template <class ForEachEntry>
  void place_blocks_by(std::uint64_t end, std::uint64_t records_size, const ForEachEntry& for_each);
  void write_waiting();
  void write_up_to(std::uint64_t offset, Standing next);
  void close_frame_without_end();

  RecordReader records_;
  Window entries_;
  Buffer block_;
  RecoveredOutput& output_;
  std::optional<Frame> frame_;
  std::uint64_t waiting_size_ = 0;
  std::uint64_t explained_end_ = 0;
  std::uint64_t stretch_ = 1;
};

}  // namespace huff::core
