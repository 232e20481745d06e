// Finding blocks from an archive's end, through the trailers and indexes of its frames.
#pragma once

#include "frame/format.hpp"
#include "frame/options.hpp"
#include "frame/window.hpp"

namespace huff::core {

/// Entries are read this many at a time, so that a false count allocates nothing.
inline constexpr std::size_t kEntriesPerRead = 4096;

/// Calls visit(entry) for the `count` entries that start at `position`, first to last.
template <class Visit>
void for_each_entry(Window& window, std::uint64_t position, std::uint64_t count,
                    const Visit& visit) {
  while (count > 0) {
    const auto part = static_cast<std::size_t>(std::min<std::uint64_t>(count, kEntriesPerRead));
    for (ConstBytes rest = window.view(position, part * IndexEntry::kSize); !rest.empty();) {
      visit(IndexEntry::parse(take_front(rest, IndexEntry::kSize)));
    }
    position += part * IndexEntry::kSize;
    count -= part;
  }
}

/// The sum of the record sizes in the index at `position`, if that index matches `trailer`.
std::optional<std::uint64_t> checked_records_size(Window& window, std::uint64_t position,
                                                  const IndexDigest& trailer);

/// Where each block of an archive is. It holds the places of 2^18 blocks at most, in pages, and
/// reads the others again when they are needed.
class BlockIndex {
 public:
  struct Location {
    IndexEntry entry;
    std::uint64_t position;
    std::uint64_t offset_in_frame;
    std::uint64_t to_end;  ///< the original bytes of this block and all later ones
  };

  /// Checks every frame's index, or fails with the cause. The source must outlive it.
  BlockIndex(const Source& source, ArchiveRules rules);

  [[nodiscard]] std::uint64_t original_size() const { return page_starts_.back().to_end; }
  [[nodiscard]] std::size_t block_count() const { return block_count_; }
  [[nodiscard]] std::uint64_t padding() const { return padding_; }

  /// The block's number must be below block_count(), and the offset below original_size().
  Location locate(std::size_t block);
  std::size_t block_at(std::uint64_t offset);

 private:
  /// A place between two blocks, on the way from the last to the first.
  struct Cursor {
    std::uint64_t position = 0;  ///< where the block before it ends, or else the frame
    std::uint64_t entries_end = 0;
    std::uint64_t entries_left = 0;  ///< in its frame
    std::uint64_t offset_in_frame = 0;
    std::uint64_t to_end = 0;

    bool operator==(const Cursor&) const = default;
  };
  /// Pages are numbered from the archive's end, and hold their blocks last first.
  struct Page {
    std::optional<std::size_t> number;
    std::vector<Location> blocks;
  };
  static constexpr std::size_t kPageSize = kEntriesPerRead;
  static constexpr std::size_t kPagesKept = 64;

  std::uint64_t end_before_padding();
  bool read_all_pages(std::uint64_t end);
  bool read_page(Cursor& cursor, std::vector<Location>& blocks);
  bool enter_frame(Cursor& cursor);
  const std::vector<Location>& page(std::size_t number);

  const Source& source_;
  Window entries_;
  Window other_parts_;
  std::vector<Cursor> page_starts_;  // and where the last page ends
  std::vector<Page> pages_;          // page n goes to n % kPagesKept
  std::size_t block_count_ = 0;
  std::uint64_t padding_ = 0;
};

}  // namespace huff::core
